"""Where the trading book meets credit risk, settlements, groups and own models."""

import pytest

from tests.support.books import euros, subjects
from tests.support.groups import Group
from tests.support.random_banks import HOME, RATED
from tests.support.trading_books import GENERAL, SPECIFIC, TradingBooks


@pytest.mark.parametrize(
    ("since", "status", "general"), [("2026-03-03", "breach", 37_500), ("2026-03-02", "incomplete", 0)]
)
def test_the_standard_methods_apply_until_the_model_begins(since, status, general):
    books = TradingBooks(risk_model={"covers": ["interest_general"], "since": since}).bond("b", 1_000_000)
    close = books.add("own_funds", member_capital=30_000, reserves=0).close()
    assert (close.status, close.rows[GENERAL]) == (status, general)


def test_an_option_needs_its_sensitivities_until_the_model_begins():
    def gaps(since):
        books = TradingBooks(risk_model={"covers": ["commodity"], "since": since}).price("oil", 50)
        books.derivative(
            "call", "commodity", "written_option", 500, "2027-01-04", instrument="oil", quantity=-10
        )
        return books.gaps()

    assert "trade:call" in gaps("2026-03-03") - gaps("2026-03-02")


@pytest.mark.parametrize("settled", [1, 400, 1000])
def test_what_settles_moves_from_the_trade_to_the_position(settled):
    books = TradingBooks().bond("bond", 0).price("bond", 1000)
    books.trade("t", position="bond", price=1000).settle("t", "both", quantity=settled)
    assert books.row(GENERAL) == 37_500


@pytest.mark.parametrize("says", [{"book": "trading"}, {"position": "bond"}])
def test_an_overdue_free_delivery_is_deducted_however_the_trade_names_its_book(says):
    books = TradingBooks().bond("bond", 0).price("bond", 1).trade("t", counterparty="firm", **says)
    close = books.settle("t", "cash").close()
    assert (close.rows["1080"], close.components.credit) == (1000, 0)


def test_selling_a_members_bond_makes_the_group_no_short_position():
    group, terms = (
        Group(),
        {"book": "trading", "instrument": "X", "coupon_pct": 5, "maturity_date": "2034-03-02"},
    )
    group.bank.position("held", "bond", 1_000_000, counterparty="sub", **terms).price("X", 1)
    sale = {"side": "sell", "quantity": 1_000_000, "position": "held", "settlement_date": "2026-03-03"}
    group.bank.trade("sale", instrument="X", counterparty="mill", **sale)
    assert group.close().components.market == group.close(entity="bank").components.market == 0


@pytest.mark.parametrize(
    ("field", "value", "kind"),
    [
        ("irb", RATED[0], "bond"),
        ("netting_set", "N", "receivable"),
        ("lent_asset", {"kind": "gold"}, "receivable"),
        ("mortgage", HOME, "loan"),
        ("unpaid_amount", 5, "bond"),
        ("deduct", True, "bond"),
    ],
)
def test_a_traded_positions_fields_for_credit_risk_are_a_warning(field, value, kind):
    close = TradingBooks().bond("b", 1000, kind=kind, counterparty="firm", **{field: value}).close()
    assert (close.rows[SPECIFIC], close.components.credit) == (80, 0)
    assert subjects(close.warnings) == [f"book:{field}", "regime"]


@pytest.mark.parametrize(("maturity", "warned"), [("2026-03-02", False), ("2026-02-27", True)])
def test_a_matured_bond_keeps_only_its_specific_risk(maturity, warned):
    close = TradingBooks().bond("b", 1000, maturity, counterparty="firm").close()
    assert (close.components.market, "position:b" in subjects(close.warnings)) == (80, warned)


def test_amounts_of_several_currencies_are_rounded_only_in_their_sum():
    books = TradingBooks().rates(USD=3, GBP=7).bond("a", 1, currency="USD").bond("b", "0.56", currency="GBP")
    assert books.row(GENERAL) == euros("0.02")  # 1.25 and 0.3 cents
