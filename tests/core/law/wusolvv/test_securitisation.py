"""A portfolio of EUR 100,000 weighs 75 % on average. A holding of EUR 1,250 shows its weight in its row."""

import pytest

from core.basics.errors import Refused
from tests.support.books import Books, euros, subjects

POOL = [{"kind": "loan", "sector": "natural_person", "country": "DE", "pool": True, "amount": "100000"}]
SENIOR = {"id": "A", "nominal": "80000", "rank": 1}
BELOW = [{"id": "B", "nominal": "15000", "rank": 2}, {"id": "C", "nominal": "5000", "rank": 3}]


def deal(**fields):
    return Books().add("securitisation", id="t", **{"pool": POOL, "tranches": [SENIOR, *BELOW]} | fields)


def hold(books, tranche, amount="1250", id=None, **fields):
    return books.position(id or tranche, "securitisation", amount, transaction="t", tranche=tranche, **fields)


def originated(**fields):
    books = deal(**{"role": "originator", "pool": None, "effective_transfer": True} | fields)
    books.counterparty("members", "natural_person", pool=True)
    return books.position("loans", "loan", "100000", counterparty="members", securitised_in="t")


def retail_and_tranches(books):
    return books.row("0230"), books.row("0260")


@pytest.mark.parametrize(("tranche", "pct"), [("A", 75), ("B", 375), ("C", 1250)])
def test_a_tranche_weighs_the_average_times_its_concentration_ratio(tranche, pct):
    # 75 × 100/100, 75 × 100/20, and 75 × 100/5 = 1,500, which is capped
    assert retail_and_tranches(hold(deal(), tranche)) == (0, pct)


def test_tranches_of_equal_rank_share_their_ratio():
    tranches = [SENIOR, BELOW[0], BELOW[1] | {"rank": 2}]
    assert hold(deal(tranches=tranches), "C").row("0260") == 375


def test_a_tranche_weighs_no_less_than_a_rated_one_above_it():
    tranches = [SENIOR | {"rated_weight_pct": "400"}, *BELOW]
    assert hold(deal(tranches=tranches), "B").row("0260") == 400


def test_a_portfolio_that_is_not_wholly_known_gives_no_relief():
    assert hold(deal(pool=None), "A").row("0260") == 1250
    books = hold(deal(pool=[*POOL, {"kind": "equity", "amount": "1", "currency": "USD"}]), "A")
    assert (books.row("0260"), books.close().status) == (1250, "incomplete")


def test_an_unknown_tranche_is_a_gap():
    books = hold(deal(), "Z")
    assert (books.row("0260"), subjects(books.close().gaps)) == (1250, ["securitisation:t"])


def test_an_unknown_transaction_is_a_gap_and_gives_no_cap():
    books = hold(originated().without("securitisation"), "C", "10000")
    assert retail_and_tranches(books) == (6000, 10000)
    assert subjects(books.close().gaps) == ["securitisation:t"]


def test_an_abcp_second_loss_takes_the_highest_weight_but_at_least_100():
    assert hold(deal(abcp=True), "B", second_loss=True).row("0260") == 100
    overdue = POOL[0] | {"amount": "1000", "past_due_since": "2025-01-01"}
    assert hold(deal(abcp=True, pool=[*POOL, overdue]), "B", second_loss=True).row("0260") == 150
    assert hold(deal(), "B", second_loss=True).row("0260") == 375


def test_who_holds_the_first_loss_gets_no_abcp_relief():
    books = hold(deal(abcp=True), "B", second_loss=True)
    assert hold(books, "C").row("0260") == 375 + 1250
    assert hold(books, "C", deduct=True).row("0260") == 375


def test_the_lowest_tranche_is_never_a_second_loss():
    assert hold(deal(abcp=True), "C", second_loss=True).row("0260") == 1250


def test_an_overlap_counts_once_at_the_highest_weight():
    books = hold(hold(deal(), "A", "2500", overlap="o"), "B", overlap="o")
    assert books.row("0260") == 375 + 75  # 1,250 of B, and the 1,250 of A beyond it
    hold(books, "C", "125", overlap="o")
    assert books.row("0260") == euros("537.50")  # (125 × 1,250 % + 1,125 × 375 % + 1,250 × 75 %) × 8 %


def test_an_originator_may_keep_half_of_the_mezzanine_and_no_cent_more():
    assert retail_and_tranches(hold(originated(), "B", "7500")) == (0, 2250)  # 7,500 × 375 % × 8 %
    assert retail_and_tranches(hold(originated(), "B", "7500.01")) == (6000, 0)  # 100,000 × 75 % × 8 %


def test_an_originator_that_keeps_nothing_or_only_1250_per_cent_is_relieved():
    assert retail_and_tranches(originated(tranches=None)) == (0, 0)
    assert retail_and_tranches(hold(originated(tranches=None), None, id="kept")) == (0, 1250)


def test_without_a_mezzanine_a_kept_senior_tranche_needs_a_proven_transfer():
    tranches = [SENIOR | {"nominal": "95000"}, BELOW[1]]
    assert retail_and_tranches(hold(originated(tranches=tranches), "A")) == (6000, 0)
    assert retail_and_tranches(hold(originated(tranches=tranches, significant_transfer=True), "A")) == (0, 75)


@pytest.mark.parametrize(
    "fields", [{"effective_transfer": False}, {"significant_transfer": False}, {"implicit_support": True}]
)
def test_without_a_transfer_or_with_implicit_support_the_portfolio_counts_instead(fields):
    books = hold(hold(originated(**fields), "A"), "C", deduct=True)
    assert (*retail_and_tranches(books), books.row("0090")) == (6000, 0, 0)


def test_a_sponsors_implicit_support_brings_the_whole_portfolio_in():
    assert retail_and_tranches(hold(deal(role="sponsor", implicit_support=True), "A")) == (6000, 0)


@pytest.mark.parametrize(("role", "held"), [("sponsor", 6000), ("investor", 9500)])
def test_only_an_originator_or_sponsor_is_capped_at_the_portfolio(role, held):
    # (15,000 × 375 % + 5,000 × 1,250 %) × 8 % = 9,500
    assert hold(hold(deal(role=role), "B", "15000"), "C", "5000").row("0260") == held


def test_a_deduction_lowers_own_funds_and_the_cap():
    books = hold(hold(deal(role="sponsor"), "B", "15000"), "C", "5000", deduct=True)
    assert (books.row("0090"), books.row("0260")) == (5000, 1000)  # (75,000 − 12.5 × 5,000) × 8 %


def test_the_cap_weighs_everything_past_due_at_150_per_cent():
    pool = [POOL[0] | {"amount": "10000", "past_due_since": "2025-01-01", "provisions": "5000"}]
    assert hold(deal(role="sponsor", pool=pool), "C", "5000").row("0260") == 1200  # 10,000 × 150 % × 8 %


def test_a_deducted_position_cannot_drop_out_of_a_portfolios_average():
    with pytest.raises(Refused, match="securitised_in"):
        Books().position("p", "securitisation", "1", deduct=True, securitised_in="t").parsed()
