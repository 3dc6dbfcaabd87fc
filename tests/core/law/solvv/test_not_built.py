"""What becomes of input that a rule up to § 224 would change, where the paragraph table marks it not built.

A relief leaves the cautious figure, or cannot be asked for. A rule that could raise the figure is a finding.
EUR 1,000,000 lent to an unrated company needs 80,000.
"""

from decimal import Decimal

import pytest

from core.basics.errors import Refused
from core.law.solvv.form import Row
from solvwatch.bank.summary import SUMMARY
from tests.support.books import Books
from tests.support.groups import Group
from tests.support.not_built import without_a_case

DATE = "2013-03-04"
RATED = {"class": "corporate", "pd": "0.01"}
OWN = RATED | {"lgd": "0.45"}
EQUITY = {"class": "equity"}
# Basel II, annex 3: 92.32 % at PD 1 %, LGD 45 % and 2.5 years; times 1.06 and 8 %.
AT_PD_1 = pytest.approx(Decimal("78287.36"), abs=5)
HOME = {"use": "residential", "amount": 1_000_000, "lending_value": 2_000_000}
GUARANTEE = {"kind": "guarantee", "provider": "state"}
DEFAULT_SWAP = GUARANTEE | {"kind": "credit_derivative", "covers_restructuring": True}
BUND = {"kind": "sovereign_debt", "issuer": "state", "quality_step": 1, "maturity_date": "2015-01-01"}
REPO = {"secured": {"dealing": "repo"}}
OF_ANY_SMALL_BOOK = {"floor_untested", "irb_coverage", "savings_margin_as_indicator", "stale_valuation"}


def bank(**options):
    books = Books(regime="solvv", at="2013-01-07T08:00:00+01:00", **options)
    return books.counterparty("c", "corporate").counterparty("state", "central_government")


def lend(books=None, id="L", kind="loan", amount=1_000_000, **fields):
    return (books or bank()).position(id, kind, amount, **{"counterparty": "c"} | fields)


def protect(books, **fields):
    return books.add("protection", id="P", amount=1_000_000, position="L", **fields)


def swap(books, id="S", **fields):
    terms = {"counterparty": "c", "risk_class": "interest_rate", "form": "swap", "notional": 1_000_000}
    terms |= {"trade_date": "2013-01-07", "maturity_date": "2016-01-07", "market_value": 0}
    return books.add("trade", id=id, product="derivative", **terms | fields)


def agreed(covers, **options):
    books = bank(**options).add(
        "netting_agreement", id="N", counterparty="c", legal_opinion_date="2012-06-01"
    )
    return books.add("netting_terms", id="N", covers=covers)


def credit(books):
    return books.close(DATE).components.credit


def codes(findings):
    about_the_case = (each for each in findings if each.subject not in ("regime", "ratio"))
    return [each.code for each in about_the_case if each.code not in OF_ANY_SMALL_BOOK]


def outcome(books):
    """The requirement for credit risk, and the codes of gaps and of warnings."""
    close = books.close(DATE)
    return close.components.credit, codes(close.gaps), codes(close.warnings)


def unbuilt(books):
    return [each.subject for each in books.close(DATE).warnings if each.code == "rule_not_built"]


def refuses(books, name):
    with pytest.raises(Refused, match=name):
        books.parsed()


def test_every_paragraph_marked_as_not_built_has_a_case():
    assert without_a_case(globals(), range(1, 225)) == []


def test_a_paragraph_without_a_case_is_found():
    assert {"12", "171a"} <= set(without_a_case(["test_120_other", "test_171_other"], range(1, 225)))


def test_an_ordinary_book_has_no_such_warning():
    books = lend(lend(irb=OWN, maturity_date="2020-01-01"), "M", mortgage=HOME)
    lend(lend(books, "E", "equity", irb=EQUITY | {"holding": "listed"}), "F", "fund_share", irb=EQUITY)
    assert unbuilt(swap(protect(lend(books, "R", **REPO), **DEFAULT_SWAP), irb=OWN)) == []


