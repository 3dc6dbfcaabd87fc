"""What one revaluation has changed, gained and left out so far."""

from collections import defaultdict
from collections.abc import Iterable
from fractions import Fraction

import numpy as np

from core.basics.errors import Refused
from core.basics.exact import SCALE, Array
from core.basics.language import Phrase
from core.book.book import Amendment
from core.engine.choice import by_value
from core.engine.day import Day
from core.engine.lines import Doubt
from core.engine.revaluation import Revaluation, Shock
from core.events.fields import MAX_DIGITS
from core.events.iso_codes import CURRENCIES

_MOST_NAMED = 20


def storable(cents: Iterable[int]) -> Array:
    """Within the bounds of an event's amounts."""
    amounts = list(cents)
    if any(abs(each) >= 100 * 10**MAX_DIGITS for each in amounts):
        raise Refused(Phrase("the shock takes an amount beyond {digits} digits", digits=MAX_DIGITS))
    return np.array(amounts, np.int64)


def _listing(reason: Phrase, names: set[str]) -> Doubt:
    listed = Phrase.of(", ".join(sorted(names)[:_MOST_NAMED]))
    if (more := len(names) - _MOST_NAMED) > 0:
        listed = Phrase("{listed} and {more} more", listed=listed, more=more)
    return Doubt("trading_book", reason + ": " + listed + ".", "not_stressed")


class Worksheet:
    def __init__(self, day: Day, shock: Shock) -> None:
        self.day = day
        self.shock = shock
        self.amendments: list[Amendment] = []
        self._gains: defaultdict[str, int] = defaultdict(int)
        self._unreached: defaultdict[Phrase, set[str]] = defaultdict(set)

    def change_of(self, instrument: str | None) -> Fraction:
        """As a share of the price."""
        if instrument is None:
            return self.shock.other_prices - 1
        return self.shock.prices.get(instrument, Fraction(1)) - 1

    def changes_of(self, instruments: Array) -> Array:
        """In 1 / SCALE."""
        names = self.day.book.names["instrument"]
        changes = by_value(instruments, lambda number: self.change_of(names[number]))
        return changes.array(lambda change: int(change * SCALE), object)

    def gain(self, cents: int, currency: str) -> None:
        self._gains[currency] += cents

    def gains(self, cents: Array, currency: Array) -> None:
        for code in np.unique(currency).tolist():
            self.gain(sum(cents[currency == code].tolist()), CURRENCIES[code])

    def leave_out(self, reason: Phrase, name: str) -> None:
        self._unreached[reason].add(name)

    def revaluation(self) -> Revaluation:
        euros = {currency: self.shock.euros_per_unit(self.day, currency) for currency in self._gains}
        for currency in (currency for currency, rate in euros.items() if not rate):
            self.leave_out(Phrase("Without a rate, gains and losses are left out in"), currency)
        gain = sum((cents * euros[currency] for currency, cents in self._gains.items()), Fraction(0))
        unreached = [_listing(reason, names) for reason, names in self._unreached.items()]
        return Revaluation(self.amendments, gain if self._gains else None, unreached)
