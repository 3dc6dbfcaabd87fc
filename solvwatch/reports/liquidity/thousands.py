"""The figures of LV 1 and LV 2 in thousands of euros. Only a detail cell is rounded; the rest follows."""

from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from alerts.basics.german import UNKNOWN
from core.basics.exact import from_cents, round_half_up
from core.law.liqv.form import BANDS, ROWS

RATIO, SPECIAL, OBSERVATION = "350", "360", "370"

Amount = int | None
"""Null where inputs are missing and nothing is known."""
Euros = Mapping[str, Sequence[Decimal]]
"""The weighted amounts of each detail row, by band."""


class Figures(NamedTuple):
    control: Amount
    """Column 01, before weighting."""
    bands: list[Amount]


def in_thousands(number: str, euros: Euros, *, is_whole: bool) -> Figures:
    """A row of LV 1. Unless its inputs are whole, a cell without an amount is not a zero."""
    row = ROWS[number]
    if row.pct:
        return _detail(row.pct, euros.get(number) or [Decimal()] * len(BANDS), is_whole)
    parts = [in_thousands(part, euros, is_whole=is_whole) for part in row.adds]
    bands = zip(*(part.bands for part in parts), strict=True)
    return Figures(_sum(part.control for part in parts), list(map(_sum, bands)))


def _detail(weight: int, euros: Sequence[Decimal], is_whole: bool) -> Figures:
    bands = [_thousands(Fraction(amount)) if amount or is_whole else None for amount in euros]
    if weight == 100 or _sum(bands) is None:
        return Figures(_sum(bands), bands)
    return Figures(_thousands(Fraction(sum(euros)) * 100 / weight), bands)


def _thousands(euros: Fraction) -> int:
    return round_half_up(euros / 1000)


def _sum(amounts: Iterable[Amount]) -> Amount:
    known = [amount for amount in amounts if amount is not None]
    return sum(known) if known else None


def lv_2(means: Sequence[Amount], obligations: Sequence[Amount]) -> dict[str, list[Decimal | str]]:
    """Each row by band, from the printed rows 200 and 400. A ratio without obligations is empty."""
    mismatch = [None if a is None or b is None else a - b for a, b in zip(means, obligations, strict=True)]
    positive = [None if each is None else max(each, 0) for each in mismatch]
    carried = zip(means, [0, *positive], strict=False)
    adjusted = [None if own is None or before is None else own + before for own, before in carried]
    ratios = list(map(_ratio, adjusted, obligations))
    amounts = {"300": means, "310": obligations, "320": mismatch, "330": positive, "340": adjusted}
    rows = {number: list(map(printed, bands)) for number, bands in amounts.items()}
    return rows | {RATIO: ratios, OBSERVATION: ratios}


def _ratio(means: Amount, obligations: Amount) -> Decimal | str:
    if means is None or obligations is None:
        return UNKNOWN
    return from_cents(round_half_up(Fraction(100 * means, obligations))) if obligations else ""


def printed(amount: Amount) -> Decimal | str:
    return UNKNOWN if amount is None else Decimal(amount)
