"""A bank's events from CSV and xlsx."""

import csv
import datetime as dt
import json
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import openpyxl
import pytest

import solvwatch
from solvwatch import ReadOptions, Refused
from tests.solvwatch.files.test_tables import EXAMPLES, flat, workbook

BANK = Path(solvwatch.__file__).parent / "demo" / "bank.jsonl"
OPTIONS = ReadOptions(entity="bank", at=dt.date(2013, 3, 18))


def read(folder, content):
    path = folder / "table"
    content.save(path) if isinstance(content, openpyxl.Workbook) else path.write_text(content)
    return list(solvwatch.read_events(path, options=OPTIONS))


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_the_example_bank_as_one_table_gives_its_events(tmp_path, form):
    events = [flat(json.loads(line)) for line in BANK.read_text().splitlines()]
    header = list(dict.fromkeys(key for event in events for key in event))
    rows = [header, *([event.get(key) for key in header] for event in events)]
    if form == "xlsx":
        workbook(*rows).save(tmp_path / "bank")
    else:
        with (tmp_path / "bank").open("w", newline="") as stream:
            csv.writer(stream).writerows(rows)
    assert list(solvwatch.read_events(tmp_path / "bank")) == list(solvwatch.read_events(BANK))


def test_the_example_positions_state_the_banks_fields():
    loan, mortgage, bond = solvwatch.read_events(EXAMPLES / "bank-positions.csv", options=OPTIONS)
    assert (loan.irb.pd, mortgage.mortgage.lending_value) == (Decimal("0.01"), 250_000)
    assert (bond.book, bond.amount, bond.coupon_pct) == ("trading", -5_000_000, 4)


def test_a_cell_shown_in_per_cent_keeps_its_meaning_inside_a_field(tmp_path):
    header = "id kind counterparty amount book instrument maturity_date irb.class coupon_pct"
    book = workbook(
        [*header.split(), "trading_terms.yield_pct", "irb.pd"],
        ["b", "bond", "c", 1, "trading", "i", dt.date(2019, 1, 4), "corporate", 0.04, 0.035, 0.01],
    )
    for cell in book.active[2][-3:]:
        cell.number_format = "0.00%"
    (bond,) = read(tmp_path, book)
    assert (bond.coupon_pct, bond.trading_terms.yield_pct) == (4, Decimal("3.5"))
    assert bond.irb.pd == Decimal("0.01")


def test_a_per_cent_sign_and_a_short_year_are_read_inside_a_field(tmp_path):
    text = "id;kind;counterparty;amount;book;instrument;coupon_pct;maturity_date;"
    text += "trading_terms.yield_pct;trading_terms.fixed_until\nb;bond;c;1;trading;i;4 %;1.1.80;3,5 %;1.1.75"
    (bond,) = read(tmp_path, text)
    assert bond.trading_terms.yield_pct == Decimal("3.5")
    assert bond.trading_terms.fixed_until == dt.date(2075, 1, 1)


def test_a_probability_with_a_per_cent_sign_is_refused_by_its_name(tmp_path):
    with pytest.raises(Refused, match="pd is not in per cent"):
        read(tmp_path, "id;kind;counterparty;amount;irb.class;irb.pd\nl;loan;c;1;corporate;0,5 %")


def test_lists_under_a_key_have_columns_of_their_own(tmp_path):
    text = "type;name;regime;rating_agencies.States;country_ratings.it.1.agency;country_ratings.IT.1.step\n"
    (entity,) = read(tmp_path, text + "entity;Bank AG;solvv;a|b;a;2")
    assert entity.rating_agencies == {"states": ("a", "b")}
    assert [(rating.agency, rating.step) for rating in entity.country_ratings["IT"]] == [("a", 2)]


def test_a_sheet_is_named_after_a_banks_type(tmp_path):
    book = workbook(["year", "Business lines: Retail banking"], [2012, 500])
    book.active.title = "Income years"
    (year,) = read(tmp_path, book)
    assert year.business_lines == {"retail_banking": 500}


def test_an_unknown_type_is_answered_without_the_banks_types(tmp_path):
    with pytest.raises(Refused, match="use one of entity") as refusal:
        read(tmp_path, "type;id\nnothing;a")
    assert "income_year" not in str(refusal.value)


def test_a_name_in_another_script_is_not_read_as_windows_1252(tmp_path):
    path = tmp_path / "names.csv"
    path.write_bytes("type;id;name;sector;country\ncounterparty;c;Трезор;institution;BG".encode("cp1251"))
    with pytest.raises(Refused, match=r"line 2 .* give --encoding"):
        list(solvwatch.read_events(path, options=OPTIONS))
    (bank,) = solvwatch.read_events(path, options=replace(OPTIONS, encoding="cp1251"))
    assert bank.name == "Трезор"
