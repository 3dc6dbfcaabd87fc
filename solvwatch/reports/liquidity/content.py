"""What forms LV 1 and LV 2 say. The three writers only lay this out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from alerts.basics import german
from alerts.letters.addressing import lines_of
from core.engine.result import Institution, Result, Status
from core.law.liqv.form import BANDS, LV1, MEANS, OBLIGATIONS, ROWS
from core.law.liqv.result import LiquidityResult
from solvwatch.reports.content import Paper, annexes_of, cautions_of, details_of, reference_of, tidy
from solvwatch.reports.liquidity import layout
from solvwatch.reports.liquidity.layout import Line, Page
from solvwatch.reports.liquidity.periods import is_month_end
from solvwatch.reports.liquidity.thousands import RATIO, SPECIAL, Figures, in_thousands, lv_2, printed

Cell = Decimal | str | None
"""Null is a grey cell."""

_ONLY_OF_MEANS = {"market_value_missing"}
_ONLY_OF_OBLIGATIONS = {"no_liabilities", "owed_as_missing", "debts_unlisted"}
_CENT = Decimal("0.01")
_PLACE = re.compile(r"\b\d{5} +(\D.*)")
_TELEPHONE = re.compile(r"[+(]*\d[\d ()/-]{5,}\d")
_EMAIL = re.compile(r"[\w.+-]+@[\w-]+(\.[\w-]+)+")


class FilledRow(NamedTuple):
    line: Line
    cells: list[Cell]
    """Columns 01 to 06."""


class FilledPage(NamedTuple):
    page: Page
    rows: list[FilledRow]


@dataclass(frozen=True)
class LiquidityReport(Paper):
    head: dict[str, str]
    contact: dict[str, str]
    lv_1: list[FilledPage]
    lv_2: FilledPage


def compose(liquidity: LiquidityResult, close: Result, institution: Institution) -> LiquidityReport:
    """`close` is the same day's result for capital, which tells whether and when it was sealed."""
    figures = _figures(liquidity)
    summary = lv_2(figures[MEANS].bands, figures[OBLIGATIONS].bands)
    special = liquidity.special_ratio
    summary[SPECIAL] = ["" if special is None else special.quantize(_CENT, ROUND_HALF_UP)] * len(BANDS)
    provisional = {
        word: text.replace("siehe unten", "siehe Anmerkungen")
        for word, text in cautions_of(close, liquidity.gaps).items()
    }
    return LiquidityReport(
        code="LV 1 und LV 2",
        title="Liquiditätskennzahl und Beobachtungskennzahlen",
        legal_basis="Anlagen 2 und 3 (zu § 11 Abs. 1 Satz 1) LiqV",
        reference=reference_of(close),
        details=details_of(close, institution),
        cautions=_cautions(liquidity, summary[RATIO][0]) | provisional,
        remarks=_remarks(liquidity),
        annexes=annexes_of(liquidity.gaps, liquidity.warnings),
        head=_head(liquidity, institution),
        contact=_contact(institution),
        lv_1=[FilledPage(page, [_of_lv_1(line, figures) for line in page.lines]) for page in layout.LV_1],
        lv_2=FilledPage(
            layout.LV_2, [_filled(line, None, None, summary[line.number]) for line in layout.LV_2.lines]
        ),
    )


def _whole_sides(liquidity: LiquidityResult) -> tuple[bool, bool]:
    """Whether no gap concerns the means, and whether none concerns the obligations."""
    codes = {gap.code for gap in liquidity.gaps}
    return codes <= _ONLY_OF_OBLIGATIONS, codes <= _ONLY_OF_MEANS


def _figures(liquidity: LiquidityResult) -> dict[str, Figures]:
    figures: dict[str, Figures] = {}
    has_means, has_obligations = _whole_sides(liquidity)
    for row in LV1:
        is_whole = has_obligations if MEANS in figures else has_means
        if row.pct or row.adds:
            figures[row.number] = in_thousands(row.number, liquidity.rows, is_whole=is_whole)
    return figures


def _of_lv_1(line: Line, figures: dict[str, Figures]) -> FilledRow:
    if line.is_heading or line.number not in figures:
        return _filled(line, "", "", [""] * len(BANDS))
    (control, bands), weight = figures[line.number], ROWS[line.number].pct
    return _filled(line, printed(control), f"{weight} %" if weight else "", [*map(printed, bands)])


def _filled(line: Line, control: Cell, weight: Cell, cells: Sequence[Cell]) -> FilledRow:
    white = (cell if band in line.bands else None for band, cell in zip(BANDS, cells, strict=True))
    return FilledRow(line, [control, weight, *white])


