"""The limits of docs/operator/security.md, and odd but valid data."""

import csv
import gzip
import io
import json
import re
from types import SimpleNamespace

import openpyxl
import pytest

from solvwatch.basics.entities import entity_path
from streams.ingest.reading import read_record
from tests.support.books import DAY, Books
from tests.support.service import eventually

HUGE, TINY, LAST_DAY = "999999999999999.99", "1e-24", "9999-12-31"


def line(type, **fields):
    return json.dumps(Books("limits").add(type, **fields).events[-1]).encode()


def cash(amount):
    return line("position", id="till", kind="cash", amount="?").replace(b'"?"', amount)


def fund(count, amount):
    compact = line("fund", id="f", holdings=[{"kind": "cash", "amount": amount}] * count)
    return compact.replace(b" ", b"")


PAST_A_LIMIT = {
    "longer than 524,288 bytes": cash(b" " * 2**19 + b"1"),
    "'amount' is nested too deeply": cash(b"[" * 16 + b"]" * 16),
    "the JSON is nested too deeply": cash(b"[" * 100_000),
    "more than 10,000 items": fund(10_001, 1),
    "more than 15 digits": cash(b"1e15"),
    "too many digits": cash(b"9" * 5000),
    "not a decimal number": cash(b"1e999999999"),
    "more than 24 decimal places": line("price", id="p", date=DAY, price="1e-25"),
    "outside the years": line("removal", of="position", id="p", at="9999-12-31T23:59:59-23:00"),
    "at most 200 characters": line("removal", of="position", id="x" * 201),
    "control character": line("removal", of="position", id="a\r\nBcc: b"),
    "written out": line(
        "fund", id="f", holdings=[{"kind": "loan", "sector": "sme", "country": "DE", "amount": "1e14"}] * 8000
    ).replace(b" ", b""),
}


@pytest.mark.parametrize("cause", PAST_A_LIMIT)
def test_a_line_past_a_limit_is_rejected_with_its_cause(service, cause):
    (rejected,) = service.post("/v1/events", PAST_A_LIMIT[cause])["rejected"]
    assert cause in rejected["message"]


def test_ten_thousand_events_are_an_ordinary_request(service):
    books = Books("ordinary")
    for number in range(9_995):
        books.position(f"p{number}", "cash", 1)
    assert service.post("/v1/events", books.news()) == {"accepted": 10_000, "duplicates": 0, "rejected": []}


def test_millions_of_tiny_lines_are_refused_unread(service):
    answer = service.http.post("/v1/events", content=b"x\n" * 5_000_000)
    assert (answer.status_code, "100,000 lines" in answer.json()["error"]) == (413, True)


def test_a_flood_of_bad_lines_in_a_record_is_summed_up_and_costs_no_good_one():
    def lines_of(value):
        return read_record(SimpleNamespace(offset=0, headers=(), value=value)).lines

    *listed, good, summary = lines_of(b"x\n" * 99_999 + cash(b"1") + b"\n")
    assert (len(listed), good.event.id, summary.line) == (10_000, "till", 10_001)
    assert "89,999 more" in summary.message
    assert len(lines_of(b"".join(b'{"entity":"%d"}\n' % number for number in range(20_000)))) == 11_001
    (refusal,) = lines_of(b"x\n" * 100_001)
    assert "more than 100,000 lines" in refusal.message


@pytest.mark.parametrize("headers", [{}, {"Content-Encoding": "gzip"}])
def test_a_compressed_body_is_refused_by_name(service, headers):
    answer = service.http.post("/v1/events", content=gzip.compress(cash(b"1")), headers=headers)
    assert (answer.status_code, "gzip" in answer.json()["error"]) == (415, True)


def far_dates(books):
    books.counterparty("broker", "institution").price("bond", 1, date=LAST_DAY).rates(LAST_DAY, USD=1)
    for number, start in enumerate(["1800-01-01", LAST_DAY]):
        dates = {"start_date": start, "maturity_date": LAST_DAY, "past_due_since": start}
        books.position(f"p{number}", "loan", 1000, counterparty="broker", **dates)
        books.trade(f"t{number}", trade_date=start, settlement_date=start).settle(f"t{number}", "cash")
        swap = {"product": "derivative", "risk_class": "interest_rate", "form": "swap", "market_value": 1}
        dates = {"trade_date": start, "maturity_date": LAST_DAY}
        books.add("trade", id=f"d{number}", counterparty="broker", notional=HUGE, **swap, **dates)


