"""Arithmetic that never rounds by accident and never wraps.

Money is integer cents: int64 where that is provably safe, else Python integers in an object array.
Prices, rates and quantities are Python integers in units of 1 / SCALE.
"""

from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Mask = NDArray[np.bool_]

PLACES = 24
SCALE: int = 10**PLACES
WIDE = Context(prec=120)
# A few values of this size can be added, or multiplied by a small factor, within int64.
_ROOMY = 2**60


def to_scaled(number: Decimal) -> int:
    return int(number.scaleb(PLACES, WIDE))


def to_cents(amount: Decimal) -> int:
    return int(amount.scaleb(2, WIDE))


def from_cents(cents: int) -> Decimal:
    return Decimal(cents).scaleb(-2, WIDE)


def round_half_up(value: Fraction | int) -> int:
    """A half goes away from zero."""
    numerator, denominator = int(value.numerator), int(value.denominator)
    magnitude = (2 * abs(numerator) + denominator) // (2 * denominator)
    return -magnitude if numerator < 0 else magnitude


def value_in_cents(quantity: Array, price: Array | int) -> Array:
    """Quantity × price, rounded half up to the cent."""
    cent = SCALE * SCALE // 100
    product = quantity * price
    magnitude = (np.abs(product) + cent // 2) // cent
    return np.asarray(np.where(product < 0, -magnitude, magnitude))


def _largest(values: Array) -> int:
    if len(values) <= 16:
        return int(max(map(abs, values.tolist()), default=0))
    return max(int(values.max()), -int(values.min()))


def narrowed(values: Array) -> Array:
    """As int64, if that leaves room to calculate."""
    return values.astype(np.int64 if _largest(values) < _ROOMY else object, copy=False)


def sum_by(codes: Array, values: Array, size: int) -> Array:
    """The exact sum of the values of each code from 0 to size - 1."""
    if values.dtype != object and _largest(values) * len(values) >= _ROOMY:
        high, low = sum_by(codes, values >> 31, size), sum_by(codes, values & (2**31 - 1), size)
        return narrowed(high.astype(object) * 2**31 + low.astype(object))
    if size == 1:
        return np.asarray(values.sum(dtype=values.dtype, keepdims=True))
    sums = np.zeros(size, values.dtype)
    np.add.at(sums, codes, values)
    return sums


def money(cents: Fraction | int | None) -> Decimal | None:
    return None if cents is None else from_cents(round_half_up(cents))
