"""The net-to-gross ratio and what it takes off a gross add-on."""

from fractions import Fraction
from typing import NamedTuple


class Weights(NamedTuple):
    fixed: Fraction
    by_ratio: Fraction


HALF_AND_HALF = Weights(Fraction(1, 2), Fraction(1, 2))
"""Basel 1994, III.3."""
FORTY_SIXTY = Weights(Fraction(2, 5), Fraction(3, 5))
"""§ 211(2) SolvV with formula 7, and Annex A of BCBS-IOSCO 2013."""


def net_replacement_cost(sum_of_market_values: Fraction) -> Fraction:
    return max(sum_of_market_values, Fraction(0))


def net_to_gross_ratio(net: Fraction, gross: Fraction) -> Fraction:
    """Of two replacement costs. With no gross cost nothing shows an offset, so the ratio is 1."""
    return net / gross if gross else Fraction(1)


def net_add_on(gross_add_on: Fraction, ratio: Fraction, weights: Weights) -> Fraction:
    return gross_add_on * (weights.fixed + weights.by_ratio * ratio)
