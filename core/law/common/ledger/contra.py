"""A contra position lowers its peers: the other positions of its kind, currency and debtor."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.basics.exact import Array, Mask, sum_by
from core.book.index import distinct
from core.book.rows import Rows, among
from core.engine.day import Day
from core.engine.measure import Alike
from core.events.vocabulary import COUNTED_IN_UNITS, Kind
from core.law.common.ledger.booked_balances import booked_balances
from core.law.common.ledger.details import detailed

_MAY_BE_NEGATIVE = {Kind.DEPOSIT, Kind.RECEIVABLE, Kind.OTHER_MARKET, Kind.GUARANTEE_RECEIVED}


def is_negative_asset(rows: Rows) -> Mask:
    """Negative with no reason. An overdraft, a debtor in credit and goods sold short have one."""
    negative: Mask = (rows.amount < 0) & rows.live
    if negative.any():
        some = rows.where(negative)
        short = among(some.kind, COUNTED_IN_UNITS)
        short[short] = some.quantity[short] < 0
        negative[negative] = ~(some.contra | short | among(some.kind, _MAY_BE_NEGATIVE))
    return negative


def peer_keys(rows: Rows) -> Array:
    """The same number for the same debtor, kind and currency."""
    return np.asarray(
        (rows.counterparty.astype(np.int64) << 24) | (rows.kind.astype(np.int64) << 16) | rows.currency
    )


def corrected_peers(day: Day, positions: Rows) -> Rows:
    """In order, all peers of those positions that are a contra position or have one."""
    book = day.book
    if not positions.table.uses("contra"):
        return book.rows("position", np.zeros(0, np.int64))
    contra = book.referring("position", "contra", [True])
    contra = contra.where(np.isin(peer_keys(contra), peer_keys(positions)))
    owed = contra.counterparty > 0
    near = [
        book.referring("position", "counterparty", distinct(contra.counterparty[owed])).index,
        book.referring("position", "kind", np.unique(contra.kind[~owed])).index,
    ]
    candidates = book.rows("position", distinct(np.concatenate(near)))
    return candidates.where(np.isin(peer_keys(candidates), peer_keys(contra)))


@dataclass(frozen=True)
class Corrections:
    """Whole sets of peers. Each array has a value for each row, in cents of its currency."""

    rows: Rows
    counted: Array
    lowered_by: Array
    contra_total: Array
    """Of the row's set."""
    to_lower: Array
    """What the row's set holds before any contra position."""
    in_lists: Array
    """How much of the set's contra total the lists of its detailed accounts have taken off already."""


def _ranks(day: Day, rows: Rows, balance: Array) -> Array:
    weights = day.rulings.weight_to_lower(day, rows, balance)
    ranks = {weight: rank for rank, weight in enumerate(sorted(set(weights.options)))}
    return weights.array(ranks.__getitem__, np.int64)


def _subsets(rows: Rows, sets: Array, columns: Sequence[str]) -> Array:
    traits = np.column_stack([sets, *(getattr(rows, column) for column in columns)])
    return np.unique(traits, axis=0, return_inverse=True)[1].ravel()


def _lowering(rows: Rows, sets: Array, ranks: Array, room: Array, total: Array) -> Array:
    """Lowest rank first, then the largest, then by event id, so that order of arrival plays no part."""
    order = np.argsort(rows.event_id, kind="stable")
    for key in (-room, ranks, sets):
        order = order[np.argsort(key[order], kind="stable")]
    ordered = room[order].astype(object)
    before = np.cumsum(ordered) - ordered
    before -= before[sets[order].searchsorted(sets[order])]
    lowered = np.zeros(len(rows), object)
    lowered[order] = np.minimum(np.maximum(total[order] - before, 0), ordered)
    return lowered


def corrections(day: Day, positions: Rows, alike: Alike = ()) -> Corrections | None:
    """None if no contra position bears on these positions.

    With `alike`, weights play no part: peers that agree with it in each of these lists of columns come first.
    """
    if not len(rows := corrected_peers(day, positions)):
        return None
    keys, sets = np.unique(peer_keys(rows), return_inverse=True)

    def by_set(cents: Array) -> Array:
        return np.asarray(sum_by(sets, cents, len(keys))[sets])

    booked = booked_balances(day, rows)
    balance, room = booked.copy(), np.maximum(booked, 0)
    ranks = np.zeros(len(rows), np.int64) if alike else _ranks(day, rows, booked)
    accounts, replaced = detailed(day, rows), np.zeros(len(rows), np.bool_)
    for place, account in zip(rows.index.searchsorted([*accounts]), accounts.values(), strict=True):
        # A list at book values is lower than its account: so much of the contra amount is spent on it.
        balance[place], room[place], replaced[place] = account.counted, account.unlisted, True
        if not account.list_is_older:
            ranks[place] = -1
    credit = np.maximum(-balance, 0) * rows.contra
    total = by_set(credit)
    lowered = np.zeros(len(rows), object)
    for subsets in (*(_subsets(rows, sets, columns) for columns in alike), sets):
        left = sum_by(subsets, credit - lowered, int(subsets.max()) + 1)[subsets] if alike else total
        lowered += _lowering(rows, subsets, ranks, room - lowered if alike else room, left)
    counted = np.where(balance > 0, balance - lowered, balance + credit)
    in_own_list = np.isin(rows.details, [*accounts]) & (peer_keys(rows.follow("details")) == keys[sets])
    to_lower = np.maximum(by_set(room), by_set(np.maximum(booked, 0) * ~in_own_list))
    return Corrections(rows, counted, lowered, total, to_lower, by_set(lowered * replaced))
