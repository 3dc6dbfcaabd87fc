"""What a change does to the totals, from the rows that it touches alone."""

from typing import Any

import numpy as np

from core.book.book import Change
from core.book.index import distinct
from core.engine.day import Day
from core.engine.lines import Totals
from core.engine.measure import Summed
from core.law.common.ledger.booked_balances import carry_net_movements, net_movements_without

Kept = dict[Summed[Any], Totals]


def touches_everything(change: Change) -> bool:
    return bool(change.ids("entity"))


def carry(kept: Kept, day: Day, change: Change) -> None:
    """Adds the lines of the touched rows after a change, less those before it. The change is in the book."""
    scopes = {measure: measure.dependants(day, change) for measure in kept}
    day.book.swap(change)
    try:
        earlier = day.with_book(day.book)
        for measure, totals in kept.items():
            before, after = measure.dependants(earlier, change), scopes[measure]
            scopes[measure] = {name: distinct(np.concatenate([before[name], after[name]])) for name in after}
            counted = {name: change.known_before(name, rows) for name, rows in scopes[measure].items()}
            if any(map(len, counted.values())):
                totals.merge(Totals(measure.lines(earlier, counted)), sign=-1)
        untouched = net_movements_without(earlier, change)
    finally:
        day.book.swap(change)
    # The book holds these figures, so they move once for all measures.
    carry_net_movements(day, change, untouched)
    for measure, totals in kept.items():
        totals.merge(Totals(measure.lines(day, scopes[measure])))
