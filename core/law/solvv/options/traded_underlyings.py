"""§ 309(1), (3) to (5): the underlyings in the trading book, placed as the net positions place them."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import SCALE, Array, Mask
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import among
from core.engine.choice import always
from core.engine.lines import Lines
from core.events.bank.trading import BEARING_INTEREST
from core.events.iso_codes import COUNTRIES, CURRENCIES
from core.events.vocabulary import RiskClass
from core.law.common.ledger.derivatives import Derivatives
from core.law.solvv.options.classes import PRICE_CHANGE_PCT, OptionClass, Risk
from core.law.solvv.options.findings import lacking
from core.law.solvv.options.underlyings import Underlyings, at_prices
from core.law.solvv.trading.grouping import by_terms
from core.law.solvv.trading.holdings import is_on_security
from core.law.solvv.trading.slots import Interest, Slot
from core.law.solvv.trading_book import describing


class _ByDuration(Interest):
    @property
    def _wants_duration(self) -> Mask:
        return np.ones(len(self.terms), np.bool_)


def _band(slot: Slot) -> OptionClass:
    return OptionClass(Risk.INTEREST_RATE, slot.currency, slot.band)


def _market(country: int, currency: int) -> OptionClass:
    """The net positions name an unknown market as a gap."""
    return OptionClass(
        Risk.EQUITY,
        COUNTRIES[country]
        if country
        else Phrase("an unknown {currencies} market", currencies=CURRENCIES[currency]),
    )


def on_shares(options: Derivatives) -> Iterator[Underlyings | Lines]:
    stated = is_on_security(options.rows)
    yield from lacking(options.rows.where(~stated), Phrase("instrument and quantity"), "§ 309")
    if len(some := options.where(stated)):
        share = describing(some.day, some.rows)
        said = share.trading_terms_market
        classes = by_terms(
            _market, np.where(said > 0, said, share.follow("counterparty").country), some.rows.currency
        )
        yield at_prices(some, classes, always(Fraction(PRICE_CHANGE_PCT[Risk.EQUITY]), len(some)), "§ 309(1)")


def _on_debts(options: Derivatives) -> Iterator[Underlyings | Lines]:
    described = describing(options.day, options.rows)
    known = described.live & among(described.kind, BEARING_INTEREST)
    yield from lacking(
        options.rows.where(~known), Phrase("a trading-book position that describes its debt"), "§ 309"
    )
    if len(some := options.where(known)):
        slots = Interest.of_debts(some.day, described.where(known)).slots()
        yield at_prices(some, slots.map(_band), slots.map(lambda slot: slot.weight_pct), "§ 309(3)")


def _on_rates(options: Derivatives) -> Underlyings:
    """The underlying is the leg whose rate is fixed for longer; a unit is 1.00 of that leg's value."""
    rows = options.rows

    def end(side: str) -> Array:
        fixed_until: Array = getattr(rows, f"{side}_leg_fixed_until")
        stated: Mask = getattr(rows, f"{side}_leg")
        return np.where(stated & (fixed_until == NO_DATE), options.term_date, fixed_until)

    received = end("receive") >= end("pay")

    def leg(field: str) -> Array:
        return np.asarray(
            np.where(received, getattr(rows, f"receive_leg_{field}"), getattr(rows, f"pay_leg_{field}"))
        )

    due = np.maximum(end("receive"), end("pay"))
    terms = (
        options.day,
        rows,
        rows.currency,
        due,
        leg("coupon_pct"),
        leg("yield_pct"),
        leg("modified_duration"),
    )
    pct = _ByDuration(*terms).slots().map(lambda slot: slot.weight_pct)
    known = given(leg("yield_pct"))
    cents = np.where(given(leg("present_value")), leg("present_value"), options.notional)
    return Underlyings(
        options,
        Interest(*terms).slots().map(_band),
        cents.astype(object) * (SCALE // 100),
        pct.array(lambda each: int(each * SCALE**2 / 100), object) * known,
        SCALE**2,
        rows.currency,
        "§ 309(4)",
        pct.map(
            lambda each: Phrase("{each:.6g} %, the modified duration × the change in yield", each=float(each))
        ),
        [*lacking(rows.where(~known), Phrase("the yield_pct of its longer leg"), "§ 309(4)")],
    )


def on_interest(options: Derivatives) -> Iterator[Underlyings | Lines]:
    rows = options.rows
    on_debt = is_on_security(rows)
    on_rate = ~on_debt & (rows.risk_class == RiskClass.INTEREST_RATE.code) & (rows.receive_leg | rows.pay_leg)
    needed = Phrase("instrument and quantity, or an interest rate as receive_leg or pay_leg,")
    yield from lacking(rows.where(~on_debt & ~on_rate), needed, "§ 309")
    if on_debt.any():
        yield from _on_debts(options.where(on_debt))
    if on_rate.any():
        yield _on_rates(options.where(on_rate))
