"""From rulings to lines: each amount in its cell of LV 1, with weight, paragraph and reason."""

import datetime as dt
from collections.abc import Iterator
from fractions import Fraction
from functools import cache, partial
from typing import NamedTuple

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import Array
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows
from core.engine.choice import by_value
from core.engine.day import Day
from core.engine.lines import Gap, Lines, noted_by_id
from core.engine.treatments import Charged
from core.events.iso_codes import EUR
from core.law.common.ledger.balances import Positions
from core.law.liqv.bands import NEVER_DUE, band_of, or_never, payments
from core.law.liqv.form import BANDS, ROWS, cell
from core.law.liqv.positions import rulings
from core.law.liqv.rulings import BOOK_VALUE, Counts, Due, Missing

_TIMING = {
    Due.AS_A_CLAIM: ("§ 7 nos. 1 and 2", Phrase("by its maturity, or else its notice")),
    Due.AS_A_DEBT: ("§ 7 no. 2", Phrase("by its notice, or its maturity if that is earlier")),
    Due.AT_MATURITY: ("§ 7 no. 1", Phrase("by its maturity")),
    Due.BY_INSTALMENTS: ("§ 7 no. 3", Phrase("the payments that fall due in this band")),
    Due.AT_END_OF_REPO: ("§ 7 nos. 4 and 6", Phrase("by the end of the transaction")),
    Due.AFTER_REPO_AT_MATURITY: ("§ 7 no. 5", Phrase("by the maturity of the securities")),
}


class _Placed(NamedTuple):
    """Amounts of some of the rows, each in a band."""

    places: Array
    bands: Array
    cents: Array


@cache
def _treatment(row: str, counts: Counts, band: int) -> Charged:
    form_row, (paragraph, timing) = ROWS[row], _TIMING.get(counts.due, ("", counts.basis.reason))
    said = {Due.AT_ONCE: [counts.basis.reason], Due.BY_INSTALMENTS: [timing]}
    reason = Phrase.joined(", ", [form_row.label, *said.get(counts.due, [counts.basis.reason, timing])])
    paragraphs = ", ".join(filter(None, [f"LiqV {form_row.paragraph}", paragraph]))
    return Charged(cell(row, band), form_row.pct or 0, paragraphs, reason)


def _due_dates(day: Day, rows: Rows, due: Due) -> Array:
    if due is Due.AT_END_OF_REPO:
        return rows.repo_end_date
    maturity = or_never(rows.maturity_date)
    if due is Due.AFTER_REPO_AT_MATURITY:
        return np.asarray(np.maximum(rows.repo_end_date, maturity))
    if due is Due.AT_MATURITY:
        return maturity
    after_notice = np.where(given(rows.notice_days), day.ordinal + rows.notice_days, NEVER_DUE)
    if due is Due.AS_A_DEBT:
        return np.asarray(np.minimum(maturity, after_notice))
    return np.where(rows.maturity_date == NO_DATE, after_notice, maturity)


def _in_bands(amounts: Array) -> _Placed:
    """From a line of amounts for each band."""
    bands, places = amounts.nonzero()
    return _Placed(places, bands + 1, amounts[bands, places])


def _instalments(day: Day, rows: Rows, after: dt.date) -> _Placed:
    counts = payments(
        day.date, after, rows.instalment_next_date, rows.instalment_every_months, rows.maturity_date
    )
    amounts = counts * rows.instalment_amount
    if len(final := rows.stating("final_amount")):
        bands = band_of(day.date, rows.maturity_date[final])
        within = bands <= len(BANDS)
        amounts[bands[within] - 1, final[within]] += rows.final_amount[final[within]]
    return _in_bands(amounts)


def _placed(positions: Positions, counts: Counts, after: dt.date) -> _Placed:
    day, rows = positions.day, positions.rows
    if counts.due is Due.BY_INSTALMENTS:
        return _instalments(day, rows, after)
    cents = counts.basis.cents(positions)
    if counts.due is Due.AT_ONCE:
        bands = np.full(len(rows), ROWS[counts.row].bands[0])
    else:
        bands = band_of(day.date, _due_dates(day, rows, counts.due))
    places = np.flatnonzero((bands <= len(BANDS)) & (cents != 0))
    return _Placed(places, bands[places], cents[places])


def _allowance_lines(day: Day, lines: Lines, bands: Array, row: str) -> Iterator[Lines]:
    """§ 6(2): each amount that counts bears its share of the allowances."""
    if not len(places := lines.rows.stating("before_allowances")) or not (
        allowances := day.options.allowances
    ):
        return
    pct = -Fraction(allowances.amount) / Fraction(allowances.assets) * (ROWS[row].pct or 0)
    reason = Phrase("its share of the allowances that are not taken off single assets")
    taken_from = bands[places] if allowances.method == "all_bands" else np.ones(len(places), np.int64)
    treatments = by_value(taken_from, lambda band: Charged(cell(row, band), pct, "LiqV § 6(2)", reason))
    yield Lines(lines.rows.where(places), treatments, lines.cents[places], lines.currency[places])


def _counted(positions: Positions, counts: Counts, after: dt.date) -> Iterator[Lines]:
    placed = _placed(positions, counts, after)
    if not len(placed.places):
        return
    rows = positions.rows.where(placed.places)
    for row in filter(None, (counts.row, ROWS[counts.row].within)):
        treatments = by_value(placed.bands, int).map(partial(_treatment, row, counts))
        lines = Lines(rows, treatments, placed.cents, rows.currency)
        yield lines
        if counts.basis is BOOK_VALUE:
            yield from _allowance_lines(positions.day, lines, placed.bands, row)


def position_lines(positions: Positions, after: dt.date) -> Iterator[Lines]:
    """Instalments count if they are due later than `after`."""
    for some, ruled in rulings(positions):
        for code, ruling in enumerate(ruled.options):
            if isinstance(ruling, Counts):
                theirs = some.where(ruled.codes == code)
                for counts in (ruling, *ruling.also):
                    yield from _counted(theirs, counts, after)
            elif isinstance(ruling, Missing):
                owing = (some.balance != 0) | some.rows.instalment
                lacking = some.rows.where((ruled.codes == code) & owing)
                yield from noted_by_id(lacking, Gap, ruling.code, ruling.message)


def _rent(band: int) -> Charged:
    return Charged(cell("100", band), 100, "KWG § 51b(1)", Phrase("the rents that fall due in this band"))


def rent_lines(day: Day, rents: Rows, after: dt.date) -> Iterator[Lines]:
    if len(rents := rents.where(rents.live)):
        placed = _in_bands(payments(day.date, after, rents.next_date, 1, rents.end_date) * rents.amount)
        if len(placed.places):
            in_euros = np.full(len(placed.places), EUR, np.int16)
            yield Lines(rents.where(placed.places), by_value(placed.bands, _rent), placed.cents, in_euros)