def _head(liquidity: LiquidityResult, institution: Institution) -> dict[str, str]:
    places = (found[1] for line in lines_of(institution.address) if (found := _PLACE.search(line)))
    return {
        "Institutsnummer": tidy(institution.institution_number or ""),
        "Prüfziffer": "",
        "Name": tidy(institution.name),
        "Ort": tidy(next(places, "")),
        "Stand Ende": german.date(liquidity.date),
    }


def _contact(institution: Institution) -> dict[str, str]:
    stated = tidy(institution.contact or "")
    telephone, email = (found[0] if (found := each.search(stated)) else "" for each in (_TELEPHONE, _EMAIL))
    return {"Name": tidy(institution.preparer or ""), "Telefon": telephone, "E-Mail": email, "Datum": ""}


def _cautions(liquidity: LiquidityResult, ratio: Decimal | str) -> dict[str, str]:
    """Whether the ratio is met is decided to the cent, whatever the thousands show."""
    cautions, required = {}, german.number(liquidity.required_ratio)
    looks_short = isinstance(ratio, Decimal) and ratio < liquidity.required_ratio
    if liquidity.status is Status.BREACH:
        hidden = "" if looks_short else " Die gerundeten Zahlen des Vordrucks lassen das nicht erkennen."
        cautions["UNTERSCHRITTEN"] = (
            f"Die Liquiditätskennzahl liegt unter {required}. Im Laufzeitband 1 fehlen "
            f"{german.euros(liquidity.shortfall)}.{hidden}"
        )
    elif looks_short:
        cautions["RUNDUNG"] = (
            f"LV 2 zeigt nur wegen der Rundung auf Tsd. Euro eine Kennzahl unter {required}. "
            "Die ungerundeten Beträge stehen in den Anmerkungen."
        )
    if any(warning.code == "other_rules" for warning in liquidity.warnings):
        cautions["NEU BERECHNET"] = "Die Rechenregeln sind geändert; die festgeschriebenen Zahlen weichen ab."
    if not is_month_end(liquidity.date):
        cautions["KEIN MELDESTICHTAG"] = "Gemeldet wird der Stand zum Ende des Monats (§ 11 Abs. 1 LiqV)."
    return cautions


def _remarks(liquidity: LiquidityResult) -> list[str]:
    remarks = [
        "Jede Einzelposition ist kaufmännisch auf Tsd. Euro gerundet. Summen und der Vordruck LV 2 mit "
        "seinen Kennzahlen sind aus diesen gerundeten Zahlen berechnet. Ob die Liquidität ausreicht, "
        "entscheiden die ungerundeten Beträge:",
        *(_exact(liquidity, band) for band in BANDS),
        "Die Kontrollsumme (Spalte 01) ist der Betrag aller vier Laufzeitbänder vor der Gewichtung. Eine "
        "Kennzahl bleibt leer, wenn keine Zahlungsverpflichtungen ausgewiesen sind.",
    ]
    if any(liquidity.rows.get("361", ())):
        remarks.append(
            "Die Zeilen 361 bis 364 nennen in Spalte 01 jeweils dieselben Zusagen. Zeile 400 enthält ihre "
            "Anrechnungsbeträge, obwohl Zeile 360 dort grau unterlegt ist."
        )
    if liquidity.gaps:
        remarks.append(
            "„unbekannt“ steht statt 0, wo die fehlenden Eingangsdaten einen Betrag ergeben können."
        )
    return [
        *remarks,
        "Die Meldung ist papierlos einzureichen (§ 11 Abs. 3 LiqV). Die XML-Datei für die Bundesbank "
        "erzeugt solvwatch nicht.",
    ]


def _exact(liquidity: LiquidityResult, band: int) -> str:
    means, obligations = (
        german.euros(side[band - 1] if side[band - 1] or is_whole else None)
        for side, is_whole in zip(
            (liquidity.means, liquidity.obligations), _whole_sides(liquidity), strict=True
        )
    )
    text = f"Laufzeitband {band}: Zahlungsmittel {means}, Zahlungsverpflichtungen {obligations}"
    ratio = [liquidity.ratio, *liquidity.observation_ratios][band - 1]
    name = "Beobachtungskennzahl" if band > 1 else "Liquiditätskennzahl"
    return (
        f"{text}." if ratio is None or german.UNKNOWN in text else f"{text}, {name} {german.number(ratio)}."
    )
