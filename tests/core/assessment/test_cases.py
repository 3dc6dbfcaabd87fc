import datetime as dt

import pytest

from core.assessment.full import assess
from core.assessment.live import LiveAssessment
from core.engine.schedule import Schedule
from tests.support.cases import NAMES, case_events, expected_closes, figures


@pytest.mark.parametrize("name", NAMES)
def test_every_row_of_every_close_matches(name):
    events = case_events(name)
    for expected in expected_closes(name):
        result = assess(events, events[0].entity, dt.date.fromisoformat(expected["date"]))
        assert figures(result, expected) == expected
        assert {gap.code for gap in result.gaps} <= {"no_assets", "stale_ledger", "matured"}


@pytest.mark.parametrize("name", NAMES)
def test_the_intraday_totals_reach_the_close_event_by_event(name):
    events = case_events(name)
    expected = expected_closes(name)[1]
    cutoff = Schedule(e for e in events if e.type == "entity").cutoff(dt.date.fromisoformat(expected["date"]))
    live = LiveAssessment(events[0].entity, cutoff - dt.timedelta(microseconds=1))
    for event in sorted(events, key=lambda event: event.type != "entity"):
        live.add([event])
        assert live.totals is not None
    assert figures(live.result(), expected) == expected
