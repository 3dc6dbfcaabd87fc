import json
from zipfile import ZipFile

from tests.support.service import served, solvwatch

CLOSE = "/v1/entities/sued/closes/2025-01-31"
SAVINGS = {"type": "position", "kind": "liability", "owed_as": "savings_deposit", "amount": "1000000"}


def events(at, *fields):
    lines = ({"event_id": f"{at}-{n}", "entity": "sued", "at": at} | each for n, each in enumerate(fields))
    return "".join(f"{json.dumps(line)}\n" for line in lines).encode()


BOOK = events(
    "2025-01-30T09:00:00+01:00",
    {"type": "entity", "name": "Süd eG", "liquidity": True},
    {"type": "position", "id": "till", "kind": "cash", "amount": "150000"},
    SAVINGS | {"id": "s1"},
)
LATE = events("2025-01-31T09:00:00+01:00", SAVINGS | {"id": "s2"})


def test_the_forms_come_from_files_and_from_each_revision_and_go_into_the_export(tmp_path):
    (tmp_path / "book.jsonl").write_bytes(BOOK)
    options = ("report", "--form", "lv", "--date", "2025-01-31", "-o", tmp_path, "--format")
    assert solvwatch(*options, "csv", tmp_path / "book.jsonl").returncode == 0
    refused = solvwatch(*options, "xml", tmp_path / "book.jsonl")
    assert refused.returncode == 2 and "Bundesbank's XML" in refused.stderr
    with served(tmp_path / "data") as service:
        for body in (BOOK, LATE):
            assert service.post("/v1/events", body)["rejected"] == []
            service.post(CLOSE)
        assert solvwatch(*options, "csv", "--revision", 1, url=service.url).returncode == 0
        latest = service.http.get(f"{CLOSE}/report.csv?form=lv")
        assert "Bundesbank's XML" in service.http.get(f"{CLOSE}/report.xml?form=lv").text
        export = solvwatch("export", "--from", "2025-02-02", "-o", tmp_path / "all.zip", url=service.url)
    for version in ("unsealed", "r1"):
        text = (tmp_path / f"LV-sued-2025-01-31-{version}.csv").read_text(encoding="utf-8")
        assert "310/03);;;1,50;;;" in text  # 150 against 10 % of 1,000
        assert ("NICHT FESTGESCHRIEBEN" in text) == (version == "unsealed")
    assert "310/03);;;0,75;;;" in latest.text and "UNTERSCHRITTEN" in latest.text
    with ZipFile(tmp_path / "all.zip") as archive:
        assert archive.read("reports/LV-sued-2025-01-31-r2.csv") == latest.content
        assert sum(name.startswith("reports/") for name in archive.namelist()) == 2 * 3
        missing = json.loads(archive.read("manifest.json"))["month_ends_without_lv"]
    assert "2024-12-31" in missing and "2025-01-31" not in missing
    assert "LV 1 and LV 2 are missing" in export.stderr
