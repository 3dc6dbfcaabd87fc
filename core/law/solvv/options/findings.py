"""Findings about the figures that the bank states for its options: missing ones and old ones."""

from collections.abc import Iterator

import numpy as np

from core.basics.dates import BERLIN, from_micros
from core.basics.exact import Array
from core.basics.language import Phrase, cited
from core.book.columns import given
from core.book.rows import Rows
from core.engine.choice import by_value
from core.engine.day import Day
from core.engine.lines import Doubt, Gap, Lines, noted_by_id
from core.engine.market import STALE_AFTER_BUSINESS_DAYS
from core.law.solvv.naming import titled

_HOUR = 3600 * 10**6


def stated_at(trades: Rows, column: str) -> Array:
    """The time of the event that a derivative's figure comes from."""
    valuation = trades.beside("valuation")
    return np.where(
        valuation.live & given(getattr(valuation, column)), np.maximum(valuation.at, trades.at), trades.at
    )


def lacking(rows: Rows, what: Phrase, paragraph: str) -> Iterator[Lines]:
    def message(name: str) -> Phrase:
        return Phrase(
            "{named} needs {what} for {paragraph}, and is left out of that amount.",
            named=titled(rows.table.name, name),
            what=what,
            paragraph=cited(paragraph),
        )

    return noted_by_id(rows, Gap, "option_input_missing", message)


def stale(day: Day, rows: Rows, at: Array, what: Phrase) -> Iterator[Lines]:
    """A warning, as for an old price."""
    if not len(rows):
        return
    dates = by_value(at // _HOUR, lambda hour: from_micros(hour * _HOUR).astimezone(BERLIN).toordinal())
    old = day.business_days_after(dates.array(int, np.int64)) > STALE_AFTER_BUSINESS_DAYS
    table = Phrase("trade") if rows.table.name == "trade" else Phrase("position")
    age = Phrase(
        "more than {stale_after_business_days} business days old",
        stale_after_business_days=STALE_AFTER_BUSINESS_DAYS,
    )
    yield from noted_by_id(
        rows.where(old),
        Doubt,
        "stale_option_figures",
        lambda name: Phrase(
            "The {what} of {table} {name} are {age}.", what=what, table=table, name=name, age=age
        ),
    )
