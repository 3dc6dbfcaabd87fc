"""What a claim's dates say about it, and where they say too little."""

import datetime as dt
from collections.abc import Iterator

import numpy as np

from core.basics.dates import NO_DATE, to_micros
from core.basics.exact import Array
from core.basics.language import Phrase
from core.book.columns import UNSAID, given
from core.book.rows import Rows, among
from core.engine.choice import by_value
from core.engine.day import Day
from core.engine.lines import Doubt, Gap, Lines, noted, noted_by_id
from core.engine.schedule import berlin_instant
from core.events.institution import MIDNIGHT
from core.events.vocabulary import CLAIMS, Kind
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.open_trades import SpotTrades

_LONGEST_SPOT_DAYS = 30  # our limit, not a figure of the law


def matured_places(day: Day, rows: Rows) -> Array:
    due = rows.maturity_date
    return np.flatnonzero((due != NO_DATE) & (due < day.ordinal))


def is_stated_after_maturity(matured: Rows) -> Array:
    """The ledger still had it on a later day, so it is known to be unpaid."""
    ends = by_value(
        matured.maturity_date, lambda due: to_micros(berlin_instant(dt.date.fromordinal(due), MIDNIGHT))
    )
    return np.asarray(matured.at >= ends.array(int, np.int64))


def matured_claims(positions: Positions, past_due_after_days: int) -> Iterator[Lines]:
    """Such a claim is repaid, renewed or overdue, and each of the three weighs differently."""
    day = positions.day
    if not len(due := positions.where(matured_places(day, positions.rows))):
        return
    unknown = among(due.rows.kind, CLAIMS) & (due.balance > 0) & ~is_stated_after_maturity(due.rows)
    rows = due.rows.where(unknown)

    def finding(place: int) -> Gap | Doubt:
        id, maturity = rows.id_at(place), int(rows.maturity_date[place])
        message = Phrase(
            "Position {id} matured on {date} and has no later figure. State whether it was repaid, "
            "renewed or is still owed.",
            id=id,
            date=dt.date.fromordinal(maturity),
        )
        kind = Gap if day.ordinal - maturity > past_due_after_days else Doubt
        return kind(f"position:{id}", message, "matured")

    yield from noted(rows, np.arange(len(rows)), finding)


def unknown_terms(positions: Positions) -> Iterator[Lines]:
    def message(id: str) -> Phrase:
        return Phrase(
            "Deposit {id} has a start date and no term, and counts as payable on demand. "
            "State maturity_date, notice_days or on_demand.",
            id=id,
        )

    deposits = positions.where(positions.of_kind(Kind.DEPOSIT))
    rows = deposits.rows
    silent = (rows.maturity_date == NO_DATE) & ~given(rows.notice_days) & (rows.on_demand == UNSAID)
    return noted_by_id(
        rows.where(silent & (rows.start_date != NO_DATE) & (deposits.balance > 0)),
        Doubt,
        "term_unknown",
        message,
    )


def forwards_as_spot(day: Day, spot: SpotTrades) -> Iterator[Lines]:
    """A forward needs capital from its trade date, a spot trade only once it is late."""

    def message(id: str) -> Phrase:
        return Phrase(
            "Trade {id} is due more than {days} days after its trade date, so it is a forward, and its risk "
            "is left out. State it as a derivative of form forward, a purchase with its underlying.",
            id=id,
            days=_LONGEST_SPOT_DAYS,
        )

    rows = spot.rows
    due = rows.settlement_date
    forward = (due - rows.trade_date > _LONGEST_SPOT_DAYS) & (due > day.ordinal)
    still_open = (spot.open_asset > 0) | (spot.open_cash > 0)
    return noted_by_id(
        rows.where(forward & still_open & ~rows.settlement_date_unknown), Gap, "forward_as_spot", message
    )
