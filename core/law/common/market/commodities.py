"""The commodity position, by the simplified method or the maturity ladder."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from core.basics.dates import NO_DATE, months_later
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Totals
from core.engine.treatments import Percent, Step
from core.events.vocabulary import CommodityMethod

_SMALL_STOCKS = ("XAG", "XPT")  # WuSolvV § 3(7), SolvV § 4(5)
_DELIVERY_PERIOD_DAYS = 10  # WuSolvV § 66(2)


@dataclass(frozen=True)
class CommodityRules:
    row: str
    paragraph: str
    ladder_paragraph: str
    stocks_paragraph: str
    stock_limit: int
    net_pct: Percent
    gross_pct: Percent
    matched_pct: Percent
    carry_pct: Percent
    band_months: Sequence[int]


@dataclass(frozen=True)
class CommodityItem:
    """Goods held or to receive, or with a negative amount to deliver. Without a date they are due now."""

    row: str
    instrument: str
    due: int
    asset: bool
    daily_delivery: bool
    paragraph: str
    reason: Phrase

    @property
    def is_small_stock(self) -> bool:
        return self.instrument in _SMALL_STOCKS and self.asset and self.due == NO_DATE


Valued = list[tuple[CommodityItem, Fraction]]


def _simplified(rules: CommodityRules, name: str, items: Valued) -> Iterator[Step]:
    values, paragraph = [value for _, value in items], f"{rules.paragraph}(5)"
    yield Step(
        rules.row,
        abs(sum(values, Fraction(0))),
        rules.net_pct,
        paragraph,
        Phrase("net position in {name}", name=name),
    )
    yield Step(
        rules.row,
        sum(map(abs, values), Fraction(0)),
        rules.gross_pct,
        paragraph,
        Phrase("gross position in {name}", name=name),
    )


def _netted_free(items: Valued) -> list[Fraction]:
    """Of one band: what is due on one date nets, and so does, with daily delivery, a period of ten days."""
    left = []
    periods: dict[int, Fraction] = {}
    for due in sorted({item.due for item, _ in items}):
        net = sum((value for item, value in items if item.due == due), Fraction(0))
        daily = sum((value for item, value in items if item.due == due and item.daily_delivery), Fraction(0))
        movable = min(net, daily, key=abs) if net * daily > 0 else Fraction(0)
        left.append(net - movable)
        if movable:
            begun = max(periods, default=due)
            start = begun if due - begun < _DELIVERY_PERIOD_DAYS else due
            periods[start] = periods.get(start, Fraction(0)) + movable
    return [*left, *periods.values()]


def _ladder(rules: CommodityRules, name: str, items: Valued, band_ends: Sequence[int]) -> Iterator[Step]:
    def step(base: Fraction, pct: Percent, clause: int, what: Phrase, band: int) -> Iterator[Step]:
        if base:
            yield Step(
                rules.row,
                base,
                pct,
                f"{rules.ladder_paragraph}({clause})",
                Phrase("{name}, band {band}: {what}", name=name, band=band + 1, what=what),
            )

    bands: list[Valued] = [[] for _ in range(len(band_ends) + 1)]
    for item, value in items:
        bands[sum(item.due > end for end in band_ends)].append((item, value))
    open_positions = []
    for band, values in enumerate(map(_netted_free, bands)):
        long, short = (
            sum((sign * value for value in values if sign * value > 0), Fraction(0)) for sign in (1, -1)
        )
        yield from step(min(long, short), rules.matched_pct, 2, Phrase("matched within the band"), band)
        open_positions.append(long - short)

    carried = Fraction(0)
    for band, own in enumerate(open_positions):
        if carried * own < 0:
            yield from step(
                min(abs(carried), abs(own)), rules.matched_pct, 3, Phrase("matched with earlier bands"), band
            )
        carried += own
        if any(carried * later < 0 for later in open_positions[band + 1 :]):
            yield from step(abs(carried), rules.carry_pct, 3, Phrase("carried to the next band"), band)
        else:
            yield from step(abs(carried), rules.net_pct, 3, Phrase("left open"), band)
            carried = Fraction(0)


def commodity_steps(day: Day, totals: Totals, rules: CommodityRules) -> Iterator[Step]:
    items = [
        (item, day.market.in_euros(cents, currency)) for item, currency, cents in totals.of(CommodityItem)
    ]
    stocks = sum((value for item, value in items if item.is_small_stock), Fraction(0))
    if 0 < stocks <= rules.stock_limit:
        yield Step(
            rules.row,
            stocks,
            0,
            rules.stocks_paragraph,
            Phrase("small stocks of silver and platinum are left out"),
        )
        items = [(item, value) for item, value in items if not item.is_small_stock]
    by_instrument: defaultdict[str, Valued] = defaultdict(list)
    for item, value in items:
        by_instrument[item.instrument].append((item, value))
    for name, held in sorted(by_instrument.items()):
        if day.options.commodity_method is CommodityMethod.LADDER:
            yield from _ladder(
                rules, name, held, months_later(day.ordinal, np.array(rules.band_months)).tolist()
            )
        else:
            yield from _simplified(rules, name, held)
