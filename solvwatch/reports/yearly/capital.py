"""PrüfbV § 22(2): the ratio on the balance-sheet date by its amounts, and its course through the year."""

from collections.abc import Iterator
from decimal import Decimal

from alerts.basics import german
from core.engine.result import Close
from solvwatch.reports.euebw import EUEBW
from solvwatch.reports.yearly import ratios
from solvwatch.reports.yearly.course import Course, Reading, Standing
from solvwatch.reports.yearly.parts import NONE, Caution, Chart, Column, Grid, Heading, Part, Row, figure
from solvwatch.reports.yearly.year import Year

UNIT = " %"
_LEAST_RATIO = Decimal(8)
_ALWAYS_SHOWN = {
    "0120": "Anrechenbares Eigenkapital",
    "0140": "Adressrisiken und Abwicklungsrisiken",
    "0300": "Operationelle Risiken",
    "0310": "Marktrisiken",
    "0350": "Anrechnungsbeträge insgesamt",
    "0400": "Überschuss oder Fehlbetrag (-) nach § 2 Absatz 2 WuSolvV",
    "0410": "Gesamtkennziffer nach § 2 Absatz 4 WuSolvV in %",
}
_REPEATED = ("0380", "0390")


def read(close: Close) -> Reading:
    return Reading(Standing.of(close.status), close.ratio_pct, close.shortfall, bool(close.gaps))


def _cell(close: Close | None, row: str) -> str:
    return NONE if close is None or row in _blank(close) else figure(close.rows.get(row))


def _blank(close: Close) -> set[str]:
    return {row for row in EUEBW.not_applicable(close) if close.rows.get(row) is None}


def _row(number: str, label: str, now: Close, before: Close | None) -> Row:
    new, old = now.rows.get(number), before.rows.get(number) if before else None
    change = NONE if new is None or old is None else figure(new - old)
    cells = [number, _ALWAYS_SHOWN.get(number, label), _cell(now, number), _cell(before, number), change]
    return Row(cells, is_total=number in _ALWAYS_SHOWN)


def balance_sheet_date(year: Year) -> Iterator[Part]:
    now, before = year.last, year.year_before
    compared = [now, before] if before else [now]
    yield Heading("Solvabilitätskennzahl nach Anrechnungsbeträgen")
    if now.date != year.end:
        yield Caution(
            f"Für den {german.date(year.end)} gilt kein Tagesabschluss. Die Tabelle zeigt den letzten des "
            f"Jahres, vom {german.date(now.date)}."
        )
    for close in compared:
        result = f"{german.date(close.date)}, Fassung {close.revision}: {read(close).words}."
        gaps = " Es fehlen Eingangsdaten; die Beträge beruhen nur auf den bekannten." if close.gaps else ""
        yield result if read(close).standing.is_met else Caution(result + gaps)
    if before is None:
        yield f"Für den 31.12.{year.number - 1} gilt kein Tagesabschluss; der Vorjahresvergleich entfällt."
    rows = [
        _row(line.number, f"darunter {line.label}" if is_share else line.label, now, before)
        for section in EUEBW.sections
        for line in section.lines
        if line.number and line.number not in _REPEATED
        for is_share in [line.is_indented and not line.label.startswith("nachrichtlich")]
        if line.number in _ALWAYS_SHOWN
        or any(_cell(each, line.number) not in (NONE, figure(Decimal(0))) for each in compared)
    ]
    titles = (german.date(now.date), f"31.12.{year.number - 1}", "Veränderung")
    figures = [Column(title, 16, is_figure=True) for title in titles]
    yield Grid([Column("Zeile", 7), Column("Vordruck EUEBW, in EUR", 45), *figures], rows)
    ordered = any(each.rows.get("0360") is not None for each in compared)
    yield "Einzelzeilen ohne Betrag sind weggelassen." + (
        " Die Zeilen 0400 und 0410 beruhen auf dem höheren Betrag der Zeilen 0350 und 0360."
        if ordered
        else ""
    )


def through_the_year(course: Course) -> Iterator[Part]:
    yield Heading("Entwicklung der Eigenkapitalquote (Gesamtkennziffer)")
    yield Chart(course, _LEAST_RATIO, UNIT)
    yield from ratios.lowest(course, UNIT)
    yield ratios.tally(course)
    titles = {
        "Eigenkapital in EUR": 16,
        "Adressrisiken in EUR": 15,
        "Operationelle Risiken in EUR": 15,
        "Marktrisiken in EUR": 14,
        "Kennziffer in %": 12,
    }
    rows = ("0120", "0140", "0300", "0310", "0410")
    yield ratios.month_ends(course, titles, lambda close: [_cell(close, row) for row in rows])
    if any(close.rows.get("0360") is not None for close in course.year.closes.values()):
        yield "Ein nach § 51a Absatz 2 KWG angeordneter höherer Betrag ist in der Kennziffer berücksichtigt."
    yield Heading("Unterschreitungen der Eigenkapitalanforderungen")
    yield ratios.breaches(course, UNIT)
