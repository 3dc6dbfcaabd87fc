"""SolvV § 3."""

import datetime as dt
import json
import random

import pytest

import solvwatch
from core.answers.explanation.answers import answer
from core.answers.explanation.models import Question
from core.answers.outlook.movement import movement
from core.answers.outlook.what_if import Standpoint
from core.assessment.compaction import NOTHING_OMITTED
from core.assessment.full import assess, full_totals
from core.assessment.group_compaction import compact_group
from core.assessment.live import LiveAssessment
from core.basics.errors import Refused
from core.book.groups.copies import HELD_TYPES, SHARED_TYPES, copy_for
from core.book.groups.membership import with_members
from core.events import canonical, parse_event
from core.events.catalogue import BY_TYPE
from solvwatch.files.proposals import read_proposal
from tests.support.books import DAY, Books, subjects
from tests.support.groups import CONDITIONS, GROUP, Group, member
from tests.support.in_columns import in_columns

FEBRUARY, MID_FEBRUARY = "2026-02-02T10:00:00+01:00", "2026-02-16T10:00:00+01:00"


def credit(group, *where):
    return group.close(*where).components.credit


def test_a_group_closes_over_its_members_without_the_positions_between_them():
    result = Group().close()
    assert (result.components.credit, result.own_funds, result.gaps) == (720_000, 1_000_000, [])


def test_the_parent_still_closes_on_its_own():
    assert credit(Group(), DAY, "bank") == 640_000


def test_a_group_can_fall_short_although_each_member_complies():
    group = Group()
    group.leasing.position("more", "loan", 5_000_000, counterparty="mill")
    assert [group.close(entity=each).status for each in ("bank", "leasing")] == ["compliant"] * 2
    assert (group.close().status, group.close().shortfall) == ("breach", 120_000)


def test_explain_says_why_a_position_inside_the_group_is_left_out():
    day = Group().day()
    (line,) = answer(day, Question.of(position="bank/funding"))
    assert (line.paragraph, line.reason) == (
        "§ 3(1)",
        "inside the group: its counterparty is the member leasing",
    )
    (line,) = answer(day, Question.of(position="leasing/loan"))
    assert line.contribution == 320_000


def test_a_derivative_between_members_is_left_out():
    group = Group()
    terms = {"product": "derivative", "risk_class": "interest_rate", "form": "swap", "notional": 0}
    terms |= {"market_value": 100_000, "trade_date": "2026-01-05", "maturity_date": "2026-06-01"}
    group.bank.add("trade", id="in", counterparty="sub", **terms)
    group.bank.add("trade", id="out", counterparty="mill", **terms)
    assert credit(group) == 728_000


def test_a_members_collateral_counts_and_a_guarantee_by_another_member_does_not():
    group = Group()
    group.state(group.own, FEBRUARY, members=["bank", "leasing"], collateral_method="simple")
    group.leasing.counterparty("parent", "institution", entity_id="bank", treated_as="central_government")
    group.leasing.add(
        "protection", id="G", kind="guarantee", position="loan", provider="parent", amount=10**6
    )
    group.bank.add(
        "protection", id="G", kind="financial", position="loan", asset={"kind": "cash"}, amount=10**6
    )
    assert credit(group, DAY, "leasing") == 240_000
    assert credit(group) == 640_000
    assert "protection:leasing/G" in subjects(group.close().warnings)


def test_the_retail_limit_adds_up_a_debtor_group_over_all_members():
    group = Group()
    for books in (group.bank, group.leasing):
        books.counterparty("baker", "sme", group="bakery").position(
            "oven", "loan", 600_000, counterparty="baker"
        )
    assert credit(group, DAY, "leasing") == 320_000 + 36_000
    assert credit(group) == 720_000 + 2 * 48_000


