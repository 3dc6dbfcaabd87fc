"""The liquidity ratio on the coming days.

An instalment or rent leaves the bands on its date, while no balance moves without an event. That alone would
clear a debt for free and lose a rent. So each day is also calculated with those payments kept in band 1,
which gives the same surplus as booking them on a bank account.
"""

import datetime as dt
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Self

from core.answers.outlook.ahead import ahead
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Totals
from core.engine.result import Finding, Status, Value
from core.law.liqv.measure import LIQUIDITY
from core.law.liqv.result import LiquidityResult

_ASSUMPTIONS = [
    Phrase(
        "Balances stand still, and an instalment or rent drops out on its date. This is what the monitor "
        "will show if no event comes."
    ),
    Phrase(
        "In the second calculation, the instalments and rents that fall due meanwhile are paid in full and "
        "on time, in both directions."
    ),
    Phrase(
        "A claim or debt that matures stays in band 1. Nothing is renewed, and no payment counts that is "
        "not in the book, such as wages or repairs."
    ),
]


class LiquidityDay(Value):
    date: dt.date
    status: Status
    ratio: Decimal | None
    shortfall: Decimal
    shortfall_if_paid: Decimal


class FirstShortfall(Value):
    date: dt.date
    shortfall: Decimal


class LiquidityForecast(Value):
    days: list[LiquidityDay]
    """Calendar days, since a month may end on any."""
    through: dt.date
    first_breach: FirstShortfall | None
    first_breach_if_paid: FirstShortfall | None
    verdict: Phrase
    assumptions: list[Phrase]
    gaps: list[Finding]
    """Today's."""

    def with_gaps(self, gaps: Sequence[Finding]) -> Self:
        """With inputs that are known to be missing from outside the book."""
        if not gaps:
            return self
        days = [
            day if day.status is Status.BREACH else day.model_copy(update={"status": Status.INCOMPLETE})
            for day in self.days
        ]
        verdict = self.verdict if _lack_inputs(self.days) else self.verdict + _PROVISIONAL
        return self.model_copy(update={"days": days, "verdict": verdict, "gaps": [*gaps, *self.gaps]})


_PROVISIONAL = Phrase(" Inputs are missing or become too old, so this is provisional.")


def _lack_inputs(days: Iterable[LiquidityDay]) -> bool:
    return any(day.status is Status.INCOMPLETE for day in days)


def _first(shortfalls: Iterable[tuple[dt.date, Decimal]]) -> FirstShortfall | None:
    return next((FirstShortfall(date=date, shortfall=amount) for date, amount in shortfalls if amount), None)


def _verdict(
    now: LiquidityResult, still: FirstShortfall | None, paid: FirstShortfall | None, through: dt.date
) -> Phrase:
    if now.shortfall:
        return Phrase("Liquidity is already EUR {shortfall:,.2f} short.", shortfall=now.shortfall)
    if not (still or paid):
        return Phrase("No shortfall of liquidity shows through {through}.", through=through)
    if still and still == paid:
        return Phrase(
            "Liquidity first falls short on {date}, by EUR {shortfall:,.2f}.",
            date=still.date,
            shortfall=still.shortfall,
        )

    def outcome(first: FirstShortfall | None) -> Phrase:
        if first is None:
            return Phrase("no shortfall through {through}", through=through)
        return Phrase("EUR {shortfall:,.2f} short on {date}", shortfall=first.shortfall, date=first.date)

    return Phrase(
        "Liquidity depends on the instalments and rents that fall due meanwhile. With balances as they "
        "stand: {still}. If those are paid: {paid}.",
        still=outcome(still),
        paid=outcome(paid),
    )


def liquidity_forecast(today: Day, totals: Totals, through: dt.date) -> LiquidityForecast:
    dates = [today.date + dt.timedelta(days) for days in range(1, (through - today.date).days + 1)]
    standing = ahead(LIQUIDITY, today, totals, dates)
    paying = ahead(LIQUIDITY.unpaid_since(today.date), today, totals, dates)
    days = [
        LiquidityDay(
            date=day.date,
            status=still.status,
            ratio=still.ratio,
            shortfall=still.shortfall,
            shortfall_if_paid=paid.shortfall,
        )
        for (day, still, _), (_, paid, _) in zip(standing, paying, strict=True)
    ]
    now = LIQUIDITY.result(today, totals)
    first = _first((day.date, day.shortfall) for day in days)
    first_if_paid = _first((day.date, day.shortfall_if_paid) for day in days)
    verdict = _verdict(now, first, first_if_paid, through)
    return LiquidityForecast(
        days=days,
        through=through,
        first_breach=first,
        first_breach_if_paid=first_if_paid,
        verdict=verdict + _PROVISIONAL if _lack_inputs(days) else verdict,
        assumptions=_ASSUMPTIONS,
        gaps=now.gaps,
    )
