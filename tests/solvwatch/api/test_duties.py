import json

import httpx

from tests.streams.closing.test_backtest import FRIDAY, holding
from tests.support.books import Books
from tests.support.service import eventually, solvwatch


def test_the_erase_command_takes_any_id_and_refuses_an_unknown_one(service):
    service.post("/v1/events", Books("erasing").counterparty("k/1%", "sme", name="Anna Beispiel").news())
    options = ("--entity", "erasing", "--url", service.url)
    receipt = json.loads(solvwatch("erase", "k/1%", "--json", *options).stdout)
    assert (receipt["counterparty"], receipt["names"], receipt["append_only_file"]) == (
        "k/1%",
        1,
        "rewritten",
    )
    assert solvwatch("erase", "k2", *options).returncode == 2
    assert [each["reason"] for each in service.get("/v1/entities/erasing/erasures")] == ["request"]
    assert "Anna" not in json.dumps(service.log())


def test_a_backtest_notice_has_its_own_route_and_reaches_both_authorities(service):
    books, path = holding("90"), "/v1/entities/backtested"
    books.events = [event | {"entity": "backtested"} for event in books.events]
    service.post("/v1/events", books.news())
    service.post(f"{path}/closes/{FRIDAY}")

    def delivered():
        (notice,) = service.get(f"{path}/backtest-notices")
        return all(each["state"] == "delivered" for each in notice["deliveries"]) and notice

    notice = eventually(delivered)
    assert (notice["kind"], notice["exceptions"][0]["loss"]) == ("backtest_exception", "10000.00")
    assert {"mail-bafin", "mail-bundesbank", "webhook"} <= {each["channel"] for each in notice["deliveries"]}
    assert service.get(f"{path}/notices") == []
    assert httpx.get(f"{service.url}{path}/backtest-notices/{notice['id']}/bafin.pdf").content[:4] == b"%PDF"
    listed = solvwatch("notices", "--backtest", "--entity", "backtested", "--url", service.url).stdout
    assert "power: loss EUR 10,000.00, limit EUR 4,743.42" in listed
