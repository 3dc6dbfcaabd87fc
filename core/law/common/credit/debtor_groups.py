"""What a debtor owes together with those it is connected to (Schuldnergesamtheit)."""

from collections.abc import Callable

import numpy as np

from core.basics.exact import Array, Mask, sum_by
from core.book.index import distinct
from core.book.rows import Rows, among
from core.engine.day import Day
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


def _within(day: Day, members: Rows, limit_cents: int, excepted: Excepted | None) -> Mask:
    """`members` are whole groups, in order."""
    group = _group_places(members)
    positions = members.referred_by("position", "counterparty")
    claims = Positions.of(day, positions.where(among(positions.kind, CLAIMS)))
    owed, currency = np.maximum(claims.balance, 0) + claims.rows.provisions, claims.rows.currency
    if excepted:
        owed = np.maximum(owed - excepted(claims), 0)
    owed_by = group.take(members.places_of(claims.rows.counterparty))
    euro = currency == EUR
    room = limit_cents - sum_by(owed_by, owed * euro, len(members))
    within = room >= 0
    if len(other := (~euro).nonzero()[0]):
        mixed, place = np.unique(owed_by[other], return_inverse=True)
        foreign = sum_by(place, day.market.comparable(owed[other], currency[other]), len(mixed))
        within[mixed] = foreign <= room[mixed].astype(object) * day.market.euro_cent
    return np.asarray(within[group])


def owes_at_most(day: Day, debtors: Rows, limit_cents: int, excepted: Excepted | None = None) -> Mask:
    """Whether each debtor's group owes no more than a euro limit: positive balances plus provisions."""
    table = debtors.table
    if len(debtors) >= _MANY:
        key = (owes_at_most, limit_cents, excepted)
        if key not in day.memo:
            everyone = day.book.rows(table.name, np.arange(len(table.ids)))
            day.memo[key] = _within(day, everyone, limit_cents, excepted)
        return np.asarray(day.memo[key].take(debtors.index))
    members = group_members(day, day.book.rows(table.name, distinct(debtors.index)))
    return np.asarray(_within(day, members, limit_cents, excepted).take(members.places_of(debtors.index)))


RETAIL_SECTORS = frozenset({Sector.SME, Sector.NATURAL_PERSON})
