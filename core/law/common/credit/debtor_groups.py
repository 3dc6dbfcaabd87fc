"""What a debtor owes together with those it is connected to (Schuldnergesamtheit)."""

from collections.abc import Callable, Iterable, Iterator
from functools import reduce
from typing import NamedTuple

import numpy as np

from core.basics.exact import Array, Mask, narrowed, sum_by
from core.book.index import distinct
from core.book.rows import Rows, among
from core.engine.day import Day, in_slices
from core.events.iso_codes import EUR
from core.events.vocabulary import CLAIMS, Sector
from core.law.common.ledger.balances import Positions

Excepted = Callable[[Positions], Array]
"""The part of each claim that does not count towards a limit."""

# From this many claims on, all debtors are tested at once.
_MANY = 2**15


def group_members(day: Day, debtors: Rows) -> Rows:
    """These debtors and all who share a group with one of them, in order."""
    table = debtors.table
    peers = table.referring("group", distinct(debtors.group[debtors.group > 0]))
    return day.book.rows(table.name, distinct(np.concatenate([debtors.index, peers])))


def _group_places(members: Rows) -> Array:
    """For each member, the place of one member that stands for its group."""
    places = np.arange(len(members))
    grouped = (members.group > 0).nonzero()[0]
    if not len(grouped):
        return places
    _, first, group = np.unique(members.group[grouped], return_index=True, return_inverse=True)
    places[grouped] = places[grouped][first][group]
    return places


class _Debts(NamedTuple):
    debtor: Array
    """A place among the members."""
    cents: Array
    currency: Array


def _owed(claims: Positions, excepted: Excepted | None) -> Array:
    owed = np.maximum(claims.balance, 0) + claims.rows.provisions
    return np.asarray(np.maximum(owed - excepted(claims), 0) if excepted else owed)


def _debts_of(day: Day, members: Rows, excepted: Excepted | None) -> _Debts:
    positions = members.referred_by("position", "counterparty")
    claims = Positions.of(day, positions.where(among(positions.kind, CLAIMS)))
    return _Debts(members.places_of(claims.rows.counterparty), _owed(claims, excepted), claims.rows.currency)


def _debts_of_everyone(day: Day, excepted: Excepted | None) -> Iterator[_Debts]:
    """What is no claim counts with 0, which is faster than leaving it out."""
    for scope in in_slices({"position": day.book.rows("position").index}):
        positions = Positions.of(day, day.book.rows("position", scope["position"]))
        is_claim = among(positions.rows.kind, CLAIMS) & (positions.rows.counterparty > 0)
        if excepted:
            positions = positions.where(is_claim)
        cents = _owed(positions, excepted) if excepted else _owed(positions, None) * is_claim
        yield _Debts(positions.rows.counterparty, cents, positions.rows.currency)


def _within(day: Day, members: Rows, debts: Iterable[_Debts], limit_cents: int) -> Mask:
    """`members` are whole groups, in order."""
    group, size = _group_places(members), len(members)
    in_euros, foreign = [], []
    for debtor, cents, currency in debts:
        if len(other := (currency != EUR).nonzero()[0]):
            foreign.append(_Debts(debtor.take(other), cents.take(other), currency.take(other)))
            cents[other] = 0
        in_euros.append(sum_by(debtor, cents, size))
    room = limit_cents - sum_by(group, reduce(lambda sums, more: narrowed(sums + more), in_euros), size)
    within = room >= 0
    if foreign:
        debtor, cents, currency = map(np.concatenate, zip(*foreign, strict=True))
        owed_by = group.take(debtor)
        # Only a group that the dearest rate would take over the limit needs the exact rates.
        near = sum_by(owed_by, np.abs(cents), size) > room // min(day.market.dearest_unit, limit_cents + 1)
        if len(other := near.take(owed_by).nonzero()[0]):
            mixed, place = np.unique(owed_by[other], return_inverse=True)
            exact = sum_by(place, day.market.comparable(cents[other], currency[other]), len(mixed))
            within[mixed] = exact <= room[mixed].astype(object) * day.market.euro_cent
    return np.asarray(within.take(group))


def owes_at_most(day: Day, debtors: Rows, limit_cents: int, excepted: Excepted | None = None) -> Mask:
    """Whether each debtor's group owes no more than a euro limit: positive balances plus provisions."""
    table = debtors.table
    if len(debtors) >= _MANY:
        key = (owes_at_most, limit_cents, excepted)
        if key not in day.memo:
            everyone = day.book.rows(table.name, np.arange(len(table.ids)))
            day.memo[key] = _within(day, everyone, _debts_of_everyone(day, excepted), limit_cents)
        return np.asarray(day.memo[key].take(debtors.index))
    members = group_members(day, day.book.rows(table.name, distinct(debtors.index)))
    within = _within(day, members, [_debts_of(day, members, excepted)], limit_cents)
    return np.asarray(within.take(members.places_of(debtors.index)))


RETAIL_SECTORS = frozenset({Sector.SME, Sector.NATURAL_PERSON})
