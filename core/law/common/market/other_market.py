"""Other market risk: today's portfolio, valued at the prices of the observation period."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice, pairwise
from math import isqrt

import numpy as np

from core.basics.exact import SCALE
from core.basics.language import Phrase, cited
from core.book.rows import Rows
from core.engine.choice import by_value
from core.engine.day import Day
from core.engine.lines import Doubt, Gap, Lines, Totals
from core.engine.treatments import Step
from core.events.iso_codes import EUR
from core.events.reference import Price
from core.events.vocabulary import Kind

Net = Mapping[str, Fraction]
"""A portfolio's net quantity of each instrument."""

_ROOT_PRECISION = 10**40


@dataclass(frozen=True)
class OtherMarketRules:
    row: str
    paragraph: str
    deviations: Fraction
    cumulated_days: int
    own_period: Callable[[Day, str], int | None] = lambda day, portfolio: None
    """A portfolio's observation period, where it is not the entity's."""


_IN_A_PORTFOLIO = Phrase("quantity in a market risk portfolio")


@dataclass(frozen=True)
class PortfolioItem:
    """Its lines hold a quantity in hundredths, as if it were cents; it has no currency."""

    row: str
    portfolio: str
    instrument: str
    long: bool
    paragraph: str
    reason: Phrase = _IN_A_PORTFOLIO


def portfolio_lines(day: Day, positions: Rows, rules: OtherMarketRules) -> Iterator[Lines]:
    if not len(rows := positions.where(positions.kind == Kind.OTHER_MARKET.code)):
        return
    names = day.book.names

    def item(portfolio: str, held: int) -> PortfolioItem:
        return PortfolioItem(
            rules.row, portfolio, names["instrument"][held >> 1], bool(held & 1), rules.paragraph
        )

    held = by_value(rows.instrument.astype(np.int64) * 2 + (rows.quantity > 0), int)
    items = by_value(rows.portfolio, names["portfolio"].__getitem__).combine(held, item)
    yield Lines(rows, items, rows.quantity * 100, np.full(len(rows), EUR), SCALE)


def portfolios(totals: Totals) -> dict[str, Net]:
    found: defaultdict[str, defaultdict[str, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
    for item, _, hundredths in totals.of(PortfolioItem):
        found[item.portfolio][item.instrument] += hundredths / 100
    return {name: dict(found[name]) for name in sorted(found)}


def price_history(day: Day, net: Net) -> Iterator[dict[str, Price]]:
    """Newest first, the prices of each date on which all the instruments have one."""
    first, *others = net
    records = day.book.records
    for price in records.newest_first(Price, first, day.ordinal):
        same_day = {name: records.latest(Price, name, price.date.toordinal()) for name in others}
        known = {name: each for name, each in same_day.items() if each and each.date == price.date}
        if len(known) == len(others):
            yield {first: price, **known}


def portfolio_value(day: Day, net: Net, prices: Mapping[str, Price]) -> Fraction:
    """In euro cents, unrounded and at the exchange rates of the day assessed."""
    values = (
        day.market.in_euros(abs(net[name] * Fraction(price.price)) * 100, price.currency)
        for name, price in prices.items()
    )
    return sum(values, Fraction(0))


def _standard_deviation(changes: Sequence[Fraction]) -> Fraction:
    """By the method of moments. Exact where the root is rational, else to 40 places."""
    mean = sum(changes, Fraction(0)) / len(changes)
    variance = sum(((change - mean) ** 2 for change in changes), Fraction(0)) / len(changes)
    root = isqrt(variance.numerator * variance.denominator * _ROOT_PRECISION**2)
    return Fraction(root, variance.denominator * _ROOT_PRECISION)


def portfolio_steps(day: Day, name: str, net: Net, rules: OtherMarketRules) -> Iterator[Step | Gap | Doubt]:
    days = rules.own_period(day, name) or day.options.observation_days
    if days is None:
        yield Gap(
            "observation_days",
            Phrase(
                "The entity event states no observation_days, which {paragraph} needs.",
                paragraph=cited(rules.paragraph),
            ),
            "no_observation_days",
            (rules.row,),
        )
        return
    history = list(islice(price_history(day, net), days + 1))
    if len(history) <= days:
        cause = Phrase(
            "needs {days} dates on which all its instruments have a price, and has {count}",
            days=days + 1,
            count=len(history),
        )
        yield Gap(
            f"portfolio:{name}",
            Phrase("Portfolio {name} {cause}.", name=name, cause=cause),
            "too_few_prices",
            (rules.row,),
        )
        return
    currencies = {price.currency for prices in history for price in prices.values()}
    findings = [*map(day.market.rate_finding, currencies), *map(day.market.price_finding, net)]
    yield from (
        replace(each, rows=(rules.row,)) if isinstance(each, Gap) else each for each in findings if each
    )
    if any(isinstance(finding, Gap) for finding in findings):
        return
    values = [portfolio_value(day, net, prices) for prices in history]
    deviation = _standard_deviation([later - earlier for later, earlier in pairwise(values)])
    cumulated = (
        abs(later - earlier) for later, earlier in zip(values, values[rules.cumulated_days :], strict=False)
    )
    paragraph = f"{rules.paragraph}(4)"
    yield Step(
        rules.row,
        deviation,
        rules.deviations * 100,
        paragraph,
        Phrase("{name}: standard deviation of {days} changes", name=name, days=days),
    )
    reason = Phrase(
        "{name}: largest change over {cumulated_days} trading days",
        name=name,
        cumulated_days=rules.cumulated_days,
    )
    yield Step(rules.row, max(cumulated, default=Fraction(0)), 100, paragraph, reason)
