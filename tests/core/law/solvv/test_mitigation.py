"""Each loan is of EUR 1,000,000 to an unrated company, so it needs 80,000 without protection."""

import datetime as dt
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

from core.assessment.full import assess
from core.assessment.incremental import carry
from core.book.book import Book
from core.engine.day import whole_book
from core.engine.lines import Gap, Totals
from core.law.capital import CAPITAL
from core.law.regimes import regime_of, ruled_day
from core.law.solvv.form import Row
from core.law.solvv.mitigation import stray_protection_lines
from core.law.solvv.mitigation.allocation import Offers, allocate
from tests.support.books import Books, euros

DATE = "2012-03-01"
CASH = {"kind": "cash"}
SHARES = {"kind": "index_equity", "issuer": "issuer"}
BUND = {"kind": "sovereign_debt", "issuer": "state", "quality_step": 1, "maturity_date": "2015-01-01"}
IRB = {"class": "corporate", "pd": "0.01"}
# Basel II, annex 3: PD 1 % and PD 0.1 % at LGD 45 % and 2.5 years, in euros of capital with the 1.06.
AT_PD_1, AT_PD_01 = 92.32 * 1.06 * 800, 29.65 * 1.06 * 800


def bank(method="comprehensive", **loan):
    books = Books(regime="solvv", at="2012-01-02T08:00:00+01:00", collateral_method=method)
    books.counterparty("debtor", "corporate").counterparty("issuer", "corporate")
    books.counterparty("state", "central_government").rates(DATE, USD="1.25")
    books.counterparty("good", "corporate", ratings=[{"agency": "A", "step": 1}])
    books.events[0]["rating_agencies"] = {"corporates": ["A"]}
    return lend(books, "L", **loan)


def lend(books, id, kind="loan", amount=1_000_000, **fields):
    return books.position(id, kind, amount, **{"counterparty": "debtor"} | fields)


def protect(books, amount, id="P", **fields):
    if "asset" in fields:
        fields = {"kind": "financial", "revaluation_days": 1} | fields
    return books.add("protection", id=id, amount=amount, **{"kind": "guarantee", "position": "L"} | fields)


def capital(books):
    result = books.close(DATE)
    assert not about_protections(result.gaps)
    return Decimal(result.components.credit)


def about_protections(findings):
    return " ".join(each.message for each in findings if each.subject.startswith("protection:"))


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"asset": CASH}, 40_000),
        ({"asset": CASH, "currency": "USD"}, 80_000 - 32_000 * Decimal("0.8")),
        ({"asset": BUND}, 48_000),
        ({"asset": {"kind": "gold"}}, 48_000),
        ({"asset": BUND | {"kind": "other_debt", "issuer": "issuer", "quality_step": 2}}, 60_000),
    ],
)
def test_the_simple_method_substitutes_the_collaterals_weight(fields, expected):
    assert capital(protect(bank("simple"), 500_000, **fields)) == expected


@pytest.mark.parametrize(
    ("dealing", "fields", "haircut"),
    [
        ("capital_market", {"asset": SHARES}, 0.15),
        ("secured_lending", {"asset": SHARES}, 0.15 * 2**0.5),
        ("repo", {"asset": BUND}, 0.02 / 2**0.5),
        ("capital_market", {"asset": BUND | {"maturity_date": "2013-03-01"}}, 0.005),
        ("capital_market", {"asset": BUND | {"maturity_date": "2017-03-02"}}, 0.04),
        ("capital_market", {"asset": SHARES, "revaluation_days": 31}, 0.30),
        ("capital_market", {"asset": {"kind": "fund", "fund_haircut_pct": 12}}, 0.12),
        ("secured_lending", {"asset": SHARES | {"own_haircut_pct": 5, "own_haircut_days": 5}}, 0.10),
        ("capital_market", {"asset": SHARES, "currency": "USD"}, 1 - 0.8 * (1 - 0.15 - 0.08)),
    ],
)
def test_the_comprehensive_method_deducts_collateral_after_haircuts(dealing, fields, haircut):
    books = protect(bank(secured={"dealing": dealing}), 500_000, **fields)
    assert capital(books) == euros(f"{80_000 - 40_000 * (1 - haircut):.2f}")


def test_a_lent_asset_takes_a_haircut_unless_the_repo_is_exempt():
    lent = bank(secured={"dealing": "capital_market"}, lent_asset=SHARES)
    assert capital(protect(lent, 1_000_000, asset=CASH)) == 12_000
    exempt = bank(secured={"dealing": "repo", "repo_relief": "core_participant"}, lent_asset=BUND)
    assert capital(protect(exempt, 1_000_000, asset=BUND)) == 0
    other = bank("simple", secured={"dealing": "repo", "repo_relief": "other_participant"})
    assert capital(protect(other, 1_000_000, asset=BUND)) == 8_000


