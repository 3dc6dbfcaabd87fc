"""What dates and stated options may do to a weight. EUR 1,250 makes a row show the weight in per cent."""

import datetime as dt

import pytest

from core.assessment.full import full_totals
from core.assessment.live import LiveAssessment
from core.basics.errors import Refused
from tests.support.books import Books, euros

DOLLARS = {"currency": "USD", "amount": "1000000"}
EUROS = {"currency": "EUR", "amount": "1000000"}


def books(**options):
    return Books(**options).counterparty("bank", "institution").rates(USD="1")


def derivative(form="swap", **fields):
    terms = {"product": "derivative", "counterparty": "bank", "risk_class": "interest_rate", "form": form}
    terms |= {
        "notional": "1250",
        "market_value": 0,
        "trade_date": "2026-01-05",
        "maturity_date": "2036-01-05",
    }
    return books().add("trade", id="d", **terms | fields)


def found(result, code):
    lists = {"gap": result.gaps, "warning": result.warnings}
    return [kind for kind, findings in lists.items() for finding in findings if finding.code == code]


def loan(at, amount="1250"):
    return books().position("p", "loan", amount, counterparty="bank", maturity_date="2026-01-31", at=at)


def test_a_claim_stated_after_its_maturity_is_past_due_from_then():
    unpaid = loan("2026-01-31T23:00:00Z")
    assert [unpaid.row("0280", day) for day in ("2026-05-01", "2026-05-02")] == [0, 150]
    assert found(unpaid.close("2026-05-02"), "matured") == []


def test_a_claim_not_stated_since_its_maturity_is_a_warning_and_then_a_gap():
    unknown, days = loan("2026-01-31T22:59:59Z"), ("2026-01-31", "2026-02-01", "2026-05-01", "2026-05-02")
    assert [found(unknown.close(day), "matured") for day in days] == [[], ["warning"], ["warning"], ["gap"]]
    assert unknown.row("0280", "2026-05-02") == 0
    assert found(loan("2026-01-31T12:00:00Z", "0").close("2026-05-02"), "matured") == []


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ({}, ["warning"]),
        ({"on_demand": True}, []),
        ({"notice_days": 0}, []),
        ({"maturity_date": "2030-01-01"}, []),
    ],
)
def test_a_deposit_with_only_a_start_date_is_a_warning(term, expected):
    held = books().position("p", "deposit", "1250", counterparty="bank", start_date="2019-01-01", **term)
    assert found(held.close(), "term_unknown") == expected


def test_a_spot_trade_due_after_30_days_is_a_gap_until_it_is_due():
    def gaps(due, day):
        return found(
            books().trade("T", counterparty="bank", settlement_date=due).close(day), "forward_as_spot"
        )

    assert gaps("2026-02-04", "2026-01-06") == gaps("2026-02-05", "2026-02-05") == []
    assert gaps("2026-02-05", "2026-02-04") == ["gap"]


@pytest.mark.parametrize(("due", "rows"), [("2026-06-02", (20, 0)), ("2026-06-03", (0, 50))])
def test_a_covered_bond_is_a_plain_one_where_that_weighs_less(due, rows):
    held = books().position("p", "covered_bond", "1250", counterparty="bank", maturity_date=due)
    assert (held.row("0200"), held.row("0210")) == rows


@pytest.mark.parametrize("kind", ["other_asset", "prepaid_expense"])
def test_an_other_asset_with_a_debtor_weighs_as_a_receivable(kind):
    held = books().counterparty("tenant", "natural_person").position("plain", kind, "1250")
    held.position("owed", kind, "1250", counterparty="tenant")
    held.position("late", kind, "1250", counterparty="tenant", past_due_since="2025-01-01")
    result = held.position("stray", kind, "1250", counterparty="nobody").close()
    assert [result.rows[row] for row in ("0220", "0230", "0270", "0280")] == [100, 75, 100, 150]
    assert "counterparty:nobody" in [gap.subject for gap in result.gaps]


