"""The example's requirement is 22,858,880.00, so a ratio of 10 % takes own funds of 28,573,600.00."""

from decimal import Decimal

from alerts.policy.capital import own_level_news
from tests.alerts.closes import close


def test_each_crossing_alerts_once_and_a_recovery_needs_evidence():
    steps = [
        (close("28573600.00"), None),
        (close("28573599.99"), "is below the institution's own warning level of 10 %"),
        (close("28000000.00"), None),
        (close("25000000.00"), "is below the institution's own warning level of 9 %"),
        (close(None), None),
        (close("30000000.00", gaps=("price:x",)), None),
        (close("28000000.00"), "no longer below the institution's own warning level of 9 %"),
        (close("30000000.00"), "no longer below the institution's own warning level of 10 %"),
    ]
    level = None
    for result, words in steps:
        level, alert = own_level_news(level, [Decimal(9), Decimal(10)], result)
        assert words in alert.message if words else alert is None


def test_removing_a_level_is_no_recovery():
    assert own_level_news(Decimal(10), [], close("28000000.00")) == (None, None)
