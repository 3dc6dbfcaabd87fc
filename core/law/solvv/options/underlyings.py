"""§ 309(1), (2), (5): an option's class, its units of the underlying, and their assumed price change."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from core.basics.exact import SCALE, Array
from core.basics.language import Phrase
from core.book.columns import given
from core.engine.choice import Choice, always, by_value
from core.engine.day import Day
from core.engine.lines import Lines
from core.events.iso_codes import CURRENCIES, CURRENCY_CODES, EUR, GOLD
from core.law.common.ledger.derivatives import Derivatives
from core.law.common.market.currency_items import needing_gold_price
from core.law.solvv.options.classes import PRICE_CHANGE_PCT, OptionClass, Risk
from core.law.solvv.options.findings import lacking

_GOLD = CURRENCY_CODES[GOLD]


@dataclass(frozen=True)
class Underlyings:
    """Row for row. Without a price the units are 0, and `findings` say so."""

    options: Derivatives
    classes: Choice[OptionClass]
    units: Array
    """In 1 / SCALE."""
    move: Array
    """The assumed change in the price of a unit, in 1 / `move_scale` of `currency`."""
    move_scale: int
    currency: Array
    paragraph: str
    change: Choice[Phrase]
    findings: Sequence[Lines]


def at_prices(
    options: Derivatives, classes: Choice[OptionClass], pct: Choice[Fraction], paragraph: str
) -> Underlyings:
    """Options on a `quantity` of an `instrument`."""
    market, rows = options.day.market, options.rows
    quotes = market.quotes(rows.instrument)
    move = quotes.price * pct.array(lambda each: int(each * SCALE**2 / 100), object)
    change = pct.map(lambda each: Phrase("{each:.6g} % of the price", each=float(each)))
    units = np.where(quotes.known, np.abs(rows.quantity), 0)
    findings = [*market.needing_prices(rows, rows.instrument)]
    return Underlyings(options, classes, units, move, SCALE**3, quotes.currency, paragraph, change, findings)


def on_goods(options: Derivatives, risk: Risk) -> Iterator[Underlyings | Lines]:
    stated = (options.rows.instrument > 0) & given(options.rows.quantity)
    yield from lacking(options.rows.where(~stated), Phrase("instrument and quantity"), "§ 309")
    if len(some := options.where(stated)):
        names = options.day.book.names["instrument"]
        classes = by_value(some.rows.instrument, lambda number: OptionClass(risk, names[number]))
        yield at_prices(some, classes, always(Fraction(PRICE_CHANGE_PCT[risk]), len(some)), "§ 309(2)")


def _euros_per_unit(day: Day, code: int) -> Fraction:
    if code != _GOLD:
        return day.market.in_euros(1, CURRENCIES[code])
    price = day.market.price_of(GOLD)
    return day.market.in_euros(Fraction(price.price), price.currency) if price else Fraction(0)


def _on_pair(options: Derivatives, underlying: int, quoted_in: int, units: Array) -> Underlyings:
    day, rows, size = options.day, options.rows, len(options)
    value, quote = _euros_per_unit(day, underlying), _euros_per_unit(day, quoted_in)
    pct = PRICE_CHANGE_PCT[Risk.CURRENCY]
    move = value / quote * pct / 100 if quote else Fraction(0)
    gold = day.market.price_of(GOLD) if underlying == _GOLD else None
    findings = [*needing_gold_price(day, rows)] if underlying == _GOLD else []
    for code in {CURRENCY_CODES[gold.currency] if gold else underlying, quoted_in} - {_GOLD}:
        findings += day.market.needing_rates(rows, np.full(size, code))
    pair = "/".join(sorted((CURRENCIES[underlying], CURRENCIES[quoted_in])))
    return Underlyings(
        options,
        always(OptionClass(Risk.CURRENCY, pair), size),
        units * bool(move),
        np.full(size, move.numerator, object),
        move.denominator,
        np.full(size, quoted_in),
        "§ 309(1)",
        always(
            Phrase(
                "{pct} % of the price of {currencies} in {currencies_2}",
                pct=pct,
                currencies=CURRENCIES[underlying],
                currencies_2=CURRENCIES[quoted_in],
            ),
            size,
        ),
        findings,
    )


def on_currencies(options: Derivatives) -> Iterator[Underlyings | Lines]:
    """The underlying is the gold, or the foreign currency against euros, or else the currency received."""
    every = options.rows
    stated = every.receive & every.pay & (every.receive_currency != every.pay_currency)
    yield from lacking(every.where(~stated), Phrase("receive and pay in two currencies"), "§ 309")
    options = options.where(stated)
    rows = options.rows
    paid = (rows.pay_currency == _GOLD) | (rows.receive_currency == EUR)
    underlying = np.where(paid, rows.pay_currency, rows.receive_currency)
    quoted_in = np.where(paid, rows.receive_currency, rows.pay_currency)
    units = np.where(paid, rows.pay_amount, rows.receive_amount)
    for first, second in np.unique(np.stack([underlying, quoted_in], axis=1), axis=0).tolist():
        alike = (underlying == first) & (quoted_in == second)
        yield _on_pair(options.where(alike), first, second, units[alike])