@pytest.mark.parametrize(
    ("kind", "rows", "warned"), [("equity", (0, 1000000), []), ("property", (80000, 0), ["warning"])]
)
def test_only_a_participation_is_structural(kind, rows, warned):
    result = books().position("p", kind, structural=True, **DOLLARS).close()
    assert ((result.rows["0320"], result.rows["0370"]), found(result, "option_ignored")) == (rows, warned)


@pytest.mark.parametrize(
    ("fields", "add_on"),
    [
        ({}, "1.5"),
        ({"floating_floating": True}, 0),
        ({"floating_floating": True, "receive": DOLLARS, "pay": EUROS}, "1.5"),
    ],
)
def test_the_next_reset_shortens_only_a_floating_swap_in_one_currency(fields, add_on):
    result = derivative(term_date="2026-07-05", **fields).close()
    assert (result.rows["0200"], bool(found(result, "option_ignored"))) == (euros(add_on), bool(add_on))


@pytest.mark.parametrize(("form", "charge"), [("bought_option", 40000), ("forward", 80000)])
def test_only_an_option_counts_by_its_delta(form, charge):
    traded = derivative(form, risk_class="fx", receive=DOLLARS, pay=EUROS)
    result = traded.add("valuation", id="d", market_value=0, delta="0.5").close()
    assert (result.rows["0320"], bool(found(result, "option_ignored"))) == (charge, form == "forward")


def test_an_option_on_rates_is_in_the_currency_position_at_its_value():
    written = derivative("written_option", currency="USD", market_value="-400000", delta="0.5")
    assert written.position("p", "property", **DOLLARS).row("0320") == 48000


def test_a_mandates_foreign_limits_net_with_nothing():
    limits = [{"kind": "equity", "limit_pct": 20, "currency": name} for name in ("USD", "CHF", "EUR")]
    held = books().add("fund", id="f", mandate=limits).position("p", "fund_share", "1000000", fund="f")
    assert held.position("debt", "liability", **DOLLARS).row("0320") == (400000 + 1000000) * 8 // 100


def test_a_year_counts_from_its_31_december():
    figures = {"savings_deposits": [1000] * 4, "savings_interest": 0, "bank_liabilities": [100] * 4}
    stated = books().add("operating_year", year=2026, bank_interest=10, **figures)
    assert [stated.row("0300", day) for day in ("2026-12-30", "2026-12-31")] == [0, 15]


@pytest.mark.parametrize("day_off", ["01-08", "8.1.", "2026-01-08", "08.01.2026"])
def test_a_day_off_delays_the_fifth_business_day(day_off):
    paid = books(days_off=[day_off]).trade("T", counterparty="bank").price("bond", "1", "2026-01-14")
    paid.settle("T", "cash")
    assert [paid.row("0200", day) for day in ("2026-01-14", "2026-01-15")] == [16, 1000]


@pytest.mark.parametrize("day_off", ["24-12", "02-29", "Heiligabend"])
def test_a_day_off_must_exist(day_off):
    with pytest.raises(Refused, match="days_off"):
        books(days_off=[day_off]).parsed()


def test_the_intraday_totals_follow_each_of_these():
    held = derivative(term_date="2026-07-05", delta="0.5").trade("T", settlement_date="2026-09-30")
    for id, at in (("old", "2025-06-01T08:00:00Z"), ("new", held.at)):
        held.position(id, "loan", "1250", counterparty="bank", maturity_date="2025-06-30", at=at)
    held.position("tax", "other_asset", "1250", counterparty="town").counterparty(
        "town", "regional_government"
    )
    live = LiveAssessment(held.entity, dt.datetime(2026, 3, 2, tzinfo=dt.UTC))
    for event in held.settle("T", "both").parsed():
        live.add([event])
        assert live.totals.sums == full_totals(live.day).sums
