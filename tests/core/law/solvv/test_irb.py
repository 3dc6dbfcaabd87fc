import datetime as dt
import json
import re
from decimal import Decimal
from math import exp, log, sqrt
from statistics import NormalDist

import numpy as np
import pytest

from core.basics.errors import Refused
from core.book.book import Book
from core.engine.day import whole_book
from core.engine.lines import Totals
from core.engine.treatments import Weighted
from core.events import parse_event
from core.events.bank.irb import IrbClass
from core.events.identity import canonical
from core.law.common.ledger.balances import Positions
from core.law.regimes import ruled_day
from core.law.solvv.calculation import REGIME
from core.law.solvv.form import Row
from core.law.solvv.irb import position_lines
from core.law.solvv.irb.coverage import coverage_findings
from core.law.solvv.irb.formulas import risk_weight
from solvwatch.files.reading.events import read_events
from tests.support.books import DAY, Books, euros
from tests.support.places import ROOT

ANNEXES = ROOT.parent / "shared/law/basel-ii-annexes.txt"
ANNEX_3_COLUMNS = [
    ("corporate", 0.45, 50e6),
    ("corporate", 0.45, 5e6),
    ("residential_mortgage", 0.45, np.nan),
    ("residential_mortgage", 0.25, np.nan),
    ("other_retail", 0.45, np.nan),
    ("other_retail", 0.85, np.nan),
    ("revolving_retail", 0.45, np.nan),
    ("revolving_retail", 0.85, np.nan),
]
# By column, the PDs in per cent whose last digit is printed one off.
ROUNDED_THE_OTHER_WAY = {
    1: (2, 5, 15),
    2: (0.05, 1, 5),
    3: (1.5,),
    4: (0.03,),
    5: (1.3,),
    6: (0.1,),
    7: (5, 15),
}
CORPORATE = {"class": "corporate", "pd": "0.01"}
OWN = CORPORATE | {"lgd": "0.45", "maturity_years": "2.5"}


def by_hand(pd, lgd=0.45, years=2.5, discount=0.0, slope_pd=None):
    """The corporate function of annex 2 with 1.06, on the standard library's normal distribution."""
    normal, share = NormalDist(), (1 - exp(-50 * pd)) / (1 - exp(-50))
    r = 0.12 * share + 0.24 * (1 - share) - discount
    stressed = normal.cdf((normal.inv_cdf(pd) + sqrt(r) * normal.inv_cdf(0.999)) / sqrt(1 - r))
    b = (0.11852 - 0.05478 * log(slope_pd or pd)) ** 2
    return 12.5 * 1.06 * lgd * (stressed - pd) * (1 + (years - 2.5) * b) / (1 - 1.5 * b)


def bank(irb, kind="loan", amount=1_000_000, **fields):
    return Books(regime="solvv").position("P", kind, amount, counterparty="unknown", irb=irb, **fields)


def capital(weight, base=1_000_000):
    return euros(f"{base * weight * 0.08:.2f}")


def credit(books):
    return books.close().components.credit


def day_of(books):
    book = Book()
    book.apply(books.parsed())
    return ruled_day(books.entity, book, dt.date.fromisoformat(DAY))


def about(findings, subject="position:P"):
    return " ".join(finding.message for finding in findings if finding.subject == subject)


@pytest.mark.skipif(not ANNEXES.exists(), reason="the annexes are not here")
def test_all_152_weights_of_annex_3_follow_from_the_formulas():
    lines = re.findall(r"^(?:\s*\d+,\d\d%){9}\s*$", ANNEXES.read_text(), re.MULTILINE)
    table = np.array([line.replace(",", ".").replace("%", "").split() for line in lines], float)
    assert table[:, 1:].size == 152
    pd, off = table[:, 0] / 100, set()
    for column, (name, lgd, turnover) in enumerate(ANNEX_3_COLUMNS, 1):
        codes, lgds, years, sizes = (np.full(19, each) for each in (IrbClass(name).code, lgd, 2.5, turnover))
        weights = 100 * risk_weight(codes, pd, lgds, years, sizes)
        misses = abs(weights - table[:, column])
        assert misses.max() < 0.007
        off |= {(column, pct) for pct in table[misses > 0.005, 0]}
    assert off == {(column, pct) for column, pcts in ROUNDED_THE_OTHER_WAY.items() for pct in pcts}
    assert round(100 * by_hand(0.15) / 1.06, 2) == 221.53  # printed as 221.54


