"""The rates and prices of the day assessed, § 4."""

import datetime as dt
import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from core.basics.calendars import Calendar
from core.basics.exact import Array, Mask, to_scaled
from core.basics.language import Phrase
from core.book.book import Book
from core.book.rows import Rows
from core.engine.choice import by_value
from core.engine.lines import Doubt, Gap, Lines, noted
from core.events.iso_codes import CURRENCIES, CURRENCY_CODES, EUR
from core.events.reference import FxRates, Price

STALE_AFTER_BUSINESS_DAYS = 5  # our limit, not a figure of the law
_NO_RATE = Fraction(0)


@dataclass(frozen=True)
class Quotes:
    """A price for each row; 0 where none is `known`."""

    known: Mask
    price: Array
    currency: Array


@lru_cache(maxsize=1024)
def _age(calendar: Calendar, date: dt.date, day: dt.date) -> int:
    """In business days."""
    return int(calendar.business_days_after(date.toordinal(), day))


class Market:
    def __init__(self, book: Book, day: dt.date, calendar: Calendar) -> None:
        self._records = book.records
        self._instruments = book.names["instrument"]
        self._day = day
        self._calendar = calendar
        self._prices: dict[str, Price | None] = {}

    @cached_property
    def _rates(self) -> dict[str, FxRates]:
        return self._records.every(FxRates, self._day.toordinal())

    @cached_property
    def _euros_per_unit(self) -> dict[str, Fraction]:
        foreign = {currency: 1 / Fraction(event.rates[currency]) for currency, event in self._rates.items()}
        return {**foreign, "EUR": Fraction(1)}

    def in_euros(self, amount: Fraction | int, currency: str) -> Fraction:
        """Unrounded. Without a rate the amount is left out, and `rate_finding` says so."""
        return self._euros_per_unit.get(currency, _NO_RATE) * amount

    @cached_property
    def euro_cent(self) -> int:
        """One euro cent, as `comparable` counts."""
        return math.lcm(*(factor.denominator for factor in self._euros_per_unit.values()))

    @cached_property
    def _comparable_cents(self) -> dict[str, int]:
        units = self._euros_per_unit.items()
        return {currency: euros.numerator * self.euro_cent // euros.denominator for currency, euros in units}

    def comparable_cent(self, currency: str) -> int:
        """One cent of a currency, as `comparable` counts; 0 where the rate is missing."""
        return self._comparable_cents.get(currency, 0)

    def comparable(self, cents: Array, currency: Array) -> Array:
        """Amounts of any currencies as exact integers on one scale; 0 where the rate is missing."""
        factors = by_value(currency, lambda code: self.comparable_cent(CURRENCIES[code]))
        return np.asarray(cents.astype(object) * factors.array(int, object))

    def reaches(self, cents: Array, currency: Array, euro_cents: int) -> Mask:
        """Where an amount is worth at least so much."""
        reached = np.asarray(cents >= euro_cents)
        if len(other := (currency != EUR).nonzero()[0]):
            reached[other] = self.comparable(cents[other], currency[other]) >= euro_cents * self.euro_cent
        return reached

    @cached_property
    def dearest_unit(self) -> int:
        """No unit of any currency is worth more euros than this."""
        return math.ceil(max(self._euros_per_unit.values()))

    def has_rate(self, currency: Array) -> Mask:
        return by_value(currency, CURRENCIES.__getitem__).array(self._euros_per_unit.__contains__)

    def price_of(self, instrument: str) -> Price | None:
        if instrument not in self._prices:
            self._prices[instrument] = self._records.latest(Price, instrument, self._day.toordinal())
        return self._prices[instrument]

    def quotes(self, instruments: Array) -> Quotes:
        found = by_value(instruments, lambda number: self.price_of(self._instruments[number]))
        return Quotes(
            found.array(lambda event: event is not None),
            found.array(lambda event: to_scaled(event.price) if event else 0, object),
            found.array(lambda event: CURRENCY_CODES[event.currency] if event else EUR, np.int16),
        )

    def rate_finding(self, currency: str) -> Gap | Doubt | None:
        if currency == "EUR":
            return None
        event = self._rates.get(currency)
        return self._finding(
            "rate",
            f"fx_rates:{currency}",
            Phrase("rate for {currency}", currency=currency),
            event.date if event else None,
        )

    def price_finding(self, instrument: str) -> Gap | Doubt | None:
        event = self.price_of(instrument)
        if event and not self._is_stale(event.date):
            return None
        return self._finding(
            "price",
            f"price:{instrument}",
            Phrase("price for {instrument}", instrument=instrument),
            event.date if event else None,
        )

    def needing_rates(self, rows: Rows, currency: Array) -> Iterator[Lines]:
        """For rows that use a rate without leaving an amount in its currency."""
        return noted(rows, currency, lambda code: self.rate_finding(CURRENCIES[code]))

    def needing_prices(self, rows: Rows, instruments: Array) -> Iterator[Lines]:
        return noted(rows, instruments, lambda number: self.price_finding(self._instruments[number]))

    def _is_stale(self, date: dt.date) -> bool:
        return _age(self._calendar, date, self._day) > STALE_AFTER_BUSINESS_DAYS

    def _finding(self, kind: str, subject: str, what: Phrase, date: dt.date | None) -> Gap | Doubt | None:
        if date is None:
            message = Phrase("No {what} is known on or before {day}.", what=what, day=self._day)
            return Gap(subject, message, f"no_{kind}")
        if self._is_stale(date):
            age = Phrase(
                "more than {stale_after_business_days} business days old",
                stale_after_business_days=STALE_AFTER_BUSINESS_DAYS,
            )
            return Doubt(
                subject,
                Phrase("The latest {what} is of {date}, {age}.", what=what, date=date, age=age),
                f"stale_{kind}",
            )
        return None
