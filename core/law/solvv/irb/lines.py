"""§§ 84, 99, 104: weighted values and expected losses, as lines."""

from collections.abc import Callable, Hashable, Iterator
from fractions import Fraction

import numpy as np

from core.basics.exact import Array
from core.basics.language import Phrase
from core.engine.choice import Choice, by_value
from core.engine.lines import Lines
from core.engine.treatments import Charged, Factor, Weight, Weighted
from core.events.bank.irb import COMPANIES, RETAIL, IrbClass
from core.law.solvv.form import Row
from core.law.solvv.irb.exposures import IrbExposures
from core.law.solvv.irb.folding import RATE_UNIT, FoldedLines, as_pct, in_units
from core.law.solvv.irb.weights import Weighing, weighings

_ROWS = {
    IrbClass.CENTRAL_GOVERNMENT: Row.IRB_CENTRAL_GOVERNMENTS,
    IrbClass.INSTITUTION: Row.IRB_INSTITUTIONS,
    IrbClass.EQUITY: Row.IRB_EQUITY,
    IrbClass.OTHER_ASSET: Row.IRB_OTHER_ASSETS,
    **dict.fromkeys(COMPANIES, Row.IRB_CORPORATES),
    **dict.fromkeys(RETAIL, Row.IRB_RETAIL),
}
_FULL_PCT = 1250
_ROW_OF_CODE = {irb_class.code: row for irb_class, row in _ROWS.items()}


def _treated(
    some: IrbExposures, rows: Choice[str], units: Array, treat: Callable[[str, Fraction, Factor], Hashable]
) -> Lines:
    """Each row's base, at its own percentage."""
    pairs = rows.combine(by_value(units, as_pct), lambda row, pct: (row, pct))
    treatment = pairs.combine(some.factor, lambda pair, factor: treat(*pair, factor))
    return Lines(some.rows, treatment, some.exposure, some.currency, some.scale)


def weighted_lines(weighing: Weighing, rows: Choice[str]) -> Iterator[Lines]:
    """§ 84(1). Under a formula, the share held as capital weighs 1,250 % and the rest nothing.

    So the two lines add up to the base and to its weighted value, however many weights there are.
    """
    some, paragraph, reason = weighing.exposures, weighing.paragraph, weighing.reason
    units = in_units(np.broadcast_to(weighing.weight, len(some)))

    def itemised() -> list[Lines]:
        def weighted(row: str, pct: Fraction, factor: Factor) -> Weighted:
            return Weighted(Weight(row, pct, paragraph, reason), factor)

        return [_treated(some, rows, units, weighted)]

    def at(pct: int, part: Phrase) -> Choice[Weighted]:
        weights = rows.map(lambda row: Weight(row, pct, paragraph, reason + ": " + part))
        return weights.combine(some.factor, Weighted)

    if isinstance(weighing.weight, float):
        yield from itemised()
        return
    base, whole = some.exposure.astype(object), RATE_UNIT * _FULL_PCT
    held, scale = base * units.astype(object) * 100, some.scale * whole
    yield FoldedLines(
        some.rows, at(_FULL_PCT, Phrase("the share to hold")), held, some.currency, scale, itemised
    )
    yield FoldedLines(some.rows, at(0, Phrase("the rest")), base * whole - held, some.currency, scale)


def expected_loss_lines(weighing: Weighing, rows: Choice[str]) -> Iterator[Lines]:
    """§ 104(1). That of equity stays out of the comparison of § 105."""
    if not np.any(weighing.loss):
        return
    some = weighing.exposures
    units = in_units(np.broadcast_to(weighing.loss, len(some)))

    def charged(row: str, pct: Fraction, factor: Factor) -> Charged:
        memo = Row.EQUITY_EXPECTED_LOSS if row == Row.IRB_EQUITY else Row.EXPECTED_LOSS
        return Charged(memo, pct * factor.pct / 100, "§ 104", Phrase("expected loss"))

    yield FoldedLines(
        some.rows,
        rows.combine(some.factor, lambda row, factor: charged(row, Fraction(100), factor)),
        some.exposure.astype(object) * units.astype(object),
        some.currency,
        some.scale * RATE_UNIT,
        lambda: [_treated(some, rows, units, charged)],
    )


def irb_lines(exposures: IrbExposures) -> Iterator[Lines]:
    for weighing in weighings(exposures):
        rows: Choice[str] = by_value(weighing.exposures.irb_class, _ROW_OF_CODE.__getitem__)
        if weighing.is_dilution:
            rows = rows.map(lambda _: Row.IRB_DILUTION)
        yield from weighted_lines(weighing, rows)
        yield from expected_loss_lines(weighing, rows)