def test_collateral_comes_off_before_the_conversion_factor():
    assert capital(protect(bank(kind="performance_guarantee"), 400_000, asset=CASH)) == 24_000


def test_a_guarantee_covers_what_a_mortgage_leaves():
    books = bank(mortgage={"use": "residential", "amount": 1_000_000, "lending_value": 1_000_000})
    assert capital(protect(books, 1_000_000, provider="state")) == 600_000 * 35 * 8 / 10_000


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"provider": "state"}, 40_000),
        ({"provider": "good"}, 48_000),
        ({"provider": "issuer", "kind": "life_insurance"}, 68_000),
        ({"provider": "state", "kind": "credit_derivative", "covers_restructuring": False}, 56_000),
        (
            {"provider": "good", "currency": "USD", "revaluation_days": 1},
            80_000 - 25_600 * (1 - 0.08 * 2**0.5),
        ),
        (
            {"provider": "state", "start_date": "2012-01-01", "maturity_date": "2014-03-01"},
            80_000 - 40_000 * 1.75 / 4.75,
        ),
    ],
)
def test_a_guarantee_substitutes_its_providers_weight_after_mismatches(fields, expected):
    books = protect(bank(maturity_date="2030-01-01"), 500_000, **fields)
    assert capital(books) == euros(f"{expected:.2f}")


def test_a_credit_derivative_without_restructuring_covers_at_most_60_percent():
    swap = {"kind": "credit_derivative", "covers_restructuring": False, "provider": "state"}
    assert capital(protect(bank(), 5_000_000, **swap)) == 32_000


@pytest.mark.parametrize(
    ("method", "fields", "where", "why"),
    [
        (None, {"asset": CASH}, "gaps", "collateral_method"),
        ("simple", {"asset": SHARES | {"kind": "listed_equity"}}, "warnings", "§§ 155, 156"),
        ("simple", {"asset": CASH, "maturity_date": "2020-01-01"}, "warnings", "§ 185(1)"),
        ("simple", {"asset": SHARES}, "warnings", "would not lower"),
        ("simple", {"asset": BUND | {"quality_step": 5}}, "warnings", "§§ 155, 156"),
        ("simple", {"asset": CASH, "currency": "CHF"}, "gaps", "exchange rate"),
        ("comprehensive", {"asset": SHARES | {"issuer": "debtor"}}, "warnings", "§ 173(2)"),
        ("comprehensive", {"asset": SHARES, "revaluation_days": None}, "gaps", "revaluation_days"),
        (None, {"provider": "issuer"}, "warnings", "§ 163"),
        (None, {"provider": "nobody"}, "gaps", "not known"),
        (None, {"provider": "state", "requirements_met": False}, "warnings", "§§ 172"),
        (None, {"provider": "state", "maturity_date": "2012-05-31"}, "warnings", "three months"),
        (None, {"provider": "state", "maturity_date": "2014-01-01"}, "gaps", "start_date"),
        (None, {"kind": "physical"}, "warnings", "§ 158"),
    ],
)
def test_a_protection_that_does_not_count_says_why(method, fields, where, why):
    result = protect(bank(method), 500_000, **fields).close(DATE)
    assert Decimal(result.components.credit) == 80_000
    assert why in about_protections(getattr(result, where))


@pytest.mark.parametrize(
    ("amount", "fields", "lgd"),
    [
        (500_000, {"asset": CASH}, 0.225),
        (625_000, {"kind": "receivables"}, 0.40),
        (700_000, {"kind": "real_estate"}, 0.40),
        (9_000_000, {"kind": "physical"}, 0.40),
        (300_000, {"kind": "real_estate"}, 0.45 - 0.1 * 0.3 / 1.4),
        (299_999, {"kind": "real_estate"}, 0.45),
        (500_000, {"provider": "state", "provider_standardised": True}, 0.225),
    ],
)
def test_under_internal_ratings_collateral_lowers_the_lgd(amount, fields, lgd):
    books = protect(bank("simple", irb=IRB), amount, **fields)
    assert float(capital(books)) == pytest.approx(AT_PD_1 * lgd / 0.45, abs=5)
    assert books.row(Row.EXPECTED_LOSS, DATE) == euros(f"{10_000 * lgd:.2f}")


def test_under_internal_ratings_a_guarantee_substitutes_the_pd():
    books = protect(bank(irb=IRB), 500_000, provider="good", provider_pd="0.001")
    assert float(capital(books)) == pytest.approx((AT_PD_1 + AT_PD_01) / 2, abs=5)
    assert "§ 163(3)" in about_protections(protect(bank(irb=IRB), 1, provider="good").close(DATE).gaps)


def test_a_part_that_leaves_internal_ratings_takes_its_provisions_along():
    books = bank(irb=IRB, amount=900_000, provisions=100_000)
    protect(books, 250_000, provider="state", provider_standardised=True)
    assert books.row(Row.IRB_PROVISIONS, DATE) == 75_000


