from decimal import Decimal

import pytest

from alerts.policy.capital import Level, level_news, level_of
from alerts.policy.internal import close_alert
from tests.alerts.closes import AMPLE, NOW, THIN, alert, close

GAP = ("price X",)


def alerts_for(*results):
    level, raised = Level.OK, []
    for sequence, result in enumerate(results):
        level, new = level_news(level, result)
        raised += [new.alert(result.entity, result.date, sequence, NOW)] if new else []
    return raised


def test_each_change_of_state_raises_one_alert():
    thin, short, ample = close(THIN), close(), close(AMPLE)
    raised = alerts_for(ample, thin, thin, short, close("1.00"), thin, ample, ample)
    assert [each.kind for each in raised] == ["ratio_warning", "intraday_breach", "recovery", "recovery"]
    assert [each.shortfall for each in raised] == [None, Decimal("2058880.00"), None, None]
    assert "still below 8.4 %" in raised[2].message
    assert len({each.id for each in raised}) == 4


@pytest.mark.parametrize("restated", [close(None), close(AMPLE, gaps=GAP), close(THIN, gaps=GAP)])
def test_an_incomplete_result_is_no_recovery_from_a_breach(restated):
    assert level_news(Level.BREACH, restated) == (Level.BREACH, None)


def test_an_incomplete_result_is_no_recovery_from_a_warning():
    assert level_news(Level.WARNING, close(AMPLE, gaps=GAP)) == (Level.WARNING, None)


def test_an_incomplete_result_warns_from_one_cent_below_the_unrounded_threshold():
    assert level_of(close("24001823.99", gaps=GAP)) is Level.WARNING
    assert level_of(close("24001824.00", gaps=GAP)) is None


def test_a_german_alert_names_its_gaps_in_german():
    german = close_alert(close(None, gaps=("ledger", "price:DE0001102481")), None, NOW).message.german
    for heading in ("Eigenkapital: ", "Saldenliste: ", "Preise (DE0001102481): "):
        assert heading in german
    assert "own_funds" not in german


def test_incomplete_closes_in_a_row_raise_one_alert():
    assert close_alert(close(None), None, NOW).kind == "incomplete_close"
    assert "own_funds: is missing" in close_alert(close(None), close(AMPLE, day=1), NOW).message
    assert close_alert(close(None, day=3), close(None), NOW) is None
    assert close_alert(close(AMPLE, day=3), close(None), NOW) is None


def test_an_alert_quotes_the_first_gaps_and_counts_the_rest():
    assert close_alert(close(AMPLE, gaps=tuple("abcdefg")), None, NOW).message.endswith("and 2 more")


def test_a_mismatch_names_the_difference():
    assert alert().kind == "totals_mismatch"
    assert "0140: 1.00 against 2.00" in alert().message
