"""The rows whose lines can change with no event, as the days pass."""

import datetime as dt

import numpy as np

from core.basics.dates import NO_DATE, months_later
from core.book.index import distinct
from core.book.rows import among
from core.engine.day import Day, Scope, whole_book
from core.events.reference import FxRates, Price
from core.events.vocabulary import COUNTED_IN_UNITS
from core.law.common.credit.countries import same_states
from core.law.common.credit.debtor_weights import SHORT_TERM_MONTHS
from core.law.common.credit.state_weights import ANY_EEA_CURRENCY
from core.law.common.dependants import with_corrected_peers


def ageing(day: Day, last: dt.date) -> Scope:
    records, scope = day.book.records, whole_book(day.book)
    quoted = [event.date for event in records.every(FxRates).values()]
    quoted += [event.date for event in records.every(Price).values()]
    quoted_ahead = any(date > day.date for date in quoted)
    relief_ends = ANY_EEA_CURRENCY.on(day.date) != ANY_EEA_CURRENCY.on(last)
    if quoted_ahead or relief_ends or not same_states(day.date, last):
        return scope
    rows = day.book.rows("position")
    short_now, short_then = months_later(np.array([day.ordinal, last.toordinal()]), SHORT_TERM_MONTHS)
    due = rows.maturity_date
    shortening, matured = (due > short_now) & (due <= short_then), (due != NO_DATE) & (due < last.toordinal())
    changing = among(rows.kind, COUNTED_IN_UNITS) | shortening | matured
    places = [np.flatnonzero(changing), *map(rows.stating, ("past_due_since", "fund", "basket"))]
    return {
        **scope,
        "position": with_corrected_peers(day, rows.where(distinct(np.concatenate(places)))).index,
    }
