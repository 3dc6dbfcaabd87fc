"""§ 299(1) no. 2, (4): opposite legs of derivatives that largely correspond form one net position."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from operator import itemgetter

from core.basics.dates import months_later
from core.basics.exact import SCALE
from core.engine.treatments import Item
from core.law.solvv.trading.slots import Slot

COUPONS_APART = 15 * SCALE // 100  # § 299(4) no. 2
DAYS_APART = (0, 7, 30)  # table 22: below a month, up to a year, longer


@dataclass(frozen=True)
class LegItem(Item):
    slot: Slot
    trade: str
    category: str
    """Empty for what § 299(1) no. 2 does not list."""
    nominal: int
    reference_rate: str
    coupon_pct: int
    due: int


Leg = tuple[LegItem, int]


def _pairs(legs: list[Leg], in_a_month: int, in_a_year: int) -> Iterator[list[Leg]]:
    """From the earliest on, each long leg takes the earliest short one that fits. The rest stay alone."""

    def fits(one: LegItem, other: LegItem) -> bool:
        earlier = min(one.due, other.due)
        days = DAYS_APART[(earlier >= in_a_month) + (earlier > in_a_year)]
        return abs(one.due - other.due) <= days and abs(one.coupon_pct - other.coupon_pct) <= COUPONS_APART

    legs.sort(key=lambda leg: (leg[0].due, leg[0].coupon_pct, leg[0].trade))
    shorts = [(leg[0].due, leg) for leg in legs if leg[1] < 0]
    for long in (leg for leg in legs if leg[1] >= 0):
        first = bisect_left(shorts, long[0].due - DAYS_APART[-1], key=itemgetter(0))
        end = bisect_right(shorts, long[0].due + DAYS_APART[-1], key=itemgetter(0))
        found = next((place for place in range(first, end) if fits(long[0], shorts[place][1][0])), None)
        yield [long] if found is None else [long, shorts.pop(found)[1]]
    yield from ([leg] for _, leg in shorts)


def net_legs(today: int, legs: Iterable[Leg]) -> Iterator[tuple[Slot, int, int]]:
    """Each net position with what was offset in it. A difference stays in the band of the larger leg."""
    alike: defaultdict[tuple[object, ...], list[Leg]] = defaultdict(list)
    for item, value in legs:
        if item.category:
            ladder = item.slot.currency, item.slot.by_duration
            alike[ladder, item.category, item.nominal, item.reference_rate].append((item, value))
        else:
            yield item.slot, value, 0
    in_a_month, in_a_year = (int(months_later(today, months)) for months in (1, 12))
    for group in alike.values():
        for pair in _pairs(group, in_a_month, in_a_year):
            (item, value), *other = sorted(pair, key=lambda leg: -abs(leg[1]))
            offset = other[0][1] if other else 0
            yield item.slot, value + offset, abs(offset)