def test_settlements_and_removals_reach_the_members_own_position():
    group = Group()
    group.leasing.trade("T", counterparty="mill", quantity="1000000", position="loan").settle("T", "both")
    group.bank.add("removal", of="position", id="loan", at=FEBRUARY)
    assert credit(group) == 400_000


def test_market_risk_is_charged_on_the_net_positions_of_all_members():
    group = Group(market_netting=CONDITIONS)
    group.bank.rates(USD="1").position("dollars", "cash", 3_000_000, currency="USD")
    group.leasing.position("owed", "liability", 2_000_000, currency="USD")
    group.bank.position("inside", "loan", 500_000, currency="USD", counterparty="sub")
    assert group.close().components.market == 80_000


def test_one_share_nets_across_the_members_trading_books():
    """8 % of the net million for general risk, and 8 % for specific risk."""
    group = Group(market_netting=CONDITIONS)
    for books, amount in ((group.bank, 3_000_000), (group.leasing, -2_000_000)):
        books.position("share", "equity", amount, book="trading", instrument="DE1", counterparty="mill")
    assert group.close().components.market == 160_000


def test_a_missing_member_is_a_gap_and_claims_on_it_stay_in():
    unknown, unwilling = Group(), Group()
    unknown.books.remove(unknown.leasing)
    unwilling.state(unwilling.leasing, FEBRUARY, consolidated_in=["another"])
    for group in (unknown, unwilling):
        result = group.close()
        assert (result.status, subjects(result.gaps)) == ("incomplete", ["member:leasing"])
        assert result.components.credit == 640_000


def test_a_member_without_a_book_and_a_gap_in_a_book_are_named():
    group = Group()
    group.leasing.without("position")
    group.bank.position("new", "loan", 1, counterparty="nobody")
    assert subjects(group.close().gaps) == ["counterparty:bank/nobody", "member:leasing"]


def test_a_counterparty_that_looks_like_a_member_is_a_warning():
    group = Group()
    group.leasing.counterparty("bank", "institution")
    assert "counterparty:leasing/bank" in subjects(group.close().warnings)


def changing_group():
    """The subsidiary is out for two weeks. Its dollar rate is the later one, and wins while it is in."""
    group = Group()
    group.bank.position("dollars", "loan", 1_000_000, counterparty="mill", currency="USD")
    group.bank.rates("2026-01-05", USD="1")
    group.leasing.add("fx_rates", date="2026-01-05", rates={"USD": "2"}, at="2026-01-06T08:00:00+01:00")
    group.state(group.own, FEBRUARY, members=["bank"])
    group.leasing.position("loan", "loan", 3_000_000, counterparty="mill", at="2026-02-10T08:00:00+01:00")
    group.state(group.own, MID_FEBRUARY, members=["bank", "leasing"])
    return group


CHANGING = {"2026-02-01": 760_000, "2026-02-02": 720_000, "2026-02-15": 720_000, "2026-02-16": 680_000}


def test_a_member_counts_with_its_rates_only_while_it_belongs():
    assert {date: credit(changing_group(), date) for date in CHANGING} == CHANGING


@pytest.mark.parametrize("seed", range(2))
def test_the_running_totals_equal_the_close_in_any_order(seed):
    group = changing_group()
    group.bank.counterparty("mill", "corporate", entity_id="leasing", at="2026-02-20T08:00:00+01:00")
    events = list(with_members(GROUP, group.parsed()))
    random.Random(seed).shuffle(events)
    live = LiveAssessment(GROUP, dt.datetime.fromisoformat("2026-02-01T23:00:00+01:00"))
    for event in events:
        live.add([event])
        assert live.totals.sums == full_totals(live.day).sums
    for date in (*CHANGING, "2026-02-20"):
        for time in ("01:00", "23:00"):
            live.advance(dt.datetime.fromisoformat(f"{date}T{time}:00+01:00"))
            live.result()
        assert live.result() == group.close(date)


