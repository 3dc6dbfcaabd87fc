"""The quarterly summary of SolvV § 6, in solvwatch's own rows: the forms of Anlage 3 are not in the text."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from functools import partial

from alerts.basics import german
from core.basics.language import Phrase, cited
from core.engine.day import Day
from core.engine.result import CapitalTest, Requirement, Result
from core.law.solvv import form
from solvwatch.reports.form import Form, Line, Retention, Section, Sheets, Tables

_QUARTER_ENDS = ((3, 31), (6, 30), (9, 30), (12, 31))
_HEADINGS = {
    "1. Eigenmittel": ("0000", form.STANDARDISED),
    "2. Adressrisiken und Abwicklungsrisiken": (form.STANDARDISED, form.OPERATIONAL),
    "3. Operationelles Risiko": (form.OPERATIONAL, form.MARKET),
    "4. Marktrisiken": (form.MARKET, form.OVERHEADS_EXCESS),
    "5. Gesamtkennziffer nach § 2 Absatz 6": (form.OVERHEADS_EXCESS, "9999"),
}
_UNDER_A_TOTAL = {
    row
    for total in (form.STANDARDISED, form.INTERNAL_RATINGS, form.OPERATIONAL, form.MARKET)
    for row in form.TOTALS[total]
}
_TESTS = {
    Requirement.CREDIT_AND_OPERATIONAL: "Adressrisiken und operationelles Risiko",
    Requirement.MARKET: "Marktrisiken",
    Requirement.OVERHEADS: "Verwaltungskosten",
    Requirement.FLOOR: "Mindesteigenmittelausstattung",
}
_REMARKS = [
    "Die Zeilen und ihre Nummern sind die von solvwatch. Die Formulare der Anlage 3 sind im Text der "
    "Verordnung nicht abgedruckt; weder sie noch das Satzformat nach § 6 Absatz 2 werden erzeugt.",
    "Frist nach § 6 Absatz 1: Institute melden der Deutschen Bundesbank zum Ende jedes Kalendervierteljahres "
    "bis zum 15. Geschäftstag des folgenden Monats, übergeordnete Institute für die Gruppe bis zu dessen "
    "letztem Geschäftstag. Die Bundesanstalt kann die Frist auf Antrag verlängern.",
    f"Beträge in Euro, Zeile {form.RATIO} in Prozent. Zeilen mit (-) werden abgezogen.",
    "Die Offenlegungstabellen der §§ 324 bis 336 stehen nur in der xlsx-Fassung, mit einer Liste der nicht "
    "erstellten Angaben.",
]
_ONLY_KNOWN = "Was mangels Kurs oder Preis nicht bewertet werden kann, fehlt im Betrag seiner Zeile."


def _section(heading: str, first: str, end: str) -> Section:
    lines = (
        Line(
            row.number,
            row.label_de,
            row.number in (*form.TOTALS, form.RATIO),
            row.number in _UNDER_A_TOTAL,
            row.unit,
        )
        for row in form.FORM
        if first <= row.number < end
    )
    return Section(heading, tuple(lines))


def _test_lines(test: CapitalTest, has_gaps: bool) -> Iterator[Line]:
    def figure(label: str, amount: Decimal | None) -> Line:
        is_unproven = has_gaps and not amount  # a gap may hide what is required or short
        return Line(
            "", label, is_indented=True, value=german.UNKNOWN if amount is None or is_unproven else amount
        )

    if test.shortfall:
        verdict = "nicht erfüllt"
    else:
        verdict = german.UNKNOWN if test.shortfall is None else "vorläufig erfüllt" if has_gaps else "erfüllt"
    yield Line("", f"{_TESTS[test.name]}, {cited(test.paragraph).german}", is_total=True, value=verdict)
    yield from map(
        figure, ("erforderlich", "verfügbar", "Fehlbetrag"), (test.required, test.available, test.shortfall)
    )


def _tests(result: Result) -> list[Section]:
    lines = tuple(line for test in result.tests for line in _test_lines(test, bool(result.gaps)))
    return [Section("6. Einhaltung der Anforderungen", lines)] if lines else []


def is_quarter_end(day: dt.date) -> bool:
    return (day.month, day.day) in _QUARTER_ENDS


def _quarter_ends(today: dt.date) -> list[dt.date]:
    """SolvV § 6(2) sentence 4: the current calendar year and the two before it."""
    ends = (dt.date(today.year - back, *end) for back in (2, 1, 0) for end in _QUARTER_ENDS)
    return [end for end in ends if end < today]


def _cautions(result: Result) -> dict[str, str]:
    cautions = {
        "AUFGEHOBEN": "Die SolvV von 2006 ist seit dem 1. Januar 2014 aufgehoben. Diese Zahlen dienen dem "
        "Nachrechnen und Vergleichen, nicht der Einreichung."
    }
    if not is_quarter_end(result.date):
        cautions["KEIN MELDESTICHTAG"] = (
            f"Der {german.date(result.date)} ist nicht das Ende eines Kalendervierteljahres."
        )
    return cautions


def _warnings(result: Result) -> list[Phrase]:
    if is_quarter_end(result.date):
        return []
    return [
        Phrase("Warning: {date} is no quarter end, and so no reporting date of § 6(1).", date=result.date)
    ]


def _disclosure(day: Day, result: Result) -> Sheets:
    # Slow to import, and not needed to name or fetch a report.
    from core.law.solvv.disclosure import disclose
    from solvwatch.bank.disclosure_sheets import add_disclosure

    return partial(add_disclosure, disclosure=disclose(day, result))


SUMMARY = Form(
    code="SolvV",
    title="Quartalsübersicht zur Eigenmittelausstattung",
    legal_basis="Zu § 6 SolvV, in den Zeilen von solvwatch; kein Formular nach Anlage 3",
    value_heading="Betrag/Kennziffer",
    sections=tuple(_section(heading, *bounds) for heading, bounds in _HEADINGS.items()),
    not_applicable=lambda result: set() if result.requirement or result.gaps else {form.RATIO},
    remarks=lambda result: [*_REMARKS, _ONLY_KNOWN] if result.gaps else _REMARKS,
    cautions=_cautions,
    closing=_tests,
    retention=Retention(
        "§ 6 Absatz 2 SolvV", "§ 7", "quarter", "Quartalsende", is_quarter_end, _quarter_ends
    ),
    disclosure=Tables(
        _disclosure,
        Phrase("This is the summary of § 6 alone. The disclosure tables come with --format xlsx."),
    ),
    warnings=_warnings,
)
