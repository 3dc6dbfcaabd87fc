import json
import re
from hashlib import sha256
from io import BytesIO
from zipfile import ZipFile

import pytest
from pypdf import PdfReader

from core.assessment.full import assess
from core.events import parse_event
from tests.support.monitors import date
from tests.support.service import served, solvwatch

BASE = "/v1/entities/nord"


def events(at, *fields):
    lines = ({"event_id": f"{at}-{n}", "entity": "nord", "at": at} | each for n, each in enumerate(fields))
    return "".join(f"{json.dumps(line)}\n" for line in lines).encode()


BOOK = events(
    "2024-12-30T09:00:00+01:00",
    {"type": "entity", "name": "Nord eG"},
    {"type": "own_funds", "member_capital": "100", "reserves": "0"},
    {"type": "position", "id": "house", "kind": "property", "amount": "1000"},
    {"type": "fx_rates", "date": "2024-12-30", "rates": {"USD": "1.0444"}},
    {"type": "price", "id": "=A1", "date": "2024-12-30", "price": "99.125"},
    {"type": "country", "id": "BR", "classifications": {"OECD": 4}},
    {"type": "counterparty", "id": "m1", "sector": "natural_person", "country": "DE", "name": "Erika Muster"},
)
LATE = events(
    "2024-12-31T09:00:00+01:00", {"type": "position", "id": "b", "kind": "property", "amount": "500"}
)
NEXT_YEAR = events(
    "2025-02-03T09:00:00+01:00", {"type": "fx_rates", "date": "2025-02-03", "rates": {"CHF": "1"}}
)


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with served(tmp_path_factory.mktemp("data")) as service:
        for body, day in [(BOOK, "2024-12-31"), (LATE, "2024-12-31"), (NEXT_YEAR, "2025-02-03")]:
            assert service.post("/v1/events", body)["rejected"] == []
            service.post(f"{BASE}/closes/{day}")
        yield service


def exported(service, query=""):
    archive = ZipFile(BytesIO(service.http.get(f"{BASE}/export.zip{query}").content))
    return archive, json.loads(archive.read("manifest.json"))


def test_the_command_writes_the_revision_asked_for_under_a_name_that_tells_it(service, tmp_path):
    options = ("--date", "2024-12-31", "--format", "csv", "-o", tmp_path)
    run = solvwatch("report", *options, "--revision", 1, url=service.url)
    assert run.returncode == 0 and "provisional" in run.stderr
    first = (tmp_path / "EUEBW-nord-2024-12-31-r1.csv").read_text(encoding="utf-8")
    latest = service.http.get(f"{BASE}/closes/2024-12-31/report.csv").text
    assert "sonstige Positionen;80,00" in first  # 8 % of 1,000
    assert "sonstige Positionen;120,00" in latest and "NICHT FESTGESCHRIEBEN" not in latest


def test_the_command_needs_no_service_for_files_and_never_overwrites_one(tmp_path):
    book = tmp_path / "book.jsonl"
    book.write_bytes(BOOK)
    assert solvwatch("report", book, "--date", "2024-12-31", "-o", tmp_path / "a.pdf").returncode == 0
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    assert solvwatch("report", book, "--date", "2024-12-31", "--format", "csv", "-o", book).returncode == 2
    assert book.read_bytes() == BOOK


@pytest.mark.parametrize(
    ("path", "status"),
    [
        (f"{BASE}/closes/2024-12-30/report.pdf", 404),
        (f"{BASE}/closes/2024-12-31/report.pdf?revision=3", 404),
        (f"{BASE}/closes/2024-12-31/report.doc", 422),
        (f"{BASE}/closes/2024-12-31/report.pdf?form=lv", 404),
        (f"{BASE}/export.zip?from=2025-02-01&to=2025-01-01", 422),
        (f"{BASE}/export.zip?to=9999-12-31", 422),
        ("/v1/entities/nobody/export.zip", 404),
    ],
)
def test_what_cannot_be_given_is_an_error(service, path, status):
    response = service.http.get(path)
    assert (response.status_code, list(response.json())) == (status, ["error"])


def test_the_exported_events_reproduce_every_revision(service):
    archive, manifest = exported(service)
    lines = archive.read("calculations/events.jsonl").splitlines()
    assert [close["event_lines"] for close in manifest["closes"]] == [7, 8, 9]
    for close in manifest["closes"]:
        again = assess(map(parse_event, lines[: close["event_lines"]]), "nord", date(close["date"]))
        assert again.model_dump(mode="json").items() <= json.loads(archive.read(close["file"])).items()


def test_every_file_has_its_sum_and_each_notice_its_letters(service):
    archive, manifest = exported(service)
    sums = {name: sha256(archive.read(name)).hexdigest() for name in archive.namelist()}
    assert archive.read("SHA256SUMS").decode().splitlines() == [
        f"{digest}  {name}" for name, digest in sums.items() if name != "SHA256SUMS"
    ]
    assert manifest["sha256"].items() < sums.items() and "month_ends_without_lv" not in manifest
    notice = json.loads(archive.read("notices/notices.json"))[0]
    assert notice["shortfall"] == "20.00" and f"notices/{notice['id']}-bafin.pdf" in sums


def test_a_period_keeps_the_year_ends_and_earlier_market_data_and_names_what_is_unsealed(service, tmp_path):
    target = tmp_path / "request.zip"
    run = solvwatch("export", "--from", "2025-01-01", "--to", "2025-01-31", "-o", target, url=service.url)
    assert run.returncode == 0 and "2022-12-31" in run.stderr and "2023-12-31" in run.stderr
    with ZipFile(target) as archive:
        assert {close["date"] for close in json.loads(archive.read("manifest.json"))["closes"]} == {
            "2024-12-31"
        }
        assert sum(name.startswith("reports/") for name in archive.namelist()) == 2 * 3
        rates = archive.read("market-data/rates.csv")
        assert b"2024-12-30;USD;1,0444;" in rates and b"CHF" not in rates
        assert b"2024-12-30;'=A1;99,125;EUR;" in archive.read("market-data/prices.csv")
        assert b"BR;OECD;4;" in archive.read("market-data/classifications.csv")


def test_the_exported_events_hold_no_name_of_a_counterparty(service):
    journal = exported(service)[0].read("calculations/events.jsonl")
    assert b'"m1"' in journal and b"Erika" not in journal


def test_the_yearly_report_names_a_hash_that_verify_accepts(service, tmp_path):
    assert solvwatch("yearly", "--year", 2024, "-o", tmp_path, url=service.url).returncode == 0
    pages = PdfReader(tmp_path / "Jahresbericht-nord-2024.pdf").pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    assert "Eigenkapital: eingehalten an 0 von 366 Tagen; unterschritten an einem Tag" in text
    assert "Berichtigte Tage: 1." in text and "nicht als eingereicht vermerkt" in text
    (hash,) = re.findall("[0-9a-f]{64}", text)
    assert solvwatch("verify", "--data-dir", service.data_dir, "--expect", hash).returncode == 0
    assert service.http.get(f"{BASE}/years/2023/report.pdf").status_code == 404
    assert solvwatch("yearly", "--year", 2024, "-o", tmp_path / "a.xlsx", url=service.url).returncode == 2
