"""The running totals, held against the full recompute."""

import datetime as dt

from core.assessment.full import full_result, full_totals
from core.assessment.live import LiveAssessment


def assert_running_totals_hold(books, date):
    """After each event, in the order stated."""
    live = LiveAssessment(books.entity, dt.datetime.fromisoformat(f"{date}T12:00:00Z"))
    for event in books.parsed():
        live.add([event])
        assert live.totals.sums == full_totals(live.day).sums, event
    assert live.result() == full_result(live.day)