def test_3_members_count_in_full_and_by_these_rules():
    assert Group().close().components.credit == 720_000
    refuses(bank(members=[{"id": "leasing", "share_pct": 50}]), "members")
    refuses(bank(members=["leasing"], foreign_market_risk=1), "foreign_market_risk")


def test_6_the_summary_says_that_it_is_not_the_form():
    assert "kein Formular nach Anlage 3" in SUMMARY.legal_basis


def test_12_210_217_netting_across_products_is_refused():
    refuses(agreed("cross_product"), "cross-product")
    books = swap(lend(agreed("derivatives"), netting_set="N"), netting_set="N", market_value=-1_000_000)
    found, _, warnings = outcome(books)
    assert found > 80_000 and warnings == ["left_out_of_netting"]


def test_13_equity_behind_a_derivative_is_a_warning_under_internal_ratings():
    shares = {"risk_class": "equity", "underlying": {"kind": "equity", "amount": 1_000_000}}
    assert unbuilt(swap(bank(), risk_class="equity", irb=RATED)) == ["paragraph:13"]
    assert unbuilt(swap(swap(lend(irb=RATED), risk_class="equity"), "T", **shares)) == ["paragraph:13"]
    assert outcome(swap(bank(), irb=RATED, **shares))[2] == ["option_ignored"]
    assert unbuilt(swap(lend(), risk_class="equity")) == []


def test_17_a_single_repo_is_a_warning_under_the_internal_model():
    assert outcome(lend(bank(exposure_method="internal_model"), **REPO)) == (80_000, [], ["rule_not_built"])
    assert unbuilt(lend(**REPO)) == []


def test_25_ninety_days_decide_and_another_default_cannot_be_stated():
    assert credit(lend(past_due_since="2012-12-01")) == 120_000
    refuses(lend(defaulted=True), "defaulted")


def test_35_a_building_societys_loan_takes_its_debtors_weight():
    assert credit(lend()) == 80_000
    refuses(lend(mortgage=HOME | {"use": "building_society"}), "use")


@pytest.mark.parametrize(("irb", "expected"), [(None, 80_000), (RATED, AT_PD_1)])
def test_49_100_posted_collateral_counts_in_full(irb, expected):
    books = lend(agreed("derivatives"), kind="receivable", netting_set="N", irb=irb)
    assert credit(swap(books, netting_set="N", market_value=-1_000_000, notional=0, irb=irb)) == expected


def test_100_a_linked_note_counts_with_its_issuer_and_its_whole_reference():
    reference = {"kind": "loan", "counterparty": "c", "amount": 1_000_000}
    rows = lend(kind="bond", irb=RATED, underlying=reference).close(DATE).rows
    assert (rows[Row.IRB_CORPORATES], rows[Row.CORPORATES]) == (AT_PD_1, 80_000)


def test_67_exempt_business_lowers_the_coverage_and_no_requirement():
    close = lend(lend(irb=RATED), "exempt", counterparty="state").close(DATE)
    (warning,) = (each.message for each in close.warnings if each.code == "irb_coverage")
    assert close.components.credit == AT_PD_1 and "50.00 % of exposure values" in warning


def test_83_a_fund_share_weighs_370_per_cent_or_is_a_finding():
    def share(irb, books=None, **fields):
        return (books or bank()).position("F", "fund_share", 1_000_000, irb=irb, **fields)

    assert outcome(share(EQUITY)) == (296_000, [], [])
    known = bank().add("fund", id="f", holdings=[{"kind": "cash", "amount": 5}])
    assert outcome(share(EQUITY, known, fund="f"))[:2] == (296_000, ["irb_unsupported"])
    assert outcome(share(RATED))[1] == ["irb_class_mismatch"]
    for lower in ({"holding": "listed"}, {"pd": "0.01"}, {"model_loss": 1}, {"class": "other_asset"}):
        assert unbuilt(share(EQUITY | lower)) == ["paragraph:83"]
    assert unbuilt(share(None, lend(irb=RATED))) == ["paragraph:83"]
    assert unbuilt(share(None, lend())) == []


