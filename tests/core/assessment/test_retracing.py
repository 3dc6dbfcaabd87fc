"""Going back, and taking late events, gives what a fresh replay gives."""

import datetime as dt
from random import Random

import pytest

from core.assessment.full import assess, full_result, start_of
from core.assessment.retracing import Retracing
from core.book.groups.membership import with_members
from tests.support.groups import GROUP, Group
from tests.support.in_columns import in_columns
from tests.support.monitors import date
from tests.support.random_books import RandomBooks

FIRST = date("2026-02-24")


@pytest.mark.parametrize("seed", range(4))
def test_closes_in_any_order_between_late_events_are_those_of_a_fresh_replay(seed):
    books, random = RandomBooks(seed), Random(seed)
    for _ in range(40):
        books.random_event()
    events = books.parsed()
    begun = []

    def counting():
        begun.append(True)
        return in_columns(events)

    replay = Retracing(books.entity, counting, FIRST)
    replay.may_return_to(start_of(FIRST + dt.timedelta(days=seed % 2 * 3)))
    for _ in range(8):
        late = [books.random_event() for _ in range(8)]
        events += late
        replay.add(in_columns(late), FIRST)
        day = FIRST + dt.timedelta(days=random.randrange(8))
        assert full_result(replay.close_of(day)) == assess(events, books.entity, day)
    assert seed % 2 or len(begun) == 1


def test_a_group_takes_late_copies_and_goes_back_to_a_member_that_has_left():
    group, first = Group(), date("2026-02-01")
    group.state(group.own, "2026-02-02T10:00:00+01:00", members=["bank"])
    events = list(with_members(GROUP, group.parsed()))
    late = [event for event in events if event.type == "position"]
    counting = [event for event in events if event not in late]
    replay = Retracing(GROUP, lambda: counting, first)
    replay.may_return_to(start_of(first))
    replay.close_of(first)
    counting += late
    replay.add(late, first)
    for day in ("2026-02-03", "2026-02-01", "2026-02-02"):
        assert full_result(replay.close_of(date(day))) == group.close(day)
