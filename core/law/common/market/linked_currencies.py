"""The statistical test for closely linked currencies, on the daily rates in the book."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import takewhile

from core.basics.dates import months_later
from core.basics.exact import WIDE
from core.engine.day import Day
from core.events.reference import FxRates

# Our limit: rates count as daily if there are this many for each year; the ECB publishes about 255.
_RATES_A_YEAR = 245

Rates = tuple[Decimal, Decimal]


@dataclass(frozen=True)
class LinkTest:
    business_days: int
    loss_pct: int
    confidence_pct_by_years: Mapping[int, int]

    def passes(self, day: Day, pair: tuple[str, str]) -> bool:
        """Over overlapping periods, and whichever of the two currencies is held."""
        for years, confidence_pct in self.confidence_pct_by_years.items():
            rates = _common_rates(day, pair, years)
            periods = list(zip(rates, rates[self.business_days :], strict=False))
            if len(rates) >= _RATES_A_YEAR * years and all(
                100 * sum(self._bearable(*period, held) for period in periods)
                >= confidence_pct * len(periods)
                for held in (0, 1)
            ):
                return True
        return False

    def _bearable(self, start: Rates, end: Rates, held: int) -> bool:
        """A euro's worth held and one owed: each ends at its first rate over its last."""
        owed, times = 1 - held, WIDE.multiply
        loss = WIDE.subtract(times(start[owed], end[held]), times(start[held], end[owed]))
        return times(loss, 100) <= times(times(end[0], end[1]), self.loss_pct)


def _common_rates(day: Day, pair: tuple[str, str], years: int) -> list[Rates]:
    since = int(months_later(day.ordinal, -12 * years))

    def series(currency: str) -> dict[int, Decimal]:
        history = day.book.records.newest_first(FxRates, currency, day.ordinal)
        recent = takewhile(lambda event: event.date.toordinal() > since, history)
        return {event.date.toordinal(): event.rates[currency] for event in recent}

    first, second = map(series, pair)
    return [(first[date], second[date]) for date in sorted(first.keys() & second.keys())]
