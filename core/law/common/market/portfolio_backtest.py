"""WuSolvV § 67(5), SolvV § 312(5): yesterday's portfolios at today's prices, against yesterday's charge."""

import datetime as dt
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from math import isqrt

from core.basics.exact import from_cents, round_half_up
from core.engine.backtest import Backtest, BacktestException, Baseline, PortfolioException, PriceMove, Valued
from core.engine.day import Day
from core.engine.lines import Gap, Totals
from core.engine.treatments import Step
from core.events.reference import Price
from core.law.common.market.market_risk import MarketRisk
from core.law.common.market.other_market import (
    Net,
    OtherMarketRules,
    portfolio_steps,
    portfolio_value,
    portfolios,
    price_history,
)

# The limit is the charge over the root of this (WuSolvV § 67(5)).
_DAYS = 10


def valued_portfolios(day: Day, market: MarketRisk) -> dict[str, Valued | None]:
    """What the next day is tested against. None where the charge lacks an input."""
    if not day.book.tables["position"].uses("portfolio"):
        return {}
    totals = Totals(market.portfolio_lines(day, day.book.rows("position")))
    return {name: _valued(day, name, net, market.other) for name, net in portfolios(totals).items()}


def portfolio_backtest(yesterday: Baseline, today: Day) -> Backtest:
    exceptions, untested = list[BacktestException](), []
    for name, before in yesterday.portfolios.items():
        prices = next(price_history(today, before.net), None) if before else None
        if before is None or prices is None or _lacks_a_rate(today, prices.values()):
            untested.append(name)
        # Yesterday's value already holds every move up to its prices' date, so none counts twice.
        elif _date_of(prices) > _date_of(before.prices):
            values = _values(today, before.net, prices)
            change = sum(values.values()) - sum(before.values.values())
            if change < 0 and _DAYS * change**2 > before.charge**2:
                exceptions.append(_exception(name, before, prices, values))
    return Backtest(exceptions=exceptions, untested=untested)


def _valued(day: Day, name: str, net: Net, rules: OtherMarketRules) -> Valued | None:
    steps = list(portfolio_steps(day, name, net, rules))
    if any(isinstance(step, Gap) for step in steps):
        return None
    charge = sum((step.cents for step in steps if isinstance(step, Step)), Fraction(0))
    prices = next(price_history(day, net))
    return Valued(net, prices, _values(day, net, prices), charge)


def _values(day: Day, net: Net, prices: Mapping[str, Price]) -> dict[str, Fraction]:
    return {name: portfolio_value(day, net, {name: price}) for name, price in prices.items()}


def _lacks_a_rate(day: Day, prices: Iterable[Price]) -> bool:
    return any(isinstance(day.market.rate_finding(price.currency), Gap) for price in prices)


def _date_of(prices: Mapping[str, Price]) -> dt.date:
    return next(iter(prices.values())).date


def _euros(cents: Fraction | int) -> Decimal:
    return from_cents(round_half_up(cents))


def _exception(
    name: str, before: Valued, prices: Mapping[str, Price], values: Mapping[str, Fraction]
) -> PortfolioException:
    effects = {instrument: value - before.values[instrument] for instrument, value in values.items()}
    loss = round_half_up(-sum(effects.values()))
    # Half up: the root in whole half cents, plus one, halved.
    limit = (isqrt(int(4 * before.charge**2 / _DAYS)) + 1) // 2
    return PortfolioException(
        portfolio=name,
        previous_price_date=_date_of(before.prices),
        price_date=_date_of(prices),
        previous_value=_euros(sum(before.values.values())),
        value=_euros(sum(values.values())),
        loss=from_cents(loss),
        previous_charge=_euros(before.charge),
        limit=from_cents(limit),
        excess=from_cents(loss - limit),
        moves=[
            PriceMove(
                instrument=instrument,
                previous_price=before.prices[instrument].price,
                previous_currency=before.prices[instrument].currency,
                price=prices[instrument].price,
                currency=prices[instrument].currency,
                effect=_euros(effect),
            )
            for effect, instrument in sorted((effect, each) for each, effect in effects.items() if effect)
        ],
    )
