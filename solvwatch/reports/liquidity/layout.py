"""The rows of LV 1 and LV 2 as Anlagen 2 and 3 of the LiqV print them: pages, headings and indents."""

from collections.abc import Iterator
from dataclasses import dataclass

from core.basics.language import cited
from core.law.liqv.form import BANDS, LV1, LV2, MEANS, OBLIGATIONS, ROWS, Row

ANNEXES = {"LV 1": "Anlage 2 (zu § 11 Abs. 1 Satz 1)", "LV 2": "Anlage 3 (zu § 11 Abs. 1 Satz 1)"}
TERMS = (
    "täglich fällig bis zu einem Monat",
    "über 1 Monat bis zu 3 Monaten",
    "über 3 Monaten bis zu 6 Monaten",
    "über 6 Monaten bis zu 12 Monaten",
)
BAND_NAMES = tuple(f"Laufzeitband {band}" for band in BANDS)
CONTROL_HEADING, WEIGHT_HEADING = "Kontrollsumme", "Gewichtungssatz"
BANDS_HEADINGS = ("Anrechnungsbeträge", "Fristigkeiten: Restlaufzeiten von")
COLUMN_NUMBERS = ("01", "02", "03", "04", "05", "06")
UNIT = "in Tsd. Euro"
CONTACT_HEADING = "Ansprechpartner/-in für Meldung LV 1 und LV 2 im Institut"
GREY = "#BFBFBF"

_GREY_NOTE = "Grau unterlegte Felder sind nicht auszufüllen"
_LAST_ON_PAGE = ("050", "110", MEANS, "251", "380", OBLIGATIONS)
_SIDES = {"010": "A. Zahlungsmittel", "210": "B. Zahlungsverpflichtungen"}
_SUM_OF = {part: row for row in LV1 if row.number not in (MEANS, OBLIGATIONS) for part in row.adds}
_HEADINGS = {
    "170": f"{ROWS['170'].label_de} (§ 3 Abs. 1 Nr. 6); marktbewertet abzüglich Bewertungsabschlag",
    "360": "Unwiderrufliche Kreditzusagen in Abrufraten für Investitionskredite und grundpfandrechtlich "
    "gesicherte Darlehen (§ 4 Abs. 3)",
}
_WHITE_IN_HEADING = {"360": (1,), "370": ()}
_SOURCES_IN_LV_2 = {
    "300": " (Vordruck LV 1 Zeile 200)",
    "310": " (Vordruck LV 1 Zeile 400)",
    "340": " (A. zzgl. positive Fristeninkongruenzen D. des Vorbandes)",
    "350": " (Position 300/03 / 310/03)",
    "370": " (Positionen 340/04 / 310/04; 340/05 / 310/05; 340/06 / 310/06)",
}


@dataclass(frozen=True)
class Line:
    number: str
    label: str
    bands: tuple[int, ...] = BANDS
    """Those whose cells are not grey."""
    depth: int = 0
    is_heading: bool = False
    """It has no figures. The sum of the lines below it has the same number."""
    is_sum: bool = False

    @property
    def is_bold(self) -> bool:
        return self.depth == 0


@dataclass(frozen=True)
class Page:
    code: str
    heading: str
    lines: tuple[Line, ...]
    notes: tuple[str, ...]


def _depth(row: Row) -> int:
    above = _SUM_OF.get(row.number)
    return 1 + _depth(above) if above else int(bool(row.within))


def _with_paragraph(row: Row) -> str:
    return f"{row.label_de} ({cited(row.paragraph).german})" if row.paragraph else row.label_de


def _headings(row: Row) -> Iterator[Line]:
    """Those that stand before it."""
    if side := _SIDES.get(row.number):
        yield Line("", side, is_heading=True)
    group = _SUM_OF.get(row.number)
    if group and group.adds[0] == row.number and _depth(group) == 0:
        bands = _WHITE_IN_HEADING.get(group.number, BANDS)
        yield Line(group.number, _HEADINGS.get(group.number, _with_paragraph(group)), bands, is_heading=True)
        yield Line("", "davon:", bands, depth=1, is_heading=True)


def _label(row: Row) -> str:
    group = _SUM_OF.get(row.number)
    if row.number in (MEANS, OBLIGATIONS):
        return f"{row.label_de} (Summe der Positionen in Fettschrift)"
    if row.adds:
        return f"{'' if group else 'Summe: '}{row.label_de} ({' + '.join(row.adds)})"
    if row.within:
        return f"darunter: {_with_paragraph(row)}"
    if group and _depth(group) and group.adds[0] == row.number:
        return f"davon: {row.label_de}"
    is_cited_above = group and (group.paragraph or _depth(group))
    return row.label_de if is_cited_above else _with_paragraph(row)


def _pages() -> Iterator[Page]:
    lines: list[Line] = []
    heading = "Zahlungsmittel"
    for row in LV1:
        lines += [
            *_headings(row),
            Line(row.number, _label(row), row.bands, _depth(row), is_sum=bool(row.adds)),
        ]
        if row.number in _LAST_ON_PAGE:
            has_grey = any(line.bands != BANDS for line in lines)
            yield Page("LV 1", heading, tuple(lines), (_GREY_NOTE,) if has_grey else ())
            lines = []
        if row.number == MEANS:
            heading = "Zahlungsverpflichtungen"


LV_1 = tuple(_pages())
LV_2 = Page(
    "LV 2",
    "Berechnung der Liquiditätskennzahl und der Beobachtungskennzahlen",
    tuple(
        Line(row.number, row.label_de + _SOURCES_IN_LV_2.get(row.number, ""), row.bands, is_sum=True)
        for row in LV2
    ),
    (_GREY_NOTE, "Kennzahlen mit zwei Dezimalstellen angeben"),
)
