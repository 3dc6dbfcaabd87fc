"""§§ 11, 14(2), 36 no. 4: we have performed, and the counterparty has not.

A bare § is the WuSolvV. The SolvV has the same in §§ 14, 24.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from core.basics.dates import ONE_DAY, to_micros
from core.basics.exact import Mask
from core.basics.language import Phrase
from core.engine.choice import by_value, decide
from core.engine.day import Day
from core.engine.lines import Lines
from core.engine.treatments import Weight, Weighted
from core.events.vocabulary import Sector
from core.law.common.credit.credit_rules import FULL_WEIGHT_PCT, CreditRules
from core.law.common.credit.exposures import Exposures, unknown_counterparties
from core.law.common.ledger.open_trades import Amounts, SpotTrades

# In business days
_CROSS_BORDER_DAYS = 1  # § 11(1) no. 2; SolvV § 14(1) no. 2
LATE_FROM = 5  # § 14(2); SolvV § 24 sentence 4


def is_free_delivery(day: Day, trades: SpotTrades) -> Mask:
    """§ 11(1): across a border, only once more than one business day has passed since we performed."""
    ahead = np.asarray(trades.performed_ahead > 0)
    if not (ahead & trades.rows.cross_border).any():
        return ahead
    last_day_that_counts = day.calendar.shifted(day.date, -_CROSS_BORDER_DAYS) - ONE_DAY
    long_enough = trades.first_performed_at < to_micros(day.schedule.cutoff(last_day_that_counts))
    return np.asarray(ahead & (long_enough | ~trades.rows.cross_border))


def claim_value(day: Day, trades: SpotTrades, late: Mask, market: Amounts, priced: Mask) -> Amounts:
    """§ 36 no. 4: the value of our claim; when late, what we transferred plus any cost of replacement."""
    agreed = trades.agreed_value(trades.performed_ahead)
    comparable = day.market.comparable
    market_is_higher = comparable(market.cents, market.currency) > comparable(agreed.cents, agreed.currency)
    at_market = priced & np.where(late, market_is_higher, trades.bought)
    return Amounts(
        np.where(at_market, market.cents, agreed.cents).clip(min=0),
        np.where(at_market, market.currency, agreed.currency),
    )


def _late_paragraph(rules: CreditRules) -> str:
    return rules.cite("§ 14(2)", solvv="§ 24 sentence 4")


def _weight(rules: CreditRules, of_counterparty: Weight, days_late: int) -> Weight:
    """§ 14(2)."""
    if days_late < LATE_FROM:
        return of_counterparty.within(
            of_counterparty.row, rules.cite("§ 11", solvv="§ 14"), Phrase("free delivery")
        )
    reason = Phrase("free delivery, {days_late} business days late", days_late=days_late)
    return Weight(of_counterparty.row, FULL_WEIGHT_PCT, _late_paragraph(rules), reason)


def free_delivery_lines(rules: CreditRules, day: Day, spot: SpotTrades) -> Iterator[Lines]:
    trades = spot.where(is_free_delivery(day, spot))
    if not len(trades):
        return
    rows, counterparty = trades.rows, trades.rows.follow("counterparty")
    days_late = trades.days_late(day)
    late = days_late >= LATE_FROM
    market, priced = trades.market_value(day, trades.performed_ahead)
    base = claim_value(day, trades, late, market, priced)
    cleared = counterparty.sector == Sector.CENTRAL_COUNTERPARTY.code
    weights = rules.risk_weights(Exposures.of_trades(day, rows, rows.settlement_date))
    factors = decide(rows, (cleared, rules.cleared), otherwise=rules.in_full)
    treatment = weights.combine(by_value(days_late, int), partial(_weight, rules)).combine(factors, Weighted)
    yield Lines(rows, treatment, base.cents, base.currency)
    valued = (trades.bought | late) & ~cleared
    yield from trades.where(valued).needing_market_value(day, market.currency[valued])
    yield from unknown_counterparties(rows, counterparty)
