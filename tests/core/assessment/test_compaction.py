import pytest

from core.assessment.compaction import NOTHING_OMITTED, compact
from core.assessment.full import assess
from core.assessment.group_compaction import compact_group
from core.events.columns.batch import Batch
from tests.support.books import Books
from tests.support.cases import case_events, expected_closes, figures
from tests.support.in_columns import in_columns
from tests.support.monitors import date
from tests.support.random_books import RandomBooks


def kept_of(events, first_date):
    found = compact(events, date(first_date))
    return [event for event in events if event.event_id in found.kept], found.omissions


@pytest.mark.parametrize("name", ["everything-1", "credit", "derivatives-1"])
def test_the_kept_events_give_the_expected_closes(name):
    kept, _ = kept_of(case_events(name), expected_closes(name)[2]["date"])
    for expected in expected_closes(name)[2:]:
        assert figures(assess(kept, "test-eg", date(expected["date"])), expected) == expected


@pytest.mark.parametrize("seed", range(25))
def test_later_events_either_need_the_history_or_give_the_same_close(seed):
    books = RandomBooks(seed).add("entity", name="x", event_id="e00001", revision=1)
    del books.events[0]
    for _ in range(90):
        books.random_event()
    kept, omissions = kept_of(books.parsed(), "2026-02-27")
    for _ in range(40):
        event = books.random_event()
        if books.at < "2026-02-27" or omissions.matter_to(event):
            books.events.pop()
        else:
            kept.append(event)
    assert assess(kept, books.entity, date("2026-03-02")) == books.close()


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("compacted", [compact, compact_group])
def test_batches_are_compacted_like_their_events(compacted, seed):
    books = RandomBooks(seed)
    for _ in range(90):
        books.random_event()
    events, first_date = books.parsed(), date(f"2026-02-{25 + seed % 4}")
    mixed = in_columns(events)
    assert sum(len(each) for each in mixed if isinstance(each, Batch)) > 20
    expected, found = (compacted(each, first_date, NOTHING_OMITTED) for each in (events, mixed))
    assert (found.kept, found.subjects_shed) == (expected.kept, expected.subjects_shed)
    assert found.omissions.ids.tolist() == expected.omissions.ids.tolist()
    assert found.omissions.histories == expected.omissions.histories


def test_a_settled_trade_is_shed_once_both_balances_are_restated_and_a_mention_revives_it():
    books = (
        Books()
        .position("giro", "cash", 5000)
        .position("depot", "equity", 0)
        .counterparty("broker", "corporate")
    )
    books.trade("T", position="depot", account="giro").settle("T", "both")
    books.position("giro", "cash", 4000, at="2026-01-08T00:00:00Z")
    books.trade("newest").settle("newest", "both", id="s", at="2026-01-09T00:00:00Z")
    books.add("removal", of="trade", id="newest", at="2026-01-10T00:00:00Z")
    assert "trade" in {event.type for event in kept_of(books.parsed(), "2026-02-01")[0]}
    kept, omissions = kept_of(
        books.position("depot", "equity", 1000, at="2026-01-08T00:00:00Z").parsed(), "2026-02-01"
    )
    # The newest settlement stays, since it dates the ledger.
    assert [event.id for event in kept if event.type in ("trade", "settlement")] == ["s"]
    assert [omissions.matter_to(books.trade(name).parsed()[-1]) for name in "TU"] == [True, False]
