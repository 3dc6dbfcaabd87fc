"""The sums of the trading book as integers on one scale. Fractions are too slow for each security."""

import math
from collections import defaultdict
from fractions import Fraction
from typing import Any, TypeVar

from core.engine.day import Day
from core.engine.lines import Totals

K = TypeVar("K")


class Amounts:
    """Exact. An amount whose rate is missing is 0, and the result has that gap."""

    def __init__(self, day: Day, totals: Totals) -> None:
        in_euros = {
            (currency, scale): day.market.in_euros(Fraction(1, scale), currency)
            for currency, scale in {bucket[1:] for bucket in totals.sums}
        }
        self.one_cent = math.lcm(*(factor.denominator for factor in in_euros.values()))
        factors = {key: int(factor * self.one_cent) for key, factor in in_euros.items()}
        self._by_kind: defaultdict[type, list[tuple[Any, int]]] = defaultdict(list)
        for (item, currency, scale), cents in totals.sums.items():
            self._by_kind[type(item)].append((item, cents * factors[currency, scale]))

    def of(self, kind: type[K]) -> list[tuple[K, int]]:
        return self._by_kind[kind]

    def cents(self, amount: Fraction | int) -> Fraction:
        return Fraction(amount, self.one_cent)
