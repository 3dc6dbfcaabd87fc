import json
from io import BytesIO
from zipfile import ZipFile

import pytest
from openpyxl import load_workbook

from tests.solvwatch.reports.banks import empty_bank, loan
from tests.support.service import served, solvwatch

DATE = "2012-03-31"
REPORT = f"/v1/entities/bank/closes/{DATE}/report.xlsx"


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    books = empty_bank()
    with served(tmp_path_factory.mktemp("data")) as service:
        for id, amount in (("first", 1000), ("late", 500)):
            assert service.post("/v1/events", loan(books, id, amount, "paris").news())["rejected"] == []
            service.post(f"/v1/entities/bank/closes/{DATE}")
        yield service


def owed_in_france(content):
    return next(
        row[1] for row in load_workbook(BytesIO(content))["§ 327 Forderungen"].values if row[0] == "FR"
    )


def test_each_revision_has_the_tables_of_its_own_book(service, tmp_path):
    run = solvwatch("report", "--date", DATE, "--revision", 1, "-o", tmp_path, url=service.url)
    assert (run.returncode, run.stderr) == (0, "")
    assert "because solvwatch does not hold this data" in run.stdout and "§ 333(2)" in run.stdout
    assert owed_in_france((tmp_path / f"SolvV-bank-{DATE}-r1.xlsx").read_bytes()) == 1000
    assert owed_in_france(service.http.get(REPORT).content) == 1500


def test_from_files_another_format_and_another_date_are_remarked_on(tmp_path):
    book = tmp_path / "bank.jsonl"
    book.write_bytes(loan(empty_bank(), "first", 1000, "paris").news())
    run = solvwatch("report", book, "--date", DATE, "-o", tmp_path)
    assert owed_in_france((tmp_path / f"SolvV-bank-{DATE}-unsealed.xlsx").read_bytes()) == 1000
    assert "§ 333(2)" in run.stdout
    run = solvwatch("report", book, "--date", "2012-03-30", "-o", tmp_path / "a.csv")
    assert run.returncode == 0 and "--format xlsx" in run.stdout and "no quarter end" in run.stderr


def test_an_export_keeps_the_quarter_ends_of_three_calendar_years(service, tmp_path):
    run = solvwatch(
        "export", "--from", "2012-06-01", "--to", "2012-06-30", "-o", tmp_path / "a.zip", url=service.url
    )
    assert run.returncode == 0 and "quarter end 2010-03-31" in run.stderr and DATE not in run.stderr
    with ZipFile(tmp_path / "a.zip") as archive:
        manifest = json.loads(archive.read("manifest.json"))
        assert (len(manifest["quarter_ends"]), len(manifest["unsealed_quarter_ends"])) == (10, 9)
        assert archive.read(f"reports/SolvV-bank-{DATE}-r2.xlsx") == service.http.get(REPORT).content
        guide = archive.read("LIESMICH.txt").decode()
        assert "§ 6 Absatz 2 SolvV" in guide and "Anzeigen nach § 7" in guide and "WuSolvV" not in guide
