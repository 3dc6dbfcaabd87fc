from streams.closing.verifying import verify
from tests.support.books import Books
from tests.support.service import eventually, solvwatch

DAY = "2026-01-06"


def saver(entity, **options):
    """A tenth of the savings, EUR 100,000, is owed in band 1."""
    books = Books(entity, ledger_max_age_days=3650, kwg_thresholds=False, **options)
    return books.position("savings", "liability", 1_000_000, owed_as="savings_deposit")


def test_liquidity_is_announced_sealed_restated_and_verified(service):
    path, books = "/v1/entities/liquid", saver("liquid", liquidity=True, liquidity_warning="1.2")

    def send(expected_alerts):
        assert service.post("/v1/events", books.news())["rejected"] == []
        eventually(lambda: sorted(kinds()) == sorted(expected_alerts))

    def kinds():
        alerts = service.get(f"{path}/alerts")
        return [each["kind"].removeprefix("liquidity_") for each in alerts if "liquidity" in each["kind"]]

    def shown(query=""):
        found = service.get(f"{path}/liquidity{query}")
        return found["status"], found["ratio"], found["revision"]

    books.position("till", "cash", 110_000)
    send(["warning"])
    assert 'solvwatch_liquidity_ratio{entity="liquid"} 1.1' in service.http.get("/metrics").text
    service.post(f"{path}/closes/{DAY}")
    assert shown(f"?date={DAY}") == ("warning", "1.10", 1)

    books.position("till", "cash", 90_000, at=f"{DAY}T10:00:00+01:00")
    send(["warning", "breach", "restated"])
    close = service.get(f"{path}/closes/{DAY}")
    assert {"field": "ratio", "before": "1.10", "after": "0.90"} in close["restatement"]["measures"][
        "liquidity"
    ]
    assert shown(f"?date={DAY}") == ("breach", "0.90", 2)
    assert shown(f"?date={DAY}&revision=1") == ("warning", "1.10", 1)
    assert service.get(f"{path}/explain?measure=liquidity&row=010.1&date={DAY}")["value"] == "90000.00"
    assert solvwatch("liquidity", "--entity", "liquid", "--url", service.url).returncode == 3

    # No recovery while a record is missing.
    later = "2026-01-07T10:00:00+01:00"
    books.position("safe", "cash", "much", at=later).position("till", "cash", 150_000, at=later)
    assert len(service.post("/v1/events", books.news())["rejected"]) == 1
    assert shown() == ("incomplete", "1.50", None)
    eventually(lambda: 'liquidity_ratio{entity="liquid"} 1.5' in service.http.get("/metrics").text)
    assert "recovery" not in kinds()
    proposal = b'{"type":"position","id":"safe","kind":"cash","amount":"1"}'
    ahead = [
        service.post(f"{path}/what-if", proposal)["liquidity"]["after"],
        service.get(f"{path}/stress")["scenarios"][0]["liquidity"],
        service.get(f"{path}/forecast")["liquidity"]["days"][0],
    ]
    assert {each["status"] for each in ahead} == {"incomplete"}
    (reject,) = service.get(f"{path}/rejects/open")
    service.http.post(f"{path}/rejects/dismiss", json={"ids": [reject["id"]], "reason": "a slip"})
    eventually(lambda: "recovery" in kinds())

    books.position("unclear", "liability", 1, at=later)
    send(["warning", "breach", "restated", "recovery", "incomplete"])
    assert service.get(f"{path}/notices") == []

    def verified():
        verdicts = verify(service.data_dir / "archive")
        return next((each for each in verdicts if each.entity == "liquid" and each.closes >= 2), None)

    assert eventually(verified).faults == []


def test_without_the_switch_the_monitor_has_no_liquidity(service):
    service.post("/v1/events", saver("dry").position("till", "cash", 1).news())
    assert "measures" not in service.post(f"/v1/entities/dry/closes/{DAY}")
    for query, cause in (("", "not switched on"), (f"?date={DAY}", "sealed without")):
        answer = service.http.get(f"/v1/entities/dry/liquidity{query}")
        assert (answer.status_code, cause in answer.text) == (404, True)