@pytest.mark.parametrize(
    ("irb", "weight"),
    [
        (OWN | {"pd": "0.0137", "lgd": "0.38", "maturity_years": "3.7"}, by_hand(0.0137, 0.38, 3.7)),
        (OWN | {"turnover": 27_500_000}, by_hand(0.01, discount=0.02)),
        (OWN | {"turnover": 1}, by_hand(0.01, discount=0.04)),
        (OWN | {"turnover": 80_000_000}, by_hand(0.01)),
        (OWN | {"class": "institution", "turnover": 1}, by_hand(0.01)),
        (OWN | {"pd": "0"}, by_hand(0.0003)),
        (OWN | {"class": "central_government", "pd": "0.0001"}, by_hand(0.0001)),
        (OWN | {"class": "central_government", "pd": "0"}, 0),
        (OWN | {"maturity_years": 9}, by_hand(0.01, years=5)),
        (OWN | {"maturity_years": "0.25"}, by_hand(0.01, years=1)),
        (OWN | {"maturity_years": "0.25", "short_term": True}, by_hand(0.01, years=0.25)),
        (OWN | {"maturity_years": 4, "fixed_maturity": True}, by_hand(0.01)),
        (CORPORATE | {"maturity_years": 4}, by_hand(0.01)),
        (CORPORATE | {"subordinated": True}, by_hand(0.01, 0.75)),
        (CORPORATE | {"repo": True}, by_hand(0.01, years=0.5)),
    ],
)
def test_the_weight_follows_the_formula_with_its_floors_and_adjustments(irb, weight):
    result = bank(irb).close()
    assert result.components.credit == capital(weight)
    assert not about(result.gaps) + about(result.gaps, "counterparty:unknown")


def test_a_mortgage_has_the_weight_of_annex_3_times_1_06_whatever_its_maturity():
    result = bank(OWN | {"class": "residential_mortgage", "maturity_years": 5}, amount=1000).close()
    assert result.rows[Row.IRB_RETAIL] == capital(0.5640 * 1.06, 1000)


def test_a_covered_bond_has_the_supervisory_lgd_of_11_25_per_cent():
    books = bank({"class": "institution", "pd": "0.01"}, "covered_bond")
    assert books.row(Row.IRB_INSTITUTIONS) == capital(by_hand(0.01, 0.1125))


def test_without_stated_years_the_maturity_date_counts_and_without_either_there_is_a_gap():
    irb = CORPORATE | {"lgd": "0.45"}
    due = dt.date.fromisoformat(DAY) + dt.timedelta(4 * 365)
    assert credit(bank(irb, maturity_date=str(due))) == capital(by_hand(0.01, years=4))
    assert "maturity_years" in about(bank(irb).close().gaps)


def test_the_exposure_is_gross_of_provisions_which_stand_against_the_expected_loss():
    rows = bank(OWN, amount=997_000, provisions=3000).close().rows
    assert rows[Row.IRB_CORPORATES] == capital(by_hand(0.01))
    assert (rows[Row.EXPECTED_LOSS], rows[Row.IRB_PROVISIONS]) == (4500, 3000)


@pytest.mark.parametrize(
    ("kind", "fields", "own", "factor"),
    [
        ("commitment", {}, {}, 0.75),
        ("commitment", {"cancellable": True}, {}, 0),
        ("commitment", {"commits_to": "secured_documentary_credit"}, {}, 0.2),
        ("commitment", {}, {"conversion_factor": "0.6"}, 0.6),
        ("guarantee", {}, {"conversion_factor": "0.6"}, 1),
        ("underwriting_facility", {}, {}, 0.75),
        ("performance_guarantee", {}, {}, 0.5),
        ("documentary_credit", {}, {}, 0.5),
        ("loan", {"cleared": True}, {}, 0),
    ],
)
def test_the_conversion_factor_scales_capital_and_expected_loss(kind, fields, own, factor):
    rows = bank(OWN | own, kind, **fields).close().rows
    assert rows[Row.IRB_CORPORATES] == capital(by_hand(0.01) * factor)
    assert rows[Row.EXPECTED_LOSS] == round(4500 * factor)


