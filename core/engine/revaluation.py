"""What a regime makes of a price shock beyond the prices themselves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from core.book.book import Amendment
from core.engine.day import Day
from core.engine.lines import Doubt


@dataclass(frozen=True)
class Shock:
    """Factors on the prices of instruments and on the euro values of currencies. Others stay."""

    prices: Mapping[str, Fraction]
    currencies: Mapping[str, Fraction]
    other_prices: Fraction
    """The factor for what the book knows no instrument of."""

    def euros_per_unit(self, day: Day, currency: str) -> Fraction:
        """After the shock; 0 without a rate."""
        return day.market.in_euros(self.currencies.get(currency, Fraction(1)), currency)


@dataclass(frozen=True)
class Revaluation:
    amendments: Sequence[Amendment] = ()
    gain: Fraction | None = None
    """Euro cents, negative for a loss; None if the shock moves nothing that is held at market value."""
    unreached: Sequence[Doubt] = ()
