"""Which protection serves which position, and whose figures therefore move together."""

import numpy as np

from core.basics.exact import Array, Mask
from core.book.book import Change
from core.book.rows import Rows
from core.engine.day import Day, Scope
from core.events.iso_codes import CURRENCY_CODES


def in_use(day: Day) -> bool:
    return len(day.book.names["protection"]) > 1


def _served_by(day: Day, protections: Rows) -> Rows:
    links = protections.referred_by("protection_link", "protection")
    return day.book.union("position", protections.position, links.position)


def _serving(day: Day, positions: Rows) -> Rows:
    own = positions.referred_by("protection", "position")
    links = positions.referred_by("protection_link", "position")
    return day.book.union("protection", own.index, links.protection)


def sharing(day: Day, positions: Rows) -> Rows:
    """These positions and all that a chain of shared protections joins to them, in order."""
    reached = fresh = day.book.union("position", positions.index)
    while len(fresh):
        served = _served_by(day, _serving(day, fresh))
        fresh = served.where(~np.isin(served.index, reached.index))
        reached = day.book.union("position", reached.index, fresh.index)
    return reached


def pairs(day: Day, positions: Rows) -> tuple[Rows, Array, Array]:
    """Protection, place of the position, and rank. A pair that is stated twice has its lowest rank."""
    own = positions.referred_by("protection", "position")
    links = positions.referred_by("protection_link", "position")
    protection = np.concatenate([own.index, links.protection]).astype(np.int64)
    place = positions.places_of(np.concatenate([own.position, links.position]))
    rank = np.concatenate([np.full(len(own), -1), links.rank])
    order = rank.argsort()
    first = order[np.unique((protection * len(positions) + place)[order], return_index=True)[1]]
    return day.book.rows("protection", protection[first]), place[first], rank[first]


def is_mitigated_position(day: Day, rows: Rows) -> Mask:
    if not in_use(day):
        return np.zeros(len(rows), np.bool_)
    named = [rows.referred_by(table, "position").position for table in ("protection", "protection_link")]
    return np.isin(rows.index, np.concatenate(named))


def widen(day: Day, change: Change, scope: Scope) -> Scope:
    """Adds the positions whose protection changed, and those that share one with a row of the scope."""
    if not in_use(day):
        return scope
    book = day.book
    links = book.rows("protection_link", change.rows("protection_link"))
    touched = [change.rows("protection"), links.protection]
    if change.ids("country"):
        touched.append(book.rows("protection").index)
    currencies = [CURRENCY_CODES[name] for name in change.ids("fx_rates") - {"EUR"}]
    touched.append(book.referring("protection", "currency", currencies).index)
    parties = change.rows("counterparty")
    touched += [book.referring("protection", name, parties).index for name in ("provider", "asset_issuer")]
    served = _served_by(day, day.book.union("protection", *touched))
    positions = day.book.union("position", scope["position"], links.position, served.index)
    return {**scope, "position": sharing(day, positions).index}
