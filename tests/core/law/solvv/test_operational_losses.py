import datetime as dt

import pytest

from core.assessment.full import Replay
from core.basics.errors import Refused
from core.events.bank.income import BusinessLine
from core.events.bank.operational_losses import LossLine
from core.law.solvv.operational.losses import loss_summary
from tests.support.books import DAY, Books, euros
from tests.support.service import solvwatch

LOSS = {"business_line": "retail_banking", "category": "external_fraud", "cause": "Forged cards"}
LOSS |= {"occurrence_date": "2025-05-01", "discovery_date": "2025-06-01"}


def bank(entity="test-bank"):
    books = Books(entity, regime="solvv")
    for id, fields in {
        "a": {"amount": "1000.10", "insurance_recovery": 300, "subcategory": "theft_and_fraud"},
        "b": {"amount": 500, "other_recovery": 50, "discovery_date": "2025-12-01"},
        "c": {"amount": 70, "business_line": "corporate_items", "category": "physical_damage"},
        "d": {"amount": 9000, "credit_related": True, "also_affected": ["commercial_banking"]},
    }.items():
        books.add("operational_loss", id=id, **LOSS | fields)
    return books


def summary(books, since=None):
    date = dt.date.fromisoformat(DAY)
    return loss_summary(Replay(books.entity, books.parsed(), date).close_of(date), since)


def test_losses_are_summed_by_business_line_and_category():
    cells = [
        (c.business_line, c.category, c.events, c.gross, c.net, c.largest) for c in summary(bank()).cells
    ]
    assert cells[:2] == [
        ("retail_banking", "external_fraud", 2, euros("1500.10"), euros("1150.10"), euros("1000.10")),
        ("corporate_items", "physical_damage", 1, 70, 70, 70),
    ]
    assert summary(bank(), since=dt.date(2025, 12, 1)).total.gross == 500
    assert list(LossLine) == [*BusinessLine, "corporate_items"]


def test_losses_related_to_credit_risk_stand_apart_and_no_loss_moves_the_requirement():
    found = summary(bank())
    assert (found.total.gross, found.credit_related.gross) == (euros("1570.10"), 9000)
    assert [cell.credit_related for cell in found.cells] == [False, False, True]
    assert bank().close().requirement == 0


def test_a_loss_can_be_corrected_and_removed():
    books = bank().add("operational_loss", id="b", amount=30, revision=1, **LOSS)
    books.add("removal", of="operational_loss", id="a", revision=1)
    assert summary(books).total.gross == 100


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"subcategory": "vendors"}, "has only theft_and_fraud, systems_security"),
        ({"discovery_date": "2025-04-30"}, "before occurrence_date"),
        ({"discovery_date": "2026-01-06"}, "after the date of at"),
        ({"cause": None}, "cause"),
    ],
)
def test_a_loss_needs_a_cause_possible_dates_and_a_category_of_annex_7(fields, cause):
    with pytest.raises(Refused, match=cause):
        Books().add("operational_loss", id="x", amount=1, **LOSS | fields).parsed()


def test_the_command_shows_the_sums_from_a_file(tmp_path):
    (file := tmp_path / "bank.jsonl").write_bytes(bank().news())
    shown = solvwatch("operational-losses", file, "--date", DAY)
    rows = [" ".join(line.split()) for line in shown.stdout.splitlines()]
    assert shown.returncode == 0
    assert "Total 3 1,570.10 300.00 50.00 1,220.10 1,000.10" in rows
    assert "Related to credit risk (SolvV § 288):" in rows
