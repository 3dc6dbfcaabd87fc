"""The upload routes and `send`, against a served monitor."""

import datetime as dt
import json

import httpx
import pytest

from core.basics.dates import BERLIN
from solvwatch.access.callers import Caller, Role
from solvwatch.api.app import create_app
from solvwatch.api.parameters import _caller
from tests.support.service import served, solvwatch

BOOK = "Kennung;Art;Betrag\nhaus;Immobilie;1.000,00\nkasse;Kasse;5\n"


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with served(tmp_path_factory.mktemp("data")) as service:
        yield service


def upload(service, text, entity, path="/v1/uploads", **fields):
    data = {"entity": entity, "at": "02.03.2026"} | fields
    return service.http.post(path, files=[("files", ("book.csv", text.encode()))], data=data)


def test_a_preview_and_a_faulty_upload_store_nothing(service):
    preview = upload(service, BOOK, "a-eg", "/v1/uploads/preview").json()
    assert preview["files"] == [
        {"name": "book.csv", "format": "CSV", "events": 2, "by_type": {"position": 2}}
    ]
    assert (preview["sample"][0]["amount"], preview["receipt"]) == ("1000.00", None)
    assert upload(service, BOOK + "x;Kasse;?", "a-eg", "/v1/uploads/preview").status_code == 200
    refused = upload(service, BOOK + "x;Kasse;?", "a-eg")
    assert (refused.status_code, refused.json()["faults"][0]["column"]) == (400, "C (Betrag)")
    assert "nothing was applied" in refused.json()["error"]
    assert "a-eg" not in service.get("/v1/entities")


def test_a_second_upload_changes_nothing_and_a_changed_row_corrects(service):
    assert upload(service, BOOK, "b-eg").json()["receipt"] == {"accepted": 2, "duplicates": 0, "rejected": []}
    assert upload(service, BOOK, "b-eg").json()["receipt"] == {"accepted": 0, "duplicates": 2, "rejected": []}
    assert upload(service, BOOK.replace(";5", ";6"), "b-eg").json()["receipt"]["rejected"] == []
    effect = upload(service, BOOK, "b-eg", "/v1/uploads/preview").json()["effect"]
    assert [(each["id"], each["before"], each["after"]) for each in effect["changes"]] == [
        ("kasse", "6.00", "5.00")
    ]


def test_a_snapshot_removes_from_the_monitor_by_upload_and_by_send(service, tmp_path):
    upload(service, BOOK + "alt;Kasse;1", "c-eg")
    upload(service, BOOK, "c-eg", at="03.03.2026", snapshot="true")
    assert sorted(service.get("/v1/entities/c-eg/position-times")) == ["haus", "kasse"]
    (tmp_path / "book.csv").write_text(BOOK.replace("kasse;Kasse;5", ""))
    options = ("--entity", "c-eg", "--at", "04.03.2026", "--snapshot", "--url", service.http.base_url)
    assert "removes kasse" in solvwatch("send", tmp_path / "book.csv", *options).stderr
    assert list(service.get("/v1/entities/c-eg/position-times")) == ["haus"]


def test_the_template_is_served(service):
    assert service.http.get("/v1/template.xlsx?language=en").content.startswith(b"PK")


async def test_a_limited_token_is_refused_before_the_monitor_is_reached():
    app = create_app(monitor=None)
    app.dependency_overrides[_caller] = lambda: Caller("d", frozenset(Role), frozenset({"d-eg"}))
    async with httpx.AsyncClient(transport=httpx.ASGITransport(app), base_url="http://127.0.0.1") as client:
        files, data = {"files": ("book.csv", BOOK.encode())}, {"entity": "e-eg", "at": "02.03.2026"}
        assert (await client.post("/v1/uploads", files=files, data=data)).status_code == 403


TODAY = dt.datetime.now(BERLIN).date()
LAST_MONTH = TODAY.replace(day=1) - dt.timedelta(days=1)
MONTH_BEFORE = LAST_MONTH.replace(day=1) - dt.timedelta(days=1)
LEDGER = """Summen- und Saldenliste zum {day:%d.%m.%Y}
Konto;Bezeichnung;Saldo;S/H
0010;Gebäudekosten;{building},00;S
0019;Kumulierte Abschreibung Gebäude;100.000.000,00;H
2740;Girokonto Sparkasse;10.000.000,00;S
3000;Geschäftsguthaben;6.000.000,00;H
4010;Spareinlagen;84.000.000,00;H
8400;Abschreibungen auf Wohnbauten;1.000.000,00;S
"""


