from decimal import Decimal

import pytest

from alerts.policy.notices import notice_due
from tests.alerts.closes import AMPLE, NOW, THIN, close, notice, notices_for

LESS = "20000000.00"


def sent(*closes):
    return [(each.date.day, each.kind) for each in notices_for(*closes)]


def test_a_breach_is_notified_with_its_amount():
    due = notice()
    assert (due.kind, due.shortfall, due.provisional) == ("breach", Decimal("2058880.00"), False)


def test_one_cent_short_is_a_breach():
    assert notice("22858879.99").shortfall == Decimal("0.01")


@pytest.mark.parametrize("own_funds", [AMPLE, THIN, "22858880.00", None])
def test_a_close_that_is_not_in_breach_sends_nothing(own_funds):
    assert sent(close(own_funds)) == []


def test_a_breach_with_gaps_is_provisional():
    assert notice(gaps=("price X",)).provisional


def test_the_same_shortfall_is_notified_on_every_business_day_but_not_over_easter():
    assert sent(*(close(day=day) for day in range(1, 8))) == [(1, "breach"), (2, "breach"), (7, "breach")]


def test_another_shortfall_on_a_day_off_is_notified():
    assert sent(close(), close(LESS, day=3), close(LESS, day=4)) == [(2, "breach"), (3, "breach")]


@pytest.mark.parametrize("between", [AMPLE, None])
def test_a_breach_that_returns_on_a_day_off_is_notified(between):
    assert sent(close(), close(between, day=3), close(day=4)) == [(2, "breach"), (4, "breach")]


def test_a_withdrawn_notice_covers_no_day_off():
    closes = close(), close(day=3), close(AMPLE, revision=2), close(day=4)
    assert sent(*closes) == [(2, "breach"), (2, "withdrawal"), (4, "breach")]


def test_a_late_correction_of_an_older_day_covers_no_day_off():
    closes = close(day=1), close(), close(LESS, day=1, revision=2), close(LESS, day=3)
    assert sent(*closes)[-1] == (3, "breach")


def test_the_notice_of_a_later_day_covers_no_day_off():
    assert sent(close(day=7), close(day=4)) == [(7, "breach"), (4, "breach")]


def test_each_restatement_refers_to_the_notice_before_it():
    notices = notices_for(close(), close(LESS, revision=2), close(AMPLE, revision=3), close(revision=4))
    assert [each.kind for each in notices] == ["breach", "correction", "withdrawal", "breach"]
    assert [each.refers_to.id for each in notices[1:]] == [each.id for each in notices[:-1]]
    assert len({each.id for each in notices}) == 4


def test_a_restatement_with_the_same_amount_sends_nothing():
    assert sent(close(), close(revision=2)) == [(2, "breach")]


def test_a_day_is_withdrawn_once():
    assert sent(close(), close(AMPLE, revision=2), close(THIN, revision=3))[1:] == [(2, "withdrawal")]


def test_an_outdated_revision_sends_nothing():
    assert notice_due(close(), notices_for(close(), close(AMPLE, revision=2)), None, NOW) is None


@pytest.mark.parametrize("restated", [close(None, revision=2), close(AMPLE, revision=2, gaps=("rate USD",))])
def test_a_notice_stands_while_a_newly_missing_input_may_hide_the_shortfall(restated):
    assert sent(close(), restated) == [(2, "breach")]
    assert sent(close(), restated, close(AMPLE, revision=3))[-1] == (2, "withdrawal")


def test_a_provisional_notice_is_withdrawn_provisionally_while_its_gaps_remain():
    last = notices_for(close(gaps=("price X",)), close(AMPLE, revision=2, gaps=("price X",)))[-1]
    assert (last.kind, last.provisional) == ("withdrawal", True)
