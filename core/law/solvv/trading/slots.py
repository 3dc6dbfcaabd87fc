"""§§ 300, 301(1), 302(1), (2): the ladder, the band and the weight of an interest position."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import SCALE, Array, Mask
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows
from core.engine.choice import Choice, by_value
from core.engine.day import Day
from core.engine.lines import Doubt, Gap, Lines, noted
from core.events.bank.trading import InterestRateMethod
from core.events.iso_codes import CURRENCIES
from core.law.solvv.naming import titled
from core.law.solvv.trading import bands
from core.law.solvv.trading.duration import duration, rounded
from core.law.solvv.trading.grouping import by_terms


class Slot(NamedTuple):
    currency: str
    by_duration: bool
    band: int
    weight_pct: Fraction
    reason: Phrase

    def __hash__(self) -> int:
        """The reason names the rest, and a fraction's own hash is slow."""
        return hash(self.reason)

    @property
    def paragraph(self) -> str:
        return "§ 302(1), (2)" if self.by_duration else "§ 301(1)"


def figure(number: Fraction) -> Phrase:
    return Phrase("{number:.6g}", number=float(number))


def _by_maturity(currency: str, band: int, low_coupon: bool) -> Slot:
    weight, coupon = bands.WEIGHT_PCT[band], Phrase("below 3 %") if low_coupon else Phrase("of 3 % or more")
    reason = Phrase(
        "{currency} band {band} ({band_2}, coupon {coupon})",
        currency=currency,
        band=band + 1,
        band_2=bands.span(band, low_coupon),
        coupon=coupon,
    )
    return Slot(
        currency,
        False,
        band,
        weight,
        Phrase("{reason}, weight {weight} %", reason=reason, weight=figure(weight)),
    )


def _by_duration(today: int, currency: str, due: int, coupon: int, rate: int, stated: int | None) -> Slot:
    yield_pct = Fraction(rate, SCALE)
    growth = 1 + yield_pct / 100
    if stated is None:
        years = duration(today, due, Fraction(coupon, SCALE), yield_pct)
        modified = rounded(years / growth)
    else:
        modified = Fraction(stated, SCALE)
        years = modified * growth
    band = int(bands.duration_bands(np.array([int(years * SCALE)], object))[0])
    change = bands.YIELD_CHANGE_PCT[band]
    reason = Phrase(
        "{currency} band {band} ({band_2}, duration {years}), modified duration {modified} × {change} %",
        currency=currency,
        band=band + 1,
        band_2=bands.span(band, True),
        years=figure(years),
        modified=figure(modified),
        change=figure(change),
    )
    return Slot(currency, True, band, modified * change, reason)


@dataclass(frozen=True)
class Interest:
    """Row for row, the terms of a bond or of a derivative's leg. `terms` are those who state them."""

    day: Day
    terms: Rows
    currency: Array
    due: Array
    """The end of the time for which the rate is fixed."""
    coupon_pct: Array
    yield_pct: Array
    modified_duration: Array

    @classmethod
    def of_debts(cls, day: Day, debts: Rows) -> "Interest":
        fixed_until = debts.trading_terms_fixed_until
        due = np.where(fixed_until == NO_DATE, debts.maturity_date, fixed_until)
        terms = debts.coupon_pct, debts.trading_terms_yield_pct, debts.trading_terms_modified_duration
        return cls(day, debts, debts.currency, due, *terms)

    @property
    def _wants_duration(self) -> Mask:
        own = self.terms.trading_terms_interest_rate_method
        method = np.where(own > 0, own, self.day.options.interest_rate_method.code)
        return np.asarray(method == InterestRateMethod.DURATION.code)

    def slots(self) -> Choice[Slot]:
        today, currencies = self.day.ordinal, by_value(self.currency, CURRENCIES.__getitem__)
        band = bands.maturity_bands(today, self.due, self.coupon_pct)
        slots = by_terms(_by_maturity, currencies, band, self.coupon_pct < bands.LOW_COUPON_BELOW)
        if not len(places := (self._wants_duration & given(self.yield_pct)).nonzero()[0]):
            return slots
        columns = (self.due, self.coupon_pct, self.yield_pct, self.modified_duration)
        by_duration = by_terms(
            lambda *terms: _by_duration(today, *terms),
            currencies.where(places),
            *(column[places] for column in columns),
        )
        return slots.replacing(places, by_duration)

    def findings(self, rows: Rows) -> Iterator[Lines]:
        def about(which: Mask, kind: type[Gap | Doubt], message: Phrase, code: str) -> Iterator[Lines]:
            table, stating = self.terms.table, self.terms.index[which]
            return noted(
                rows.where(which),
                stating,
                lambda number: kind(
                    f"{table.name}:{table.ids[number]}",
                    titled(table.name, table.ids[number]) + " " + message + ".",
                    code,
                ),
            )

        yield from about(
            self._wants_duration & ~given(self.yield_pct),
            Gap,
            Phrase("needs yield_pct for the duration method, and counts by the maturity method until then"),
            "trading_input_missing",
        )
        yield from about(
            self.due < self.day.ordinal,
            Doubt,
            Phrase("is past its maturity or the end of its fixed rate, and counts in the first band"),
            "repricing_date_passed",
        )