def save(service, entity, **parts):
    answer = service.http.post(f"/v1/entities/{entity}/setup", json=parts)
    assert answer.status_code == 200, answer.text
    return answer.json()


def set_up(service, entity):
    """Savings cost what bank loans do, so that § 61 adds nothing to the requirement."""
    figures = {"savings_interest": "2", "bank_interest": "2"}
    figures |= {"savings_deposits": ["100"] * 4, "bank_liabilities": ["100"] * 4}
    return save(
        service,
        entity,
        institution={"name": "Muster eG", "calendar": "DE"},
        own_funds={"member_capital": "6000000", "reserves": "14200000"},
        operating_years=[{"year": TODAY.year - back, **figures} for back in (1, 2, 3, 4)],
    )


def ledger(service, entity, day, building="300.000.000", more="", path="/v1/uploads/preview", **confirmed):
    text = LEDGER.format(day=day, building=building) + more
    fields = {name: json.dumps(value) for name, value in confirmed.items()}
    return upload(service, text, entity, path, at="", **fields).json()


def test_the_set_up_is_edited_and_corrected_without_losing_a_field(service):
    assert set_up(service, "f-eg")["missing"] == ["ledger"]
    party = {"id": "b", "name": "Bank", "sector": "institution", "country": "DE", "group": "g"}
    save(service, "f-eg", counterparties=[party])
    held = save(
        service, "f-eg", institution={"name": "Neu eG"}, counterparties=[{"id": "b", "country": "AT"}]
    )
    assert (held["institution"]["name"], held["institution"]["calendar"]) == ("Neu eG", "DE")
    assert held["counterparties"][0].items() >= (party | {"country": "AT"}).items()
    first = held["own_funds"]["as_of"]
    for reserves in ("3", "1", "2"):
        held = save(service, "f-eg", own_funds={"as_of": str(LAST_MONTH), "reserves": reserves})
        assert service.get("/v1/entities/f-eg/status")["own_funds"] == f"600000{reserves}.00"
    assert save(service, "f-eg", own_funds={"as_of": first, "reserves": "9"})["superseded"] == ["own_funds"]
    slip = {"institution": {"name": "Nie eG"}, "own_funds": {"reserves": "1,5"}}
    assert "own_funds: reserves" in service.http.post("/v1/entities/f-eg/setup", json=slip).json()["error"]
    assert service.get("/v1/entities/f-eg/setup")["institution"]["name"] == "Neu eG"


def test_accounts_are_confirmed_once_and_the_next_month_shows_what_matters(service):
    set_up(service, "g-eg")
    first = ledger(service, "g-eg", MONTH_BEFORE)
    assert (first["trial_balance"], first["effect"]) == (True, None)
    assert "nothing was applied" in ledger(service, "g-eg", MONTH_BEFORE, path="/v1/uploads")["error"]
    [bank] = first["unknown_counterparties"]
    confirmed = {
        "assignments": {account["number"]: account["suggestion"] for account in first["accounts"]},
        "counterparties": [{name: bank[name] for name in ("id", "name", "sector", "country")}],
    }
    looked = ledger(service, "g-eg", MONTH_BEFORE, **confirmed)
    # 20.2 million over 200 million of buildings and 20 % of 10 million at the bank
    assert (looked["effect"]["on_date"]["after"]["ratio_pct"], looked["effect"]["flags"]) == ("10.00", [])
    assert looked["left_out"] == {"accounts": 2, "sum": "-5000000.00"}
    assert service.get("/v1/entities/g-eg/setup")["sources"] == []
    assert ledger(service, "g-eg", MONTH_BEFORE, path="/v1/uploads", **confirmed)["load"]
    assert service.post(f"/v1/entities/g-eg/closes/{MONTH_BEFORE}")["ratio_pct"] == "10.00"
    service.post(f"/v1/entities/g-eg/closes/{LAST_MONTH}")

    new = ledger(service, "g-eg", LAST_MONTH, more="2710;Kasse;5,00;S")["accounts"]
    assert [account["number"] for account in new if account["treatment"] == "unknown"] == ["2710"]
    effect = ledger(service, "g-eg", LAST_MONTH, building="363.000.000")["effect"]
    flags = {flag["code"]: flag["values"] for flag in effect["flags"]}
    assert flags.keys() == {"causes_breach", "outsized_change", "outsized_total", "restates_closes"}
    assert (flags["outsized_change"]["name"], flags["outsized_change"]["change"]) == (
        "Gebäudekosten",
        "63000000.00",
    )
    assert flags["causes_breach"]["shortfall"] == "1000000.00"  # 8 % of 265 million, less 20.2 million
    assert effect["restated"] == [str(LAST_MONTH)]

    kept = "/v1/entities/g-eg/mappings/ledger"
    assert service.http.post(kept, json={"accounts": {"2740": "ignore"}}).status_code == 200
    [gone] = ledger(service, "g-eg", LAST_MONTH)["effect"]["removed"]
    assert (gone["name"], gone["before"]) == ("Girokonto Sparkasse", "10000000.00")
    exported = service.http.get(f"{kept}/mapping.toml").content
    text = LEDGER.format(day=LAST_MONTH, building="300.000.000")
    both = {"files": ("book.csv", text.encode()), "mapping": ("mapping.toml", exported)}
    by_file = service.http.post("/v1/uploads/preview", files=both, data={"entity": "g-eg"}).json()
    assert by_file["accounts"] == ledger(service, "g-eg", LAST_MONTH)["accounts"]


