"""KWG § 10c."""

import pytest

from core.answers.explanation.answers import answer
from core.answers.explanation.models import Question
from core.basics.errors import Refused
from tests.core.law.solvv.test_irb import OWN
from tests.core.law.solvv.test_market import day_of, derivative
from tests.support.books import Books
from tests.support.groups import Group


def bank(ground="group", **options):
    return Books(regime="solvv", **options).counterparty("c", "corporate", zero_weight=ground)


def codes(result):
    return {finding.code for finding in result.warnings}


@pytest.mark.parametrize("tables", ["solvv", "basel_simplified"])
@pytest.mark.parametrize(("ground", "paragraph"), [("group", "(1)"), ("protection_scheme", "(2)")])
def test_a_claim_within_the_group_or_the_scheme_weighs_nothing_and_keeps_its_class(tables, ground, paragraph):
    books = bank(ground, standardised_tables=tables).position("P", "loan", 1_000_000, counterparty="c")
    (line,) = answer(day_of(books), Question.of(position="P"))
    assert (line.row, line.weight_pct, line.paragraph) == ("2080", 0, f"KWG § 10c{paragraph}")


@pytest.mark.parametrize(("ground", "charge"), [("group", 0), (None, 80_000 + 80_000 + 40_000 + 8_000)])
def test_bonds_commitments_and_derivatives_are_such_claims_too(ground, charge):
    books = bank(ground).position("loan", "loan", 1_000_000, counterparty="c")
    books.position("bond", "bond", 1_000_000, counterparty="c")
    books.position("line", "commitment", 1_000_000, counterparty="c")
    derivative(books, "swap", "interest_rate", "swap", market_value=100_000)
    assert books.close().components.credit == charge


@pytest.mark.parametrize(
    ("kind", "fields", "charge"),
    [
        ("equity", {}, 80_000),
        ("loan", {"counts_as_capital": True}, 80_000),
        ("bond", {"subordinated": True}, 80_000),
        ("loan", {"past_due_since": "2025-01-01"}, 120_000),
    ],
)
def test_the_debtors_own_funds_and_arrears_keep_their_weight(kind, fields, charge):
    assert (
        bank().position("P", kind, 1_000_000, counterparty="c", **fields).close().components.credit == charge
    )


def test_a_guarantor_within_the_scheme_keeps_its_usual_weight():
    books = bank(None).counterparty("zentralbank", "institution", zero_weight="protection_scheme")
    books.country("DE", 0).position("P", "loan", 1_000_000, counterparty="c")
    books.add("protection", id="G", kind="guarantee", position="P", provider="zentralbank", amount=1_000_000)
    assert books.close().components.credit == 16_000


def test_under_internal_ratings_only_an_exempted_claim_weighs_nothing_and_it_leaves_the_coverage():
    rated = bank(None).position("P", "loan", 1_000_000, counterparty="c", irb=OWN).close()
    books = bank().position("P", "loan", 1_000_000, counterparty="c", irb=OWN)
    result = books.position("exempt", "loan", 9_000_000, counterparty="c").close()
    assert result.components.credit == rated.components.credit > 0
    assert codes(result) - codes(rated) == {"option_ignored"}


def test_a_former_member_that_still_weighs_nothing_is_a_warning_of_the_group():
    def closed(members):
        group = Group(members=members)
        group.bank.counterparty("sub", "corporate", entity_id="leasing", zero_weight="group")
        return group.close()

    assert "zero_weight_outside_group" not in codes(closed(["bank", "leasing"]))
    assert "zero_weight_outside_group" in codes(closed(["bank"]))


@pytest.mark.parametrize(("sector", "country"), [("institution", "AT"), ("natural_person", "DE")])
def test_a_debtor_abroad_or_that_is_no_company_is_refused(sector, country):
    with pytest.raises(Refused, match="zero_weight: only for an institution or company seated in Germany"):
        Books(regime="solvv").counterparty("c", sector, country, zero_weight="group").parsed()