def test_84_85_a_basket_under_internal_ratings_is_a_warning():
    names = [{"kind": "loan", "sector": "corporate", "country": "DE", "amount": 1}] * 2
    books = lend(bank().add("basket", id="b", nth=1, names=names), kind="bond", irb=RATED, basket="b")
    assert any("basket behind it" in each.message for each in books.close(DATE).warnings)


def test_85_100_159_a_mortgage_gives_no_alternative_weight():
    assert outcome(lend(irb=RATED, mortgage=HOME)) == (AT_PD_1, [], ["option_ignored"])


def test_a_junior_purchased_receivable_without_its_own_pd_has_an_lgd_of_100_per_cent():
    def expected_loss(**irb):
        return lend(irb=RATED | irb).close(DATE).rows[Row.EXPECTED_LOSS]

    assert expected_loss(subordinated=True, pd_from_loss_rate=True) == 10_000
    assert expected_loss(subordinated=True, purchased=True) == 7_500
    assert expected_loss(pd_from_loss_rate=True) == 4_500
    whole = credit(lend(irb=RATED | {"pd_from_loss_rate": True}, subordinated=True))
    assert whole * Decimal("0.45") == AT_PD_1
    refuses(lend(irb=OWN | {"pd_from_loss_rate": True}), "pd_from_loss_rate")


def test_96_instalments_count_with_the_whole_remaining_term():
    assert outcome(lend(irb=OWN, maturity_date="2016-03-03")) == outcome(
        lend(irb=OWN | {"maturity_years": 3})
    )


@pytest.mark.parametrize("bought", [{"purchased": True}, {"dilution_pd": "0.01"}])
def test_96_the_maturity_of_purchased_receivables_is_a_warning_until_stated(bought):
    irb, soon = OWN | bought, {"maturity_date": "2013-04-01"}
    assert unbuilt(lend(irb=irb, maturity_date="2022-01-01")) == ["paragraph:96"]
    assert unbuilt(lend(kind="commitment", irb=irb, **soon)) == ["paragraph:96"]
    assert unbuilt(lend(irb=irb | {"short_term": True}, **soon)) == ["paragraph:96"]
    assert unbuilt(lend(irb=irb, **soon)) == []
    assert unbuilt(lend(irb=irb | {"maturity_years": 4}, maturity_date="2022-01-01")) == []


def test_96_the_maturity_under_the_internal_model_is_a_warning_until_stated():
    def warned(irb, **fields):
        return unbuilt(swap(bank(exposure_method="internal_model"), effective_epe=100, irb=irb, **fields))

    assert warned(OWN) == ["paragraph:96"]
    assert warned(OWN | {"maturity_years": 4}) == warned(RATED) == []
    assert warned(OWN, maturity_date="2013-12-01") == warned(OWN, outside_model=True) == []


def test_98_a_guarantee_does_not_lower_equity():
    books = protect(lend(kind="equity", irb=EQUITY), provider_pd=0, **GUARANTEE)
    assert outcome(books) == (296_000, [], ["protection_ineligible"])


def test_102_103_short_equity_is_a_gap_and_offsets_nothing():
    books = lend(lend(kind="equity", irb=EQUITY), "short", "equity", -400_000, irb=EQUITY)
    found, gaps, _ = outcome(books)
    assert found == 296_000 and "irb_unsupported" in gaps


def test_104_a_traded_derivative_keeps_its_expected_loss():
    books = swap(bank(), book="trading", irb=RATED, market_value=995_000)
    assert books.close(DATE).rows[Row.EXPECTED_LOSS] == 4_500  # with the add-on of 0.5 %


