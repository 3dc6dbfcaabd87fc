"""§§ 12, 15: neither side has performed, and the price has moved our way.

A bare § is the WuSolvV. The SolvV has the same in §§ 15, 16.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from core.basics.language import Phrase
from core.engine.choice import by_value
from core.engine.day import Day
from core.engine.lines import Lines, left_out_of
from core.engine.treatments import Charged
from core.law.common.credit.credit_rules import CreditRules
from core.law.common.ledger.open_trades import SpotTrades

SETTLEMENT_RISK_PCT = {5: 8, 16: 50, 31: 75, 46: 100}  # § 15(2); SolvV § 16: from that business day on


def settlement_charge(rules: CreditRules, days_late: int) -> Charged:
    """§ 15(2): the share of the price difference to hold, by business days past the agreed date."""
    number, pct = [
        (n, pct) for n, (first, pct) in enumerate(SETTLEMENT_RISK_PCT.items(), 1) if first <= days_late
    ][-1]
    return Charged(
        rules.rows.settlement_risk,
        pct,
        rules.cite("§ 15(2)", solvv="§ 16") + f" no. {number}",
        Phrase("unsettled, {days_late} business days late", days_late=days_late),
    )


def settlement_risk_lines(rules: CreditRules, day: Day, spot: SpotTrades) -> Iterator[Lines]:
    days_late = spot.days_late(day)
    overdue = (days_late >= min(SETTLEMENT_RISK_PCT)) & (spot.open_on_both_legs > 0)
    if not overdue.any():
        return
    trades, rates = spot.where(overdue), day.market
    market, priced = trades.market_value(day, trades.open_on_both_legs)
    agreed = trades.agreed_value(trades.open_on_both_legs)
    yield from left_out_of(trades.needing_market_value(day, market.currency), rules.rows.settlement_risk)

    sign = np.where(trades.bought, 1, -1)
    difference = rates.comparable(market.cents, market.currency) - rates.comparable(
        agreed.cents, agreed.currency
    )
    known = priced & rates.has_rate(market.currency) & rates.has_rate(agreed.currency)
    in_our_favour = known & (difference * sign > 0)
    charges = by_value(days_late[overdue], partial(settlement_charge, rules))
    # Across two currencies the difference stays two lines, so that conversion is not rounded.
    alike = market.currency == agreed.currency
    for which, cents, currency in (
        (alike, market.cents - agreed.cents, agreed.currency),
        (~alike, market.cents, market.currency),
        (~alike, -agreed.cents, agreed.currency),
    ):
        if (chosen := in_our_favour & which).any():
            yield Lines(
                trades.rows.where(chosen), charges.where(chosen), (cents * sign)[chosen], currency[chosen]
            )
