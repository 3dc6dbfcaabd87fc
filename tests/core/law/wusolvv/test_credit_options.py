"""Each position is EUR 1,250, so that its row, 8 % of the weighted value, shows the weight in per cent."""

import pytest

from tests.support.books import Books, euros, subjects

STATE = {"kind": "bond", "sector": "central_government", "country": "DE"}
BANK = {"kind": "bond", "sector": "institution", "country": "FR"}
SHARES = {"kind": "equity"}
HOLDINGS = [STATE | {"amount": "500"}, BANK | {"amount": "300"}, SHARES | {"amount": "200"}]
MANDATE = [STATE | {"limit_pct": "100"}, BANK | {"limit_pct": "50"}, SHARES | {"limit_pct": "30"}]


def fund(**fields):
    books = Books().country("FR", 0).add("fund", id="f", **fields)
    return books.position("share", "fund_share", "1250", fund="f")


@pytest.mark.parametrize(
    ("fields", "pct"),
    [
        ({}, 100),
        ({"holdings": HOLDINGS}, 26),  # 0.5 × 0 + 0.3 × 20 + 0.2 × 100
        ({"holdings": HOLDINGS, "mandate": MANDATE}, 26),
        ({"mandate": MANDATE}, 40),  # 0.3 × 100 + 0.5 × 20 + 0.2 × 0
        ({"mandate": [SHARES | {"limit_pct": 30}, BANK | {"limit_pct": 200}], "max_investment_pct": 130}, 50),
        ({"third_party_weight_pct": "33.5"}, 33.5),
        ({"holdings": HOLDINGS, "look_through_allowed": False}, 100),
        ({"holdings": HOLDINGS, "ordered_weight_pct": "200"}, 200),
        ({"holdings": [{"kind": "securitisation", "amount": "1"}]}, 100),  # looking through is a permission
    ],
)
def test_a_fund_is_weighted_by_what_is_known_of_it(fields, pct):
    assert fund(**fields).row("0240") == pct


def test_a_fund_is_not_looked_through_while_a_rate_of_its_holdings_is_missing():
    books = fund(holdings=[STATE | {"amount": "300"}, SHARES | {"amount": "200", "currency": "USD"}])
    assert (books.row("0240"), books.close().status) == (100, "incomplete")
    assert books.rates(USD="2").row("0240") == 25  # EUR 100 of 400


def test_an_unknown_fund_is_a_gap():
    books = fund().without("fund")
    assert (books.row("0240"), subjects(books.close().gaps)) == (100, ["fund:f"])


def test_a_lease_and_its_residual_value_count_at_their_present_values():
    books = Books().counterparty("tenant", "natural_person")
    books.position("lease", "lease", "1250", counterparty="tenant", deferred_income="250")
    books.position("rest", "lease_residual", "1250", deferred_income="250")
    assert (books.row("0230"), books.row("0270")) == (75, 100)


@pytest.mark.parametrize(("repo", "pct"), [("given", 100), ("received", 0)])
def test_a_security_under_a_repo_stays_with_the_one_who_gave_it(repo, pct):
    assert Books().position("shares", "equity", "1250", repo=repo).row("0250") == pct


def test_the_unpaid_part_of_a_security_counts_like_the_paid_part():
    assert Books().position("shares", "equity", "1250", unpaid_amount="2500").row("0250") == 300


def test_unpaid_capital_of_the_european_investment_fund_weighs_20_per_cent():
    books = Books().position("eif", "equity", "1250", unpaid_amount="1250", european_investment_fund=True)
    assert (books.row("0250"), books.row("0180")) == (100, 20)


@pytest.mark.parametrize(
    ("kind", "promised", "pct"),
    [("commitment", "secured_documentary_credit", 20), ("underwriting_facility", "guarantee", 50)],
)
def test_a_commitment_to_another_takes_the_lower_conversion_factor(kind, promised, pct):
    books = Books().counterparty("firm", "corporate")
    assert books.position("line", kind, "1250", counterparty="firm", commits_to=promised).row("0220") == pct


