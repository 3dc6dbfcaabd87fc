"""Every cell of LV 1 and LV 2 by name, and what those that no position feeds are made of."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from core.basics.exact import to_cents
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.regime import FormRow, Part
from core.engine.result import Figures
from core.events.fields import ZERO
from core.law.liqv.form import (
    BANDS,
    LV1,
    LV2,
    MEANS,
    OBLIGATIONS,
    RATIO,
    ROWS,
    SHORTFALL,
    Row,
    cell,
    details_of,
    lv2_cell,
)
from core.law.liqv.result import LiquidityResult

_RATIOS = ("350", "360", "370")
_SHORTFALL = FormRow(SHORTFALL, "Fehlbetrag im Laufzeitband 1", "Shortfall in band 1")


def _form_row(name: str, row: Row, band: int, unit: str = "EUR") -> FormRow:
    return FormRow(name, f"{row.label_de}, Laufzeitband {band}", f"{row.label_en}, band {band}", unit)


def _lv1(result: LiquidityResult, number: str, band: int) -> Decimal:
    return sum((result.rows[each][band - 1] for each in details_of(number) if each in result.rows), ZERO)


def lv2_rows(result: LiquidityResult) -> dict[str, list[Decimal | None]]:
    """In euros, with None in the grey cells."""
    mismatch = [a - b for a, b in zip(result.means, result.obligations, strict=True)]
    positive = [max(each, ZERO) for each in mismatch]
    return {
        "300": [*result.means],
        "310": [*result.obligations],
        "320": [*mismatch],
        "330": [*positive],
        "340": [None, *(a + d for a, d in zip(result.means[1:], positive, strict=False))],
        "350": [result.ratio, None, None, None],
        "360": [result.special_ratio, None, None, None],
        "370": [None, *result.observation_ratios],
    }


def form(result: LiquidityResult) -> dict[FormRow, Decimal | None]:
    cells: dict[FormRow, Decimal | None] = {
        _form_row(cell(row.number, band), row, band): _lv1(result, row.number, band)
        for row in LV1
        for band in row.bands
        if row.is_detail or row.adds
    }
    second = lv2_rows(result)
    for row in LV2:
        unit = "ratio" if row.number in _RATIOS else "EUR"
        for band in row.bands:
            cells[_form_row(lv2_cell(row.number, band), row, band, unit)] = second[row.number][band - 1]
    return cells | {_SHORTFALL: result.shortfall}


def figures(result: LiquidityResult) -> Figures:
    """With the count of gaps and `below_level`, they tell the status of a sealed day."""
    rows = {**result.rows, MEANS: result.means, OBLIGATIONS: result.obligations}
    cells = {
        cell(row, band): each[band - 1] for row, each in rows.items() for band in BANDS if each[band - 1]
    }
    sealed: Figures = {
        RATIO: result.ratio,
        **{lv2_cell("370", band): result.observation_ratios[band - 2] for band in BANDS[1:]},
        SHORTFALL: result.shortfall,
        **cells,
        "gaps": Decimal(len(result.gaps)),
        "below_level": Decimal(result.below_level),
    }
    if result.special_ratio is not None:
        sealed[lv2_cell("360", 1)] = result.special_ratio
    return sealed


def _summands(row: Row, band: int) -> Iterator[str]:
    for part in map(ROWS.__getitem__, row.adds):
        yield from [cell(part.number, band)] if band in part.bands else _summands(part, band)


def _sums(result: LiquidityResult) -> Iterator[tuple[str, str, dict[str, Fraction | int]]]:
    """Each cell that adds others, its paragraph, and the factor of each of those."""
    for row in LV1:
        for band in row.bands if row.adds else ():
            yield cell(row.number, band), "LiqV Anlage 2", dict.fromkeys(_summands(row, band), 1)
    for band, means, owed in zip(BANDS, result.means, result.obligations, strict=True):
        a, b, c, d = (lv2_cell(number, band) for number in ("300", "310", "320", "330"))
        yield a, "LiqV Anlage 3", {cell(MEANS, band): 1}
        yield b, "LiqV Anlage 3", {cell(OBLIGATIONS, band): 1}
        yield c, "LiqV Anlage 3", {a: 1, b: -1}
        yield d, "LiqV Anlage 3", {c: int(means > owed)}
        if band > 1:
            yield lv2_cell("340", band), "LiqV § 2(2) sentence 3", {a: 1, lv2_cell("330", band - 1): 1}
    if result.shortfall:
        paragraph = "LiqV § 2(1)" if result.required_ratio == 1 else "KWG § 51b(3)"
        yield (
            SHORTFALL,
            paragraph,
            {cell(OBLIGATIONS, 1): Fraction(result.required_ratio), cell(MEANS, 1): -1},
        )


def parts(day: Day, result: LiquidityResult) -> Iterator[Part]:
    cells = form(result)
    labels = {row.number: row.label for row in cells}
    cents = {row.number: Fraction(to_cents(figure or ZERO)) for row, figure in cells.items()}
    for total, paragraph, factors in _sums(result):
        for name, factor in factors.items():
            yield Part(total, factor * cents[name], paragraph, labels[name], cents[name], from_row=name)
    for band in BANDS:
        name, above = (RATIO, cell(MEANS, 1)) if band == 1 else (lv2_cell("370", band), lv2_cell("340", band))
        below, paragraph = cell(OBLIGATIONS, band), f"LiqV § 2({min(band, 2)})"
        if cents[below]:
            yield Part(
                name,
                100 * cents[above] / cents[below],
                paragraph,
                labels[above],
                cents[above],
                from_row=above,
            )
            yield Part(name, Fraction(0), paragraph, Phrase("the divisor"), cents[below], from_row=below)
    if result.special_ratio is not None:
        name, reason = lv2_cell("360", 1), Phrase("special_liquidity_ratio as stated")
        yield Part(name, cents[name], "LiqV Anlage 3", reason, event=day.statement)
