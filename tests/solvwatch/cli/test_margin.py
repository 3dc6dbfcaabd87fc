import json
from decimal import Decimal

import pytest

from tests.support.books import DAY, Books
from tests.support.places import ROOT
from tests.support.service import eventually, served, solvwatch

SAMPLE = ROOT.parent / "shared/samples/ore_crif_schedule.csv"
CRIF = """TradeID,PortfolioID,ProductClass,RiskType,AmountCurrency,Amount,EndDate
a,s,FX,Notional,USD,1250,2027-01-01
a,s,FX,PV,USD,0,2027-01-01
"""


def sets_of(*arguments):
    done = solvwatch(*arguments, "--json")
    assert done.stdout, done.stderr
    return {each["id"]: each for each in json.loads(done.stdout)["netting_sets"]}


def two_swaps():
    """A gross margin of 2 × 4 % of 1,000,000; NGR is 0.5 for us and 0 for them."""
    books = Books().counterparty("bank", "institution")
    books.add("netting_agreement", id="isda", counterparty="bank", legal_opinion_date="2026-01-02")
    terms = {"product": "derivative", "counterparty": "bank", "risk_class": "interest_rate", "form": "swap"}
    terms |= {"notional": "1000000", "trade_date": "2026-01-05", "maturity_date": "2040-01-05"}
    for id, value in (("a", "10000"), ("b", "-5000")):
        books.add("trade", id=id, market_value=value, netting_set="isda", **terms)
    return books.news()


@pytest.mark.skipif(not SAMPLE.exists(), reason="the shared samples are absent")
def test_the_published_crif_gives_its_publishers_result():
    found = sets_of("margin", SAMPLE, "--date", "2020-12-28", "--currency", "USD")["nettingSetId_1"]
    assert (found["collect"], found["post"]) == ("457.79", "395.86")


def test_a_crif_takes_its_rates_from_the_other_files_and_is_refused_without(tmp_path):
    (crif := tmp_path / "crif.csv").write_text(CRIF)
    (rates := tmp_path / "eurofxref.csv").write_text("Date, USD, JPY, \n02 March 2026, 1.25, 160, \n")
    assert sets_of("margin", crif, rates, "--date", DAY)["s"]["collect"] == "60.00"
    refused = solvwatch("margin", crif, "--date", DAY)
    assert refused.returncode == 2
    assert "no rate from USD to EUR" in refused.stderr


def test_events_give_the_schedule_amounts_and_explain_names_each_trade(tmp_path):
    (file := tmp_path / "events.jsonl").write_bytes(two_swaps())
    found = sets_of("margin", file, "--date", DAY)["isda"]
    assert (found["collect"], found["post"]) == ("56000.00", "32000.00")
    assert solvwatch("margin", file, "--date", DAY, "--explain", "isda").stdout.count("40,000.00") >= 2


def test_netting_shows_the_net_replacement_cost_of_a_set(tmp_path):
    (file := tmp_path / "events.jsonl").write_bytes(two_swaps())
    assert "5,000.00" in solvwatch("netting", file, "--date", DAY, "--explain", "isda").stdout.split()


def test_without_files_the_monitor_answers(tmp_path):
    with served(tmp_path) as service:
        service.post("/v1/events", two_swaps())
        eventually(lambda: service.http.get("/v1/entities/test-eg/margin").json().get("netting_sets"))
        assert Decimal(sets_of("margin", "--url", service.url)["isda"]["collect"]) == 56000
        assert list(sets_of("netting", "--url", service.url)) == ["isda"]