def huge_amounts(books):
    books.counterparty("broker", "corporate").rates(USD=TINY, JPY=HUGE).price("bond", HUGE, currency="USD")
    for number in range(200):
        books.position(f"p{number}", "securitisation", HUGE, currency=("USD", "JPY", "EUR")[number % 3])
    books.position("goods", "commodity", 0, instrument="bond", quantity=HUGE)
    books.trade("t", quantity=HUGE, price=HUGE, currency="USD", account="p0").settle("t", "cash")


def many_gaps(books):
    for number in range(3000):
        books.position(f"p{number}", "loan", 10_000, counterparty=f"c{number}")


def odd_ids(books):
    books.add("entity", name="=1+1\r\nBcc: x@elsewhere.example\x00\x1b[2J<b>", address="\u202e漢" * 400)
    for name in ("=1+1", "../..", "{a}*", "\u2028\x85", "😀" * 200, " ", "\ufffe"):
        books.counterparty(name, "corporate", name=name).position(name, "loan", 10**8, counterparty=name)
        books.position(f"{name[:99]}!", "loan", 1, counterparty=f"{name[:99]}?")


@pytest.mark.parametrize(
    ("entity", "fill"),
    [
        ("far", far_dates),
        ("huge", huge_amounts),
        ("gaps", many_gaps),
        ('=1+1/../{x}:%2F\u2028"', odd_ids),
        (".", odd_ids),
        ("😀" * 200, odd_ids),
    ],
    ids=["dates", "amounts", "gaps", "signs", "dots", "long"],
)
def test_extreme_data_closes_reports_and_notifies_and_leaves_a_neighbour_alone(service, smtp, entity, fill):
    books, neighbour = Books(entity), Books(f"beside {entity[:50]}").position("house", "property", 1000)
    fill(books)
    assert service.post("/v1/events", books.news() + b"\n" + neighbour.news())["rejected"] == []
    base = entity_path(entity)
    close = service.post(f"{base}/closes/{DAY}")
    assert (close["status"], close["requirement"]) == ("breach", str(books.close().requirement))
    assert service.post(f"{entity_path(neighbour.entity)}/closes/{DAY}")["requirement"] == "80.00"

    def tried():
        (notice,) = service.get(f"{base}/notices")
        return (
            all(each["state"] == "delivered" or each["attempts"] for each in notice["deliveries"]) and notice
        )

    notice = eventually(tried)
    assert [each for each in notice["deliveries"] if each["state"] != "delivered"] == []
    assert not any("elsewhere" in str(mail.recipients) or mail.message["Bcc"] for mail in smtp.received)
    reports = [f"closes/{DAY}/report.{format}" for format in ("pdf", "csv", "xlsx")]
    paths = ["status", "explain", "explain.csv?row=0200", "export.zip", f"notices/{notice['id']}/bafin.pdf"]
    answers = {path: service.http.get(f"{base}/{path}") for path in [*paths, *reports, "alerts"]}
    assert {path: answer.text for path, answer in answers.items() if answer.status_code != 200} == {}
    workbook = openpyxl.load_workbook(io.BytesIO(answers[reports[2]].content))
    cells = [cell for sheet in workbook for row in sheet for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" and "1+1" in cell.value]
    for path in (reports[1], "explain.csv?row=0200"):
        for delimiter in ",;":
            rows = csv.reader(io.StringIO(answers[path].text, newline=""), delimiter=delimiter)
            assert not [cell for row in rows for cell in row if cell.startswith("=")]
    assert service.http.get("/metrics").status_code == 200
    assert len(service.log()) == service.log_file.read_text().count("\n")


@pytest.mark.parametrize(
    "odd", ["%00", "%FF%ED%A0%80", "%0D%0A", "%2E%2E", "9" * 5000, "-1"], ids=lambda odd: odd[:9]
)
def test_no_odd_parameter_is_an_internal_error(service, odd):
    service.post("/v1/events", Books("asked").news())
    for template, operations in service.get("/openapi.json")["paths"].items():
        for method, operation in operations.items():
            names = [each["name"] for each in operation.get("parameters", ()) if each["in"] == "query"]
            for entity in ("asked", odd):
                path = re.sub(r"\{\w+\}", odd, template.replace("{entity}", entity))
                for query in ["", *(f"?{name}={odd}" for name in names)]:
                    assert service.http.request(method, path + query).status_code < 500, (template, query)
