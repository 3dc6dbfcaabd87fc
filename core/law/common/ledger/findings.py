"""Where signs, contra positions and lists do not fit the ledger."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from core.basics.exact import from_cents
from core.basics.language import Phrase
from core.book.rows import Rows, among
from core.engine.day import Day
from core.engine.lines import Doubt, Gap, Lines, noted, noted_by_id
from core.events.iso_codes import CURRENCIES
from core.events.vocabulary import COUNTED_IN_UNITS
from core.law.common.ledger.contra import Corrections, corrections, is_negative_asset
from core.law.common.ledger.details import detailed, in_a_circle, named_accounts


def _money(cents: int, rows: Rows, place: int) -> Phrase:
    return Phrase(
        "{currency} {amount:,f}", currency=CURRENCIES[rows.currency[place]], amount=from_cents(int(cents))
    )


def negative_assets(rows: Rows) -> Iterator[Lines]:
    def message(id: str) -> Phrase:
        advice = Phrase("Check its sign; if it lowers other positions, as depreciation does, state contra.")
        return Phrase("Position {id} is negative and counts as 0. {advice}", id=id, advice=advice)

    return noted_by_id(rows.where(is_negative_asset(rows)), Gap, "negative_asset", message)


def _excessive_contra(positions: Rows, corrected: Corrections) -> Iterator[Lines]:
    rows = corrected.rows

    def gap(place: int) -> Gap:
        id, total = rows.id_at(place), _money(corrected.contra_total[place], rows, place)
        return Gap(
            f"position:{id}",
            Phrase(
                "With {id}, contra positions take {total} off the positions of their kind, currency "
                "and debtor, which hold only {to_lower} and count as 0.",
                id=id,
                total=total,
                to_lower=_money(corrected.to_lower[place], rows, place),
            ),
            "negative_asset",
        )

    excessive = rows.contra & (corrected.contra_total > corrected.to_lower)
    places = (excessive & np.isin(rows.index, positions.index)).nonzero()[0]
    return noted(rows.where(places), places, gap)


def _differences(day: Day, positions: Rows, corrected: Corrections | None) -> Iterator[Lines]:
    accounts = detailed(day, positions)
    rows = day.book.rows("position", np.array([*accounts], np.int64))

    def doubt(place: int) -> Doubt | None:
        row, id = int(rows.index[place]), rows.id_at(place)
        account, lowered = accounts[row], 0
        if account.listed == account.booked:
            return None
        if corrected and len(peer := (corrected.rows.index == row).nonzero()[0]):
            lowered = corrected.lowered_by[peer[0]]
            all_in_lists = corrected.in_lists[peer[0]] == corrected.contra_total[peer[0]]
            if all_in_lists and account.listed == account.booked - lowered:
                return None
        outcome = Phrase("The list counts.")
        if (rest := account.counted - lowered) > 0:
            outcome = Phrase(
                "The list is older than the balance, so {rest} counts beside it.",
                rest=_money(rest, rows, place),
            )
        return Doubt(
            f"position:{id}",
            Phrase(
                "Position {id} has a balance of {booked}, but the list that details it adds up to "
                "{listed}. {outcome}",
                id=id,
                booked=_money(account.booked, rows, place),
                listed=_money(account.listed, rows, place),
                outcome=outcome,
            ),
            "detail_difference",
        )

    return noted(rows, np.arange(len(rows)), doubt)


def _not_replaced(cause: Phrase, id: str) -> Phrase:
    return Phrase("A list details position {id}, {cause}.", id=id, cause=cause)


def ledger_findings(day: Day, positions: Rows) -> Iterator[Lines]:
    if corrected := corrections(day, positions):
        yield from _excessive_contra(positions, corrected)
    if not len(accounts := named_accounts(day, positions)):
        return
    yield from _differences(day, accounts, corrected)
    for which, code, cause in (
        (
            ~accounts.live,
            "detail_unknown",
            Phrase("which is not known; under another id it would count twice"),
        ),
        (
            in_a_circle(day, accounts),
            "detail_circle",
            Phrase("which details that list in turn; both count in full"),
        ),
        (
            among(accounts.kind, COUNTED_IN_UNITS),
            "detail_ignored",
            Phrase("which counts by quantity; both count"),
        ),
    ):
        yield from noted_by_id(accounts.where(which), Doubt, code, partial(_not_replaced, cause))