def abroad(sector, country="TR", home_pct="20", debtor=None, **terms):
    equivalent = home_pct and {"currency": "TRY", "weight_pct": home_pct}
    books = Books().add("country", id=country, classifications={"oecd": 7}, equivalent=equivalent)
    books.counterparty("debtor", sector, country, **debtor or {}).rates(TRY="2")
    terms = {"currency": "TRY", "funded_in_currency": True} | terms
    return books.position("claim", "loan", "2500", counterparty="debtor", **terms)


def test_a_third_countrys_own_weight_needs_its_currency_and_funding_in_it():
    assert abroad("central_government").row("0150") == 20
    assert abroad("central_government", funded_in_currency=False).row("0150") == 150
    assert abroad("central_government", currency="EUR").row("0150") == 300  # EUR 2,500 at 150 %


@pytest.mark.parametrize(
    ("home_pct", "maturity", "pct"),
    [("0", "2026-06-02", 20), ("20", "2026-06-02", 50), ("0", "2026-06-03", 150)],
)
def test_a_third_countrys_bank_is_one_step_above_it_for_the_last_three_months(home_pct, maturity, pct):
    assert abroad("institution", home_pct=home_pct, maturity_date=maturity).row("0200") == pct


@pytest.mark.parametrize(
    ("sector", "row", "country", "home_pct", "pct"),
    [
        ("regional_government", "0160", "TR", "0", 10),
        ("regional_government", "0160", "TR", None, 150),  # supervision is not equivalent
        ("regional_government", "0160", "FR", None, 150),  # § 18(3) is for third countries
        ("public_body", "0170", "TR", "0", 10),
        ("public_body", "0170", "TR", None, 100),
        ("public_body", "0170", "FR", None, 10),
    ],
)
def test_a_public_debtors_home_weight_needs_equivalent_supervision(sector, row, country, home_pct, pct):
    assert abroad(sector, country, home_pct, {"home_weight_pct": "10"}).row(row) == pct


def test_until_2015_an_eea_state_is_free_in_any_eea_currency():
    books = Books(at="2015-06-01T08:00:00+02:00").counterparty("warsaw", "central_government", "PL")
    books.position("bond", "bond", "1250", counterparty="warsaw")
    assert (books.row("0150", "2015-12-31"), books.row("0150", "2016-01-01")) == (0, 100)


def test_structural_equity_may_stay_at_the_rate_of_its_first_booking():
    books = Books().rates(USD="2")
    books.position("stake", "equity", "1250", currency="USD", structural=True, historical_rate="1.25")
    assert (books.row("0250"), books.row("0370")) == (80, 1000)  # 1,250 / 1.25 = EUR 1,000


def unsettled_goods(**fields):
    books = Books().counterparty("broker", "corporate").price("oil", "1.25", date="2026-01-13")
    return books.trade("t", product="commodity", instrument="oil", **fields)


def test_unsettled_goods_bear_settlement_risk_or_are_a_free_delivery():
    books = unsettled_goods()  # due on 7 January; the 14th is the 5th business day
    assert (books.row("0290", "2026-01-13"), books.row("0290", "2026-01-14")) == (0, 20)  # 250 × 8 %
    books.settle("t", "cash")
    assert (books.row("0220", "2026-01-13"), books.row("0220", "2026-01-14")) == (100, 1250)


@pytest.mark.parametrize(("paid", "row", "held"), [(False, "0290", "20"), (True, "0220", "1250")])
def test_an_approved_outage_suspends_what_fell_due_in_it_until_it_ends(paid, row, held):
    books = unsettled_goods(system="csd")
    if paid:
        books.settle("t", "cash")
    books.add("outage", id="csd", start_date="2026-01-07", restored_date="2026-01-15")
    assert (books.row(row, "2026-01-14"), books.row(row, "2026-01-15")) == (0, euros(held))
    books.add("outage", id="csd", start_date="2026-01-08")
    assert books.row(row, "2026-01-14") == euros(held)
