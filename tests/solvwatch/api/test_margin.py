import json

import pytest

from tests.support.margined import PARTIES, cash, lines, swap
from tests.support.service import eventually

PATH = "/v1/entities/margined"


@pytest.fixture(scope="module", autouse=True)
def book(service):
    assert service.post("/v1/events", lines("margined", *PARTIES, swap()))["rejected"] == []


def test_the_margin_shows_what_is_due_why_and_the_call_that_was_announced(service):
    (found,) = service.get(f"{PATH}/margin")["netting_sets"]
    assert (found["collect"], found["call"]) == ("4000000.00", "2000000.00")
    assert "4000000.00" in [line["amount"] for line in found["lines"]]
    (call,) = eventually(lambda: service.get(f"{PATH}/margin")["open_calls"])
    assert (call["direction"], call["amount"]) == ("receive", "2000000.00")


def test_a_what_if_shows_before_and_after_and_stores_nothing(service):
    answer = service.post(f"{PATH}/margin/what-if", json.dumps(cash("1200000")).encode())
    calls = [each["netting_sets"][0]["call"] for each in (*answer.values(), service.get(f"{PATH}/margin"))]
    assert calls == ["2000000.00", "800000.00", "2000000.00"]


def test_a_sealed_day_has_its_margin_and_its_netting(service):
    service.post(f"{PATH}/closes/2026-01-06")
    for route, sets in (("margin", "netting_sets"), ("netting", "sets")):
        found = service.get(f"{PATH}/{route}?date=2026-01-06&revision=1")
        assert (found["date"], found["revision"]) == ("2026-01-06", 1)
        assert [each["id"] for each in found[sets]] == ["ISDA-1"]


def test_explain_takes_the_margin_down_to_its_trades_now_and_as_sealed(service):
    service.post(f"{PATH}/closes/2026-01-06")
    for when in ("", "&date=2026-01-06"):
        asked = f"{PATH}/explain?measure=margin{when}"
        form = {line["row"]: line["amount"] for line in service.get(asked)["lines"]}
        row = service.get(f"{asked}&row=to_receive:ISDA-1")
        assert form["to_receive:ISDA-1"] == row["value"] == "2000000.00"
        assert [line["contribution"] for line in row["lines"] if line["contribution"]] == ["2000000.00"]
        trade = service.get(f"{asked}&trade={swap()['id']}")["lines"]
        assert "4000000.00" in [line["amount"] for line in trade]
    assert "capital, margin" in service.http.get(f"{PATH}/explain?measure=luck").text


def test_a_currency_without_a_rate_gives_gaps_and_no_zero(service):
    found = service.get(f"{PATH}/margin?currency=USD")
    assert found["gaps"]
    assert found["netting_sets"][0]["call"] is None


@pytest.mark.parametrize(
    ("query", "cause"),
    [("currency=euro", "ISO 4217"), ("revision=1", "give its date"), ("date=2026-01-02", "not sealed")],
)
def test_a_question_without_an_answer_is_refused_with_its_cause(service, query, cause):
    answer = service.http.get(f"{PATH}/margin?{query}")
    assert answer.is_client_error
    assert cause in answer.json()["error"]