def test_154_tranched_cover_is_a_gap():
    assert outcome(protect(lend(), **GUARANTEE)) == (0, [], [])
    assert outcome(protect(lend(), tranched=True, **GUARANTEE)) == (80_000, ["protection_unsupported"], [])
    own = lend(irb=OWN | {"maturity_years": "2.5"})
    assert outcome(protect(own, tranched=True, **GUARANTEE)) == (AT_PD_1, ["protection_unsupported"], [])


def test_157_180_trading_book_collateral_gives_no_relief():
    books = lend(bank(collateral_method="comprehensive"), **REPO)
    protect(books, kind="financial", revaluation_days=1, asset={"kind": "other"})
    assert outcome(books) == (80_000, [], ["protection_ineligible"])


def test_163_protection_beside_dilution_risk_is_a_gap():
    bought = RATED | {"dilution_pd": "0.01"}
    found, gaps, _ = outcome(protect(lend(irb=bought), provider_pd=0, **GUARANTEE))
    assert (found, gaps) == (credit(lend(irb=bought)), ["protection_unsupported"])


def test_168_protection_on_a_basket_is_a_gap_and_on_several_debtors_a_warning():
    def covering(debtor, **fields):
        books = lend(lend(bank().counterparty("d", "corporate")), "M", counterparty=debtor)
        protect(books, **DEFAULT_SWAP, **fields)
        return outcome(books.add("protection_link", id="PM", protection="P", position="M"))

    assert covering("d", nth_to_default=True) == (160_000, ["protection_unsupported"], [])
    assert covering("d") == (80_000, [], ["rule_not_built"])
    assert covering("c") == (80_000, [], [])
    refuses(protect(lend(), nth_to_default=True, **GUARANTEE), "nth_to_default")


def test_171a_a_guaranteed_residual_value_under_internal_ratings_is_a_gap():
    books = bank().position("L", "lease_residual", 1_000_000, irb={"class": "other_asset"})
    assert outcome(protect(books, provider_pd=0, **GUARANTEE)) == (80_000, ["protection_unsupported"], [])


def test_173_the_debtors_own_bonds_give_no_relief():
    books = lend(bank(collateral_method="comprehensive"), **REPO)
    protect(books, kind="financial", revaluation_days=1, asset=BUND | {"kind": "other_debt", "issuer": "c"})
    assert outcome(books) == (80_000, [], ["protection_ineligible"])


def repo(given, received):
    books = agreed("repos", collateral_method="comprehensive")
    lend(books, kind="receivable", netting_set="N", **given)
    return lend(books, "back", "liability", netting_set="N", **received)


def test_191_a_netted_repo_keeps_its_haircut():
    exempt = {"secured": {"dealing": "repo", "repo_relief": "core_participant"}}
    # 2 % for ten days, scaled to five: 1,000,000 × 2 % × √0.5 × 8 %
    assert credit(repo({"lent_asset": BUND, **exempt}, {})) == pytest.approx(Decimal("1131.37"), abs=1)


def test_209_a_repo_in_the_trading_book_is_a_warning():
    traded = {"book": "trading", "instrument": "repo", "coupon_pct": 1, "maturity_date": "2013-04-01"}
    found, _, warnings = outcome(repo({}, traded))
    assert (found, warnings.count("option_ignored")) == (80_000, 1)
    assert "option_ignored" in outcome(repo(traded, traded))[2]
    assert unbuilt(lend(**traded, **REPO)) == ["paragraph:209"]


def test_215_trading_book_collateral_is_left_out_of_a_set():
    books = repo({}, {"borrowed_asset": {"kind": "other"}})
    assert outcome(books) == (80_000, [], ["left_out_of_netting"])


def test_223_the_models_exposure_is_stated_or_a_gap():
    books = swap(agreed("derivatives", exposure_method="internal_model"), netting_set="N")
    assert outcome(books)[1] == ["netting_input_missing"]
    assert outcome(books.add("model_exposure", id="N", date=DATE, effective_epe=1_000_000)) == (
        112_000,
        [],
        [],
    )
    refuses(books.add("model_exposure", id="N", date=DATE, effective_epe=1, profile=[1, 2]), "profile")
