"""KWG § 10(6a) no. 4, § 14(1) no. 3: an overdue free delivery of the trading book is deducted.

The KWG knows neither the day of grace across a border nor the exemption of a central counterparty.
"""

from collections.abc import Iterator

import numpy as np

from core.basics.exact import Mask
from core.basics.language import Phrase
from core.engine.choice import by_value
from core.engine.day import Day
from core.engine.lines import Lines
from core.engine.treatments import Charged
from core.law.common.credit.exposures import unknown_counterparties
from core.law.common.credit.free_deliveries import LATE_FROM, claim_value
from core.law.common.ledger.open_trades import SpotTrades
from core.law.solvv.form import Row
from core.law.solvv.trading_book import is_traded_spot


def is_deducted(day: Day, spot: SpotTrades) -> Mask:
    ahead = np.asarray(is_traded_spot(spot.rows) & (spot.performed_ahead > 0))
    return np.asarray(ahead & (spot.days_late(day) >= LATE_FROM)) if ahead.any() else ahead


def _deduction(days_late: int) -> Charged:
    reason = Phrase("free delivery, {days_late} business days late", days_late=days_late)
    return Charged(Row.DEDUCTED_FREE_DELIVERIES, 100, "§ 14(1) no. 3; KWG § 10(6a) no. 4", reason)


def deduction_lines(day: Day, trades: SpotTrades) -> Iterator[Lines]:
    """What we transferred, plus any cost of replacement."""
    rows = trades.rows
    market, priced = trades.market_value(day, trades.performed_ahead)
    value = claim_value(day, trades, np.ones(len(rows), np.bool_), market, priced)
    yield Lines(rows, by_value(trades.days_late(day), int).map(_deduction), value.cents, value.currency)
    yield from trades.needing_market_value(day, market.currency)
    yield from unknown_counterparties(rows, rows.follow("counterparty"))
