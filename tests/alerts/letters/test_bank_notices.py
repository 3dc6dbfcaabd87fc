"""SolvV § 7: each failed test with its own amount."""

import datetime as dt

from alerts.basics.messages import published
from alerts.letters import Authority, letter_text
from core.engine.result import Close, Institution
from streams.closing.restatements import differences
from tests.alerts.closes import NOW, notice, notices_for
from tests.support.banks import TODAY, bank


def sealed(capital, tier3=0, date=TODAY, revision=1, more_dollars=0, **options):
    books = bank(capital, tier3, **options).position("more", "liability", more_dollars, currency="USD")
    result = books.close(date)
    return Close(
        **dict(result),
        revision=revision,
        cutoff=dt.datetime.fromisoformat(f"{date}T23:00:00Z"),
        sealed_at=NOW,
        business_day=result.date.weekday() < 5,
        institution=Institution(name="Test Bank AG"),
    )


def words(notice):
    return " ".join(letter_text(notice, Authority.BAFIN).split())


def test_the_letter_and_the_object_state_each_failed_test():
    (both,) = notices_for(sealed(90_000, 50_000))
    assert "§ 2 Absatz 2 SolvV wurden um 5.000,00 EUR unterschritten" in words(both)
    assert "§ 2 Absatz 3 SolvV wurden um 14.000,00 EUR unterschritten" in words(both)
    assert "WuSolvV" not in words(both)
    stated = [(test["name"], test["shortfall"]) for test in published(both, [])["failed_tests"]]
    assert stated == [("credit_and_operational", "5000.00"), ("market", "14000.00")]


def test_a_test_that_is_met_is_not_notified():
    assert "§ 2 Absatz 2" not in words(notices_for(sealed(98_000))[0])


def test_a_firm_is_notified_under_its_own_paragraph():
    (overheads,) = notices_for(sealed(90_000, 19_000, overhead_requirement=110_000))
    assert "§ 2 Absatz 4 SolvV wurden um 1.000,00 EUR unterschritten" in words(overheads)
    (risks,) = notices_for(sealed(90_000, overhead_requirement=1))
    assert "Satz 3 in Verbindung mit § 2 Absatz 3 SolvV wurden um 4.000,00 EUR" in words(risks)


def test_amounts_that_move_between_the_tests_are_a_correction_though_the_total_stays():
    first, second = sealed(90_000), sealed(92_000, more_dollars=31_250, revision=2)
    assert [(each.kind, each.shortfall) for each in notices_for(first, second)] == [
        ("breach", 19_000),
        ("correction", 19_000),
    ]
    changes = {each.field: (each.before, each.after) for each in differences(first, second)}
    assert changes["test:market"] == ("14000.00", "16000.00")


def test_a_day_off_is_notified_only_if_a_tests_amount_is_new():
    friday = sealed(90_000, date="2013-03-01")
    assert len(notices_for(friday, sealed(90_000, date="2013-03-02"))) == 1
    assert len(notices_for(friday, sealed(92_000, date="2013-03-02", more_dollars=31_250))) == 2


def test_a_withdrawal_also_says_that_the_regulation_is_repealed():
    _, withdrawal = notices_for(sealed(90_000), sealed(200_000, revision=2))
    assert "am 1. Januar 2014 außer Kraft getreten" in words(withdrawal)
    assert published(withdrawal, [])["failed_tests"] == []


def test_a_cooperatives_notice_has_nothing_of_this():
    assert "failed_tests" not in published(notice(), [])
    assert "außer Kraft" not in words(notice())


def test_a_groups_letter_cites_its_own_paragraphs():
    (group,) = notices_for(sealed(90_000, members=["daughter"]))
    assert group.close.tests[0].paragraph == "§ 3(1), § 2(2)"
    assert "Anzeige nach § 7 Absatz 3 SolvV" in words(group)
    assert "dass unsere Gruppe, Test Bank AG, die Eigenmittelanforderungen nach § 3 Absatz 1" in words(group)