def test_a_ledger_keeps_its_answers_and_spares_a_list_of_another_source(service, tmp_path):
    set_up(service, "h-eg")

    def sent(text, path="/v1/uploads/preview", source="", **confirmed):
        fields = {name: json.dumps(value) for name, value in confirmed.items()}
        return upload(service, text, "h-eg", path, at="", source=source, **fields).json()

    def unclear(day, more=""):
        return (
            f"Saldenliste zum {day:%d.%m.%Y}\nKonto;Text;Saldo A;Saldo B\n0010;Haus;500,00 S;6,00 S\n{more}"
        )

    asked = sent(unclear(MONTH_BEFORE))
    assert (asked["source"], asked["snapshot"]) == ("ledger", True)
    assert asked["questions"][0]["choices"] == ["Saldo A", "Saldo B"]
    bank = {"kind": "deposit", "counterparty": "bank"}
    assert sent(
        unclear(MONTH_BEFORE, "2750;Festgelder;70,00 S;1,00 S"),
        "/v1/uploads",
        answers={"balance_column": "Saldo A"},
        assignments={"0010": "property", "2750": bank},
    )["load"]

    deposits = f"Festgeldübersicht per {MONTH_BEFORE:%d.%m.%Y}\nBank;Konto-Nr.;Betrag;Zinssatz\n"
    deposits += "Volksbank Muster eG;7001;60,00;2 %\n"
    assert sent(deposits, "/v1/uploads", "deposits", answers={"kind": "deposit", "details": "2750"})["load"]
    again = sent(deposits, source="deposits")
    assert again["details"] == {"account": "2750", "ledger_balance": "70.00", "list_total": "60.00"}
    assert [(each["id"], each["sector"]) for each in again["unknown_counterparties"]] == [
        ("Volksbank Muster eG", "institution")
    ]

    later = sent(unclear(LAST_MONTH))
    assert (later["questions"], [each["id"] for each in later["effect"]["removed"]]) == ([], ["2750"])
    (tmp_path / "ledger.csv").write_text(unclear(LAST_MONTH))
    exported = service.http.get("/v1/entities/h-eg/mappings/ledger/mapping.toml")
    (tmp_path / "mapping.toml").write_bytes(exported.content)
    options = ("--entity", "h-eg", "--mapping", tmp_path / "mapping.toml", "--date", LAST_MONTH, "--json")
    assessed = json.loads(solvwatch("assess", tmp_path / "ledger.csv", *options).stdout)
    assert assessed["requirement"] == "40.00"  # 8 % of the building's 500


def test_a_table_that_states_its_own_kinds_is_no_snapshot_unasked(service):
    text = "Konto;Art;Saldo;S/H\n0010;Immobilie;500,00;S\n"
    answer = upload(service, text, "i-eg", "/v1/uploads/preview").json()
    assert (answer["faults"], answer["source"], answer["snapshot"]) == ([], None, False)
