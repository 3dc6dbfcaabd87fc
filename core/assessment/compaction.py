"""The events that still matter from some date on, and the later ones that make others matter again."""

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from hashlib import blake2b
from itertools import islice

import numpy as np

from core.assessment.full import start_of
from core.basics.dates import to_micros
from core.basics.exact import Array, Mask
from core.book.book import Book
from core.book.rows import Rows
from core.book.table import NEVER
from core.events import Event
from core.events.columns.batch import Batch
from core.events.envelope import Subject
from core.events.institution import Entity
from core.events.removal import Removal
from core.events.trades import Settlement, SpotTrade
from core.law.common.ledger.open_trades import spot_trades

_BATCH = 5000
_TRADE_TYPES = ("trade", "valuation")
REVIVING_TYPES = ("entity", "removal", "settlement", *_TRADE_TYPES)
"""Only an event of these types, or one from before the horizon, can need what was left out."""


def _mark(table: str, id: str) -> int:
    return int.from_bytes(blake2b(f"{table}:{id}".encode(), digest_size=8).digest(), "big")


def _mentions(event: Event) -> Iterator[tuple[str, str]]:
    """The ids whose history an event builds on. A position's own event needs none: it supersedes it."""
    about, id, _ = event.subjects()[0]
    if about in _TRADE_TYPES:
        yield "trade", id
    elif about == "settlement":
        yield "settlement", id
    if isinstance(event, Settlement):
        yield "trade", event.trade
    if isinstance(event, SpotTrade):
        yield from (("position", name) for name in (event.position, event.account) if name)


def _histories_needed(event: Event) -> set[str]:
    """§§ 62(5) and 67 look back over old rates and prices, and a removed price uncovers the one before."""
    if isinstance(event, Entity):
        needs = {"price": event.observation_days, "fx_rates": event.linked_currencies}
        return {name for name, needed in needs.items() if needed}
    return {"price"} if isinstance(event, Removal) and event.of == "price" else set()


@dataclass(frozen=True)
class Omissions:
    """What a compacted book leaves out, beyond events that have lost to another."""

    ids: Array
    """Sorted hashes of finished trades, their settlements, and removed positions."""
    histories: frozenset[str]

    def matter_to(self, event: Event) -> bool:
        marks = np.array([_mark(*mention) for mention in _mentions(event)], np.uint64)
        places = np.searchsorted(self.ids, marks).clip(max=len(self.ids) - 1)
        return bool(len(self.ids) and (self.ids[places] == marks).any()) or bool(
            _histories_needed(event) & self.histories
        )


NOTHING_OMITTED = Omissions(np.zeros(0, np.uint64), frozenset())


@dataclass(frozen=True)
class Compaction:
    kept: set[str]
    """Event ids. From the first date on, they give the same results as all events."""
    omissions: Omissions
    subjects_shed: int


def _among(rows: Rows, numbers: Iterable[int] | Array) -> Mask:
    return np.isin(rows.index, np.fromiter(numbers, np.int64))


def _finished_trades(book: Book, first_date: dt.date, mentioned: dict[str, list[int]]) -> Mask:
    """Removed, matured, or settled in full with both balances restated since. None of them has a line."""
    trades, settlements = book.rows("trade"), book.rows("settlement")
    spot, settled = spot_trades(trades), settlements.follow("trade")
    unbooked = (settlements.at > settled.follow("position").at) | (
        settlements.at > settled.follow("account").at
    )
    complete = _among(trades, spot.rows.index[(spot.open_asset == 0) & (spot.open_cash == 0)])
    matured = (trades.form != 0) & (trades.maturity_date < first_date.toordinal())
    ended = (complete & ~trades.beside("valuation").live | matured) & ~_among(
        trades, settlements.trade[unbooked]
    )
    touched = [*mentioned["trade"], *settlements.trade[_among(settlements, mentioned["settlement"])]]
    return np.asarray((ended | (~trades.live & (trades.at != NEVER))) & ~_among(trades, touched))


