"""The ratios of LiqV § 2 through the year, as the closes sealed them."""

from collections.abc import Iterator
from decimal import Decimal

from core.answers.sealed_liquidity import headline, is_missing_record
from core.engine.result import Close
from core.law.liqv.form import MEANS, OBLIGATIONS, RATIO, cell, lv2_cell
from core.law.liqv.measure import LIQUIDITY
from solvwatch.reports.yearly import ratios
from solvwatch.reports.yearly.course import Course, Reading, Standing
from solvwatch.reports.yearly.parts import NONE, Chart, Heading, Part, figure
from solvwatch.reports.yearly.year import Year

_LEAST_RATIO = Decimal(1)
_FIGURES = {
    cell(MEANS, 1): ("Zahlungsmittel Band 1 in EUR", 17),
    cell(OBLIGATIONS, 1): ("Verpflichtungen Band 1 in EUR", 17),
    RATIO: ("Kennzahl", 10),
    lv2_cell("370", 2): ("Band 2", 9),
    lv2_cell("370", 3): ("Band 3", 9),
    lv2_cell("370", 4): ("Band 4", 9),
}


def _read(close: Close) -> Reading:
    if (found := headline(close)) is None:
        return Reading(Standing.UNMEASURED)
    has_gaps = close.measures[LIQUIDITY.name].get("gaps") or any(map(is_missing_record, close.gaps))
    return Reading(Standing.of(found.status), found.ratio, found.shortfall, bool(has_gaps))


def course_of(year: Year) -> Course | None:
    """Also where it was switched on and no close has it, as when its calculation failed."""
    is_sealed = any(LIQUIDITY.name in each.measures for found in year.revisions.values() for each in found)
    is_on = any(each.liquidity for each in year.statements[-1:])
    return Course(year, _read) if is_sealed or is_on else None


def _cells(close: Close) -> list[str]:
    sealed = close.measures[LIQUIDITY.name]
    return [NONE if (value := sealed.get(name, Decimal(0))) is None else figure(value) for name in _FIGURES]


def through_the_year(course: Course) -> Iterator[Part]:
    yield Heading("Entwicklung der Liquiditätskennzahl")
    yield Chart(course, _LEAST_RATIO, "")
    yield from ratios.lowest(course, "")
    yield ratios.tally(course)
    yield ratios.month_ends(course, dict(_FIGURES.values()), _cells)
    yield (
        "Band 2 bis 4 sind die Beobachtungskennzahlen. Ohne Zahlungsverpflichtungen im Band gibt es keine "
        "Kennzahl. Ist nach § 51b Absatz 3 KWG ein Wert über 1 angeordnet, gilt dieser für das Ergebnis."
    )
    yield Heading("Unterschreitungen der Liquiditätskennzahl")
    yield ratios.breaches(course, "")