def test_a_groups_own_batch_still_counts_after_a_member_has_left():
    group = changing_group()
    live = LiveAssessment(GROUP, dt.datetime.fromisoformat("2026-02-01T23:00:00+01:00"))
    live.add(with_members(GROUP, group.parsed()))
    (batch,) = in_columns(group.own.position("office", "property", 100_000).parsed()[-1:])
    assert len(batch) == 1
    live.add([batch])
    for date, without_office in CHANGING.items():
        live.advance(dt.datetime.fromisoformat(f"{date}T23:00:00+01:00"))
        assert live.result().components.credit == without_office + 8_000


def test_a_movement_names_the_positions_that_a_members_leaving_moved():
    group = Group()
    group.state(group.own, FEBRUARY, members=["leasing"])
    found = movement(GROUP, group.parsed(), dt.date(2026, 2, 1), dt.date(2026, 2, 2))
    assert (found.surplus_change, subjects(found.causes)) == (400_000, ["position:bank/loan"])


def test_a_checkpoint_keeps_what_counts_again_when_a_member_leaves():
    events = list(with_members(GROUP, changing_group().parsed()))
    kept = compact_group(events, dt.date(2026, 1, 20), NOTHING_OMITTED).kept
    for date, expected in CHANGING.items():
        result = assess(
            [each for each in events if each.event_id in kept], GROUP, dt.date.fromisoformat(date)
        )
        assert result.components.credit == expected


def test_a_what_if_changes_a_members_position_but_not_the_members():
    start = Standpoint.of_close(Group().day())

    def after(**event):
        return start.what_if(read_proposal(json.dumps(event).encode(), GROUP, start.now)).after

    assert after(type="removal", of="position", id="leasing/loan").components.credit == 400_000
    with pytest.raises(Refused, match="cannot change the members"):
        after(type="entity", name="Bank AG", regime="solvv", members=["bank"])
    assert after(type="country", id="FR", classifications={}).components.credit == 720_000


def test_a_group_is_assessed_from_its_members_files(tmp_path):
    files = [tmp_path / f"{number}.jsonl" for number in range(3)]
    for file, books in zip(files, Group().books, strict=True):
        file.write_bytes(books.news())
    assert solvwatch.assess(*files, date=dt.date.fromisoformat(DAY), entity=GROUP).requirement == 720_000


def test_copies_of_long_ids_stay_readable_and_apart_and_hold_no_name():
    books = member("bank")
    for last in "ab":
        books.counterparty("x" * 199 + last, "sme", name="Erna", event_id="e" * 199 + last)
    first, second = (parse_event(canonical(copy_for(GROUP, event))) for event in books.parsed()[-2:])
    assert (first.id != second.id, first.event_id != second.event_id, first.name) == (True, True, None)


def test_each_event_type_is_either_copied_or_known_to_stay_with_its_member():
    stay = {
        "entity",
        "membership",
        "removal",
        "own_funds",
        "operating_year",
        "income_year",
        "account_mapping",
    }
    stay |= {"operational_loss", "operational_cover", "operational_model"}
    stay |= {"model_figure", "model_backtest", "excused_exception"}
    stay |= {"margin_group", "margin_terms", "collateral", "model_margin"}
    assert BY_TYPE.keys() == HELD_TYPES | SHARED_TYPES | stay


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"members": ["a"]}, "members: only for regime solvv"),
        ({"regime": "solvv", "members": ["a"], "consolidated_in": ["b"]}, "no member of another"),
        ({"regime": "solvv", "members": ["test-eg"]}, "an entity id of its own"),
        ({"regime": "solvv", "members": ["a", "a"]}, "named twice"),
        ({"regime": "solvv", "members": ["a/b"]}, "cannot be a member"),
        ({"event_id": "consolidated:a/1"}, "reserved"),
    ],
)
def test_what_cannot_be_a_group_is_refused(options, cause):
    with pytest.raises(Refused, match=cause):
        Books(**options).close()