def _newest_settlement(book: Book, trades: Mask) -> Rows:
    """Of these trades' settlements, the one that may yet be the newest figure of the ledger."""
    rows = book.rows("settlement")
    rows = rows.where(rows.live & np.isin(rows.trade, book.rows("trade").index[trades]))
    return rows.where(np.argsort(rows.at)[-1:])


def _retired(book: Book, first_date: dt.date, later: list[Event]) -> tuple[dict[str, Mask], Rows]:
    """By table, the rows that go; and the settlement that stays only for its date."""
    mentions = {mention for event in later for mention in _mentions(event)}
    mentioned = {
        table: book.names[table].known(id for each, id in mentions if each == table)
        for table in ("trade", "settlement", "position")
    }
    trades, positions = book.rows("trade"), book.rows("position")
    finished = _finished_trades(book, first_date, mentioned)
    witness = _newest_settlement(book, finished)
    finished &= ~_among(trades, witness.trade)
    in_use = [*mentioned["position"], *trades.position[~finished], *trades.account[~finished]]
    return {
        "trade": finished,
        "valuation": finished,
        "settlement": np.isin(book.rows("settlement").trade, trades.index[finished]),
        "position": ~positions.live & (positions.at != NEVER) & ~_among(positions, in_use),
    }, witness


def _current_records(winners: dict[Subject, Event], first_date: dt.date, thinned: set[str]) -> list[Event]:
    """Of a series of rates or prices, the latest up to the first date and any after it."""
    latest: dict[tuple[str, str], int] = {}
    for (name, id, when), event in winners.items():
        if name in thinned and when <= first_date.toordinal() and not isinstance(event, Removal):
            latest[name, id] = max(when, latest.get((name, id), 0))
    return [event for (name, id, when), event in winners.items() if when >= latest.get((name, id), 0)]


def _beside_batches(
    events: Iterable[Event | Batch], horizon: dt.datetime, book: Book, kept: set[str]
) -> Iterator[Event]:
    """A batch's old rows go into the book and its later ones are kept. No row of one revives anything."""
    for each in events:
        if isinstance(each, Batch):
            is_old = each.micros() < to_micros(horizon)
            if is_old.any():
                book.apply_batch(each.where(is_old))
            kept.update(each.texts("event_id").data[~is_old].tolist())
        else:
            yield each


def compact(
    events: Iterable[Event | Batch], first_date: dt.date, earlier: Omissions = NOTHING_OMITTED
) -> Compaction:
    """`earlier` is what these events already lack."""
    book, horizon, kept = Book(), start_of(first_date), set[str]()
    remaining = _beside_batches(events, horizon, book, kept)
    later: list[Event] = []
    records: dict[Subject, Event] = {}
    while batch := list(islice(remaining, _BATCH)):
        later += [event for event in batch if event.at >= horizon]
        old = [event for event in batch if event.at < horizon]
        book.apply(old)
        for event in old:
            if (event.of if isinstance(event, Removal) else event.type) not in book.tables:
                for subject in event.subjects():
                    records[subject] = max(
                        event, records.get(subject, event), key=lambda each: each.precedence
                    )

    statements = [event for event in records.values() if isinstance(event, Entity)]
    thinned = {"price", "fx_rates"}.difference(*map(_histories_needed, [*statements, *later]))
    current = _current_records(records, first_date, thinned)
    kept.update(event.event_id for event in (*later, *current))
    (retired, witness), marks = _retired(book, first_date, later), list[int]()
    for table in book.tables:
        rows = book.rows(table)
        gone = retired.get(table, np.zeros(len(rows), np.bool_))
        kept.update(rows.event_id[(rows.at != NEVER) & ~gone].tolist())
        if table != "valuation":
            marks += [_mark(table, rows.table.ids[number]) for number in rows.index[gone].tolist()]
    # Removing the witness would uncover the settlement before it.
    standing_in = [_mark("settlement", witness.id_at(0))] if len(witness) and marks else []
    ids = np.union1d(earlier.ids, np.array([*marks, *standing_in], np.uint64))
    return Compaction(
        kept, Omissions(ids, earlier.histories | thinned), len(marks) + len(records) - len(current)
    )
