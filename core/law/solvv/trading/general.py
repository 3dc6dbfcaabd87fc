"""§§ 299(3), 300: the general risk of interest net positions, in a ladder for each currency and method."""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.choice import Choice, by_value
from core.engine.day import Day
from core.engine.lines import Lines
from core.engine.treatments import Item, Step
from core.events.iso_codes import CURRENCIES
from core.law.solvv.form import Row
from core.law.solvv.trading.amounts import Amounts
from core.law.solvv.trading.grouping import by_terms, named
from core.law.solvv.trading.holdings import Holdings
from core.law.solvv.trading.ladder import ladder_steps
from core.law.solvv.trading.offsetting import LegItem, net_legs
from core.law.solvv.trading.slots import Interest, Slot


class Debt(NamedTuple):
    """§ 299(3): amounts net only if all of this agrees."""

    instrument: str
    issuer: str
    currency: str
    maturity: int
    coupon_pct: int | None = None
    subordinated: bool = False


@dataclass(frozen=True)
class DebtItem(Item):
    slot: Slot
    debt: Debt


def debts(day: Day, securities: Rows) -> Choice[Debt]:
    # Each member of a group has its own id for an issuer.
    issuers = securities.counterparty * (not day.book.members)
    return by_terms(
        Debt,
        named(day, "instrument", securities.instrument),
        named(day, "counterparty", issuers),
        by_value(securities.currency, CURRENCIES.__getitem__),
        securities.maturity_date,
        securities.coupon_pct,
        securities.subordinated,
    )


def general_lines(holdings: Holdings) -> Iterator[Lines]:
    def item(slot: Slot, debt: Debt, how: Phrase) -> DebtItem:
        reason = f"{debt.instrument}, " + how + ": " + slot.reason
        return DebtItem(Row.INTEREST_GENERAL, slot.paragraph, reason, slot, debt)

    day, security = holdings.day, holdings.security
    interest = Interest.of_debts(day, security)
    yield holdings.lines(by_terms(item, interest.slots(), debts(day, security), holdings.how))
    yield from interest.findings(holdings.rows)


def general_steps(day: Day, amounts: Amounts) -> Iterator[Step]:
    securities = amounts.of(DebtItem)
    legs = list(net_legs(day.ordinal, amounts.of(LegItem)))
    slots = [*(item.slot for item, _ in securities), *(slot for slot, _, _ in legs)]
    one_pct = math.lcm(*{slot.weight_pct.denominator for slot in slots})

    def weighted(slot: Slot, value: int) -> int:
        dividend, divisor = slot.weight_pct.as_integer_ratio()
        return value * dividend * (one_pct // divisor)

    nets: defaultdict[tuple[Debt, bool, int], int] = defaultdict(int)
    for item, value in securities:
        nets[item.debt, item.slot.by_duration, item.slot.band] += weighted(item.slot, value)
    ladders: defaultdict[tuple[str, bool], list[tuple[int, int]]] = defaultdict(list)
    for (debt, by_duration, band), net in nets.items():
        ladders[debt.currency, by_duration].append((band, net))
    for slot, value, _ in legs:
        ladders[slot.currency, slot.by_duration].append((slot.band, weighted(slot, value)))
    if offset := amounts.cents(sum(offset for _, _, offset in legs)):
        yield Step(Row.INTEREST_GENERAL, offset, 0, "§ 299(4)", Phrase("legs offset by corresponding ones"))
    for ladder in sorted(ladders):
        yield from ladder_steps(*ladder, ladders[ladder], amounts.one_cent * one_pct * 100)