@pytest.mark.parametrize(
    ("own", "held", "loss"),
    [({}, 0, 450_000), ({"lgd": "0.5", "best_estimate_loss": "0.42"}, 80_000, 420_000)],
)
def test_a_defaulted_claim_needs_capital_only_for_its_lgd_beyond_the_best_estimate(own, held, loss):
    rows = bank(CORPORATE | {"pd": 1} | own).close().rows
    assert (rows[Row.IRB_CORPORATES], rows[Row.EXPECTED_LOSS]) == (held, loss)


def test_double_default_scales_the_weight_and_has_no_expected_loss():
    rows = bank(OWN | {"guarantor_pd": "0.001"}).close().rows
    assert rows[Row.IRB_CORPORATES] == capital(by_hand(0.01, slope_pd=0.001) * 0.31)
    assert rows[Row.EXPECTED_LOSS] == 0


@pytest.mark.parametrize(
    ("slot", "years", "pct", "loss"),
    [
        ("strong", "2.49", 50, 0),
        ("strong", "2.5", 70, 4000),
        ("good", "2.49", 70, 4000),
        ("good", "2.5", 90, 8000),
        ("satisfactory", "1", 115, 28_000),
        ("weak", "7", 250, 80_000),
        ("default", "3", 0, 500_000),
    ],
)
def test_the_slotting_categories_of_annex_4_take_tables_14_and_15(slot, years, pct, loss):
    rows = bank({"class": "specialised_lending", "slot": slot, "maturity_years": years}).close().rows
    assert (rows[Row.IRB_CORPORATES], rows[Row.EXPECTED_LOSS]) == (800 * pct, loss)


@pytest.mark.parametrize(
    ("fields", "weight", "loss"),
    [
        ({"holding": "diversified_private"}, 1.9, 8000),
        ({"holding": "listed"}, 2.9, 8000),
        ({}, 3.7, 24_000),
        ({"pd": "0.001", "holding": "listed"}, by_hand(0.004, 0.9, 5), 3600),
        ({"pd": "0", "holding": "diversified_private", "long_term": True}, by_hand(0.0009, 0.65, 5), 585),
        ({"pd": "0.02", "no_default_data": True}, 1.5 * by_hand(0.02, 0.9, 5), 18_000),
        ({"pd": "0.6", "no_default_data": True}, 12.5 * 0.46, 540_000),
        ({"model_loss": 400_000}, 5, 0),
        ({"model_loss": 1000}, by_hand(0.0125, 0.9, 5) + 12.5 * 0.0125 * 0.9, 0),
    ],
)
def test_equity_is_weighted_simply_by_pd_or_by_model(fields, weight, loss):
    rows = bank({"class": "equity"} | fields, "equity", provisions=5).close().rows
    assert (rows[Row.IRB_EQUITY], rows[Row.EQUITY_EXPECTED_LOSS]) == (capital(weight), loss)
    assert rows[Row.EXPECTED_LOSS] == rows[Row.IRB_PROVISIONS] == 0


def test_other_assets_count_in_full_and_cash_not_at_all():
    books = bank({"class": "other_asset"}, "property").position(
        "C", "cash", 500, irb={"class": "other_asset"}
    )
    assert books.row(Row.IRB_OTHER_ASSETS) == 80_000


def test_dilution_is_charged_and_its_capital_lowers_the_base_of_default_risk():
    books = bank(CORPORATE | {"dilution_pd": "0.02"}, "receivable")
    rows = books.position("Q", "loan", 1_000_000, counterparty="c", irb=CORPORATE).close().rows
    dilution = by_hand(0.02, 0.75, 1)
    assert rows[Row.IRB_DILUTION] == capital(dilution)
    assert rows[Row.IRB_CORPORATES] == capital(by_hand(0.01) * (2 - 0.08 * dilution))


def test_a_derivative_counts_with_its_market_value_and_add_on():
    terms = {"product": "derivative", "counterparty": "c", "risk_class": "interest_rate", "form": "swap"}
    terms |= {"trade_date": "2026-01-05", "maturity_date": "2029-01-05", "irb": CORPORATE}
    books = Books(regime="solvv").add("trade", id="T", notional=10_000_000, market_value=20_000, **terms)
    assert credit(books) == capital(by_hand(0.01), 70_000)


def test_a_position_that_says_it_is_subordinated_has_an_lgd_of_75_per_cent():
    assert credit(bank(CORPORATE, subordinated=True)) == capital(by_hand(0.01, 0.75))


def test_only_a_banks_bond_is_a_covered_bond():
    assert credit(bank(CORPORATE, "covered_bond")) == capital(by_hand(0.01))