def test_a_protection_of_an_unknown_position_is_a_gap():
    books, book = protect(bank(), 1, provider="state", position="typo"), Book()
    book.apply(books.parsed())
    day = ruled_day(books.entity, book, dt.date.fromisoformat(DATE))
    ((gap, _, _),) = Totals(stray_protection_lines(day, book.rows("position"))).of(Gap)
    assert gap.subject == "protection:P"


def test_shared_protections_are_used_once_in_any_order_of_events():
    books = lend(bank(), "A", counterparty="good")
    protect(books, 1_200_000, asset=CASH, position=None)
    books.add("protection_link", id="1", protection="P", position="L")
    books.add("protection_link", id="2", protection="P", position="A")
    protect(books, 300_000, id="G", provider="state")
    # A comes first by its id. L gets 200,000 of the cash and the guarantee.
    assert capital(books) == 40_000
    backwards = assess(books.parsed()[::-1], books.entity, dt.date.fromisoformat(DATE))
    assert backwards.rows == books.close(DATE).rows
    books.add("protection_link", id="2", protection="P", position="A", rank=1)
    assert capital(books) == 800_000 * 20 * 8 / 10_000


def test_allocating_in_rounds_equals_serving_one_by_one():
    dice = random.Random(1)
    pairs = [(source, place) for source in range(12) for place in dice.sample(range(15), 4)]
    left, uncovered = ([dice.randrange(0, 1000, 2) for _ in range(15)] for _ in range(2))
    sources, places = np.array(pairs).T
    offers = Offers(sources, places, np.array(left, object)[sources], np.full(48, Fraction(1, 2), object))
    covered, _ = allocate(offers, np.ones(48, bool), np.array(uncovered, object))
    for (source, place), share in zip(pairs, covered, strict=True):
        assert share == min(left[source] // 2, uncovered[place])
        left[source] -= 2 * share
        uncovered[place] -= share


def test_running_totals_equal_a_full_recompute_as_protections_come_and_go():
    dice, date, book = random.Random(7), dt.date.fromisoformat(DATE), Book()
    books = bank()
    book.apply(books.parsed())

    def in_full():
        day = ruled_day(books.entity, book, date)
        return Totals(regime_of(day).lines(day, whole_book(book)))

    def one(names):
        return dice.choice(names)

    sorts = [
        {"asset": CASH},
        {"asset": SHARES, "currency": "USD"},
        {"provider": "good", "provider_pd": "0.001"},
        {"provider": "state", "provider_standardised": True},
        {"kind": "real_estate"},
    ]
    changes = [
        lambda: lend(books, one("LMN"), amount=dice.randrange(10**6), irb=one([None, IRB])),
        lambda: protect(books, dice.randrange(10**6), one("PQR"), position=one("LMN"), **one(sorts)),
        lambda: books.add("protection_link", id=one("wxyz"), protection=one("PQR"), position=one("LMN")),
    ] * 3 + [
        lambda: books.add("removal", of="protection", id=one("PQR")),
        lambda: books.add("removal", of="protection_link", id=one("wxyz")),
        lambda: books.add("removal", of="position", id=one("LMN")),
        lambda: books.rates(DATE, USD=one(["1.1", "1.4"])),
        lambda: books.counterparty("good", one(["corporate", "institution"])),
    ]
    totals = in_full()
    for _ in range(100):
        one(changes)()
        change = book.apply(books.parsed()[-1:])
        carry({CAPITAL: totals}, ruled_day(books.entity, book, date), change)
        assert totals.sums == in_full().sums


def test_a_small_company_guarantees_by_its_rating():
    books = bank().counterparty("small", "sme", ratings=[{"agency": "A", "step": 2}])
    assert protect(books, 1_000_000, provider="small").close(DATE).components.credit == 40_000


def test_the_residual_value_of_a_lease_takes_a_guarantee():
    books = protect(bank(kind="lease_residual", counterparty=None), 500_000, provider="good")
    assert books.close(DATE).components.credit == 40_000 + 8_000


def test_a_guarantee_that_also_names_a_liability_serves_the_loan():
    books = protect(lend(bank(), "D", "liability"), 1_000_000, provider="good")
    close = books.add("protection_link", id="k", protection="P", position="D").close(DATE)
    assert close.components.credit == 16_000
    assert "protection:P" in [each.subject for each in close.warnings]


@pytest.mark.parametrize("kind", ["third_party_deposit", "repurchasable_bond"])
def test_a_claim_on_a_third_institution_counts_as_its_guarantee(kind):
    books = bank().country("FR", 0).counterparty("third", "institution", "FR")
    assert protect(books, 1_000_000, kind=kind, provider="third").close(DATE).components.credit == 16_000
    assert protect(bank(), 1_000_000, kind=kind, provider="good").close(DATE).components.credit == 80_000
