"""However many closes are recomputed, each stored event is fetched and read once."""

import datetime as dt
from collections import Counter
from random import Random

import pytest

from core.assessment.full import Replay
from core.events import canonical
from core.events.columns import stored_lines
from streams.actions.rules_changes import restate
from streams.closing import recompute
from streams.closing.recompute import Moment, closes_of, eve_of
from streams.closing.replaying import replayed
from streams.closing.verifying import verify
from streams.store import history
from streams.store.entries import Entry, EntryId, EntryKind, counting_events, events_body
from streams.store.load_entries import LoadEntry
from tests.support.books import Books
from tests.support.monitors import date, eventually
from tests.support.random_books import RandomBooks

ENTITY = "test-eg"
NOW = dt.datetime(2026, 4, 1, tzinfo=dt.UTC)


@pytest.fixture
def reads(monkeypatch):
    """How often each stored line was parsed."""
    counts, parse = Counter(), stored_lines.parse_event

    def counted(line):
        counts[line] += 1
        return parse(line)

    monkeypatch.setattr(stored_lines, "parse_event", counted)
    return counts


def entry(number, added, withdrawn=()):
    lines, kind = [*map(canonical, added)], EntryKind.EVENTS
    if withdrawn:
        lines, kind = LoadEntry(new=lines, withdrawn=[*map(canonical, withdrawn)]).as_lines(), EntryKind.LOAD
    earliest = min(event.at for event in (*added, *withdrawn))
    return Entry(EntryId(number), EntryId(number - 1), kind, NOW, earliest, events_body(lines))


@pytest.mark.parametrize("seed", range(4))
def test_closes_between_late_and_withdrawn_events_are_replayed_from_one_reading(seed, reads):
    books, random = RandomBooks(seed), Random(seed)
    counting, gone, sealed = books.parsed(), [], []
    entries, stated = [entry(1, counting)], Counter(map(canonical, counting))
    for number in range(2, 12):
        added = [*(books.random_event() for _ in range(8)), *gone[:1]]
        withdrawn = random.sample(counting[1:], 2) if random.random() < 0.4 else []
        counting, gone = [each for each in counting if each not in withdrawn] + added, gone[1:] + withdrawn
        entries.append(entry(number, added, withdrawn))
        stated.update(map(canonical, added))
        dates = sorted(date("2026-02-24") + dt.timedelta(days) for days in random.sample(range(6), 2))
        fresh = Replay(ENTITY, counting_events(entries), eve_of(dates[0]))
        sealed += closes_of(fresh, dates, Moment(number, NOW, dates[-1]))
    reads.clear()
    pairs = list(replayed(ENTITY, sealed, entries))
    assert [again for _, again in pairs] == sealed
    assert len(reads) > 80 and reads <= stated


async def test_restating_and_verifying_many_closes_read_the_history_once(site, reads, monkeypatch):
    books = Books().position("houses", "property", "1000000")
    opening = books.news()
    dates = [date("2026-01-06") + dt.timedelta(days=7 * week) for week in range(8)]
    fetches, fetch = [], history._entries

    async def counted(store, entity, after, through):
        if not after and through:
            fetches.append(through)
        return await fetch(store, entity, after, through)

    def readings():
        """Of the journal from its start, and of its first event."""
        found = len(fetches), sum(count for line, count in reads.items() if b'"e00001"' in line)
        fetches.clear()
        reads.clear()
        return found

    monkeypatch.setattr(history, "_entries", counted)
    async with site.monitor() as monitor:
        await monitor.submit(opening)
        with monkeypatch.context() as older:
            older.setattr(recompute, "RULES", "0.0.1")
            older.setattr(recompute, "full_result", doubling(recompute.full_result))
            for day in dates:
                await monitor.seal(ENTITY, day)
        readings()
        for apply in (False, True):
            assert len((await restate(monitor, ENTITY, None, None, apply)).changes) == len(dates)
            assert readings() == (1, 1)

        await monitor.submit(
            books.position("houses", "property", "20000000", at="2026-01-06T10:00:00Z").news()
        )
        short = await eventually(lambda: monitor.close(ENTITY, dates[-1], 3))
        assert short.causes.largest and short.restatement.late_event_count == 1
        assert readings() == (1, 1)
    readings()
    (verdict,) = verify(site.archive)
    assert (verdict.faults, verdict.closes, readings()) == ([], 3 * len(dates), (0, 1))


def doubling(full_result):
    """Stands for older rules, which gave another figure."""

    def changed(day):
        result = full_result(day)
        return result.model_copy(update={"rows": result.rows | {"0270": 2 * result.rows["0270"]}})

    return changed