def test_the_reference_of_a_rated_note_counts_with_its_standardised_weight():
    reference = {"kind": "loan", "counterparty": "name", "amount": 500_000}
    close = bank(CORPORATE, "bond", underlying=reference).counterparty("name", "corporate").close()
    assert (close.rows[Row.CORPORATES], close.rows[Row.IRB_CORPORATES]) == (40_000, capital(by_hand(0.01)))
    assert "standardised weight" in about(close.warnings)


def test_a_maturity_or_a_mortgage_that_does_not_count_is_a_warning():
    home = {"use": "residential", "amount": 9, "lending_value": 9}
    assert "§ 96(1)" in about(bank(CORPORATE | {"maturity_years": 5}).close().warnings)
    assert "§ 159" in about(bank(CORPORATE, mortgage=home).close().warnings)
    assert about(bank(OWN | {"maturity_years": 5}, mortgage=home).close().warnings) == ""


def test_coverage_below_a_threshold_is_a_warning():
    def warning(standardised):
        books = bank(OWN).counterparty("c", "corporate").position("S", "loan", standardised, counterparty="c")
        day = day_of(books.position("H", "property", 10**8))
        totals = Totals(REGIME.lines(day, whole_book(day.book)))
        return about(coverage_findings(day, totals), "irb_coverage")

    assert warning(50_000) == ""
    assert "80.00 % of exposure values and 79.65 % of weighted" in warning(250_000)
    assert "§ 65" in warning(250_000)


@pytest.mark.parametrize(
    ("books", "named"),
    [
        (lambda: bank(OWN | {"pd": 1}), "best_estimate_loss"),
        (lambda: bank(OWN | {"class": "revolving_retail"}, "commitment"), "conversion_factor"),
        (lambda: bank({"class": "other_asset"}), "does not fit"),
        (lambda: Books(regime="solvv").position("P", "equity", -5, irb={"class": "equity"}), "short"),
        (lambda: bank({"class": "equity"}, "fund_share", fund="F"), "§ 83"),
    ],
)
def test_what_is_missing_or_not_supported_is_a_gap(books, named):
    assert named in about(books().close().gaps)


@pytest.mark.parametrize(
    ("irb", "named"),
    [
        ({"pd": "0.01"}, "class"),
        ({"class": "corporate"}, "pd"),
        ({"class": "other_retail", "pd": "0.01"}, "lgd"),
        (OWN | {"lgd": 45}, "fraction"),
        (OWN | {"pd": "-0.1"}, "pd"),
        (OWN | {"slot": "good"}, "slot"),
    ],
)
def test_unusable_parameters_are_refused_by_name(irb, named):
    with pytest.raises(Refused, match=named):
        bank(irb).parsed()


def test_the_stored_form_names_the_class_and_reads_back():
    event = bank(OWN).parsed()[-1]
    assert json.loads(canonical(event))["irb"] == OWN
    assert parse_event(canonical(event).decode()) == event


def test_a_table_names_the_parameters_in_its_headers(tmp_path):
    file = tmp_path / "loans.csv"
    file.write_text(
        "event_id,entity,at,type,id,kind,amount,counterparty,irb.class,irb.pd,irb.maturity_years\n"
        "e1,bank,2026-01-05T08:00:00+01:00,position,P,loan,100.00,c,corporate,0.0125,2.5\n"
    )
    (event,) = read_events(file)
    assert (event.irb.exposure_class, event.irb.pd) == (IrbClass.CORPORATE, Decimal("0.0125"))


def test_many_different_weights_share_a_few_buckets_and_itemise_to_the_same_capital():
    books, pds = Books(regime="solvv"), [n / 1000 for n in range(1, 60)]
    for pd in pds:
        books.position(f"P{pd}", "loan", 1_000_000, counterparty="c", irb=OWN | {"pd": str(pd)})
    day = day_of(books)
    lines = list(position_lines(Positions.of(day, day.book.rows("position"))))
    folded, itemised = Totals(lines), Totals(each for part in lines for each in part.itemised())

    def weighted(totals):
        return sum(cents * each.weight.pct for each, _, cents in totals.of(Weighted))

    assert len(folded.sums) == 3
    assert weighted(folded) == weighted(itemised)
    assert sum(cents for _, _, cents in folded.of(Weighted)) == len(pds) * 100_000_000
    assert credit(books) == capital(sum(map(by_hand, pds)))
