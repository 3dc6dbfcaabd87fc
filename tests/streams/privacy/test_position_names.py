import csv
import json

from tests.streams.privacy.test_erasure import on_disk
from tests.support.books import DAY, Books
from tests.support.service import eventually, served, solvwatch

ENTITY = "/v1/entities/test-eg"


def ledger():
    books = Books().counterparty("m1", "natural_person")
    books.position("1200", "receivable", "500", counterparty="m1", name="Miete Anna Muster")
    books.position("0010", "property", "1000", name="=Wohnbauten")
    return books.position("0019", "property", "-400", name="Abschreibungen", contra=True).news()


def test_files_show_names_and_what_a_contra_position_takes_off(tmp_path):
    events, output = tmp_path / "events.jsonl", tmp_path / "lines.csv"
    events.write_bytes(ledger())
    shown = solvwatch("explain", events, "--date", DAY, "--position", "0010").stdout
    assert "position 0010 (=Wohnbauten)" in shown
    assert "lowered by contra positions: 400.00" in shown
    solvwatch("explain", events, "--date", DAY, "--row", "0270", "--csv", output)
    lines = csv.DictReader(output.read_text("utf-8-sig").splitlines(), delimiter=";")
    assert {line["name"]: line["contribution"] for line in lines}["'=Wohnbauten"] == "48,00"


def test_the_monitor_shows_a_name_until_its_debtor_is_erased_and_then_no_file_holds_it(tmp_path):
    events, data = tmp_path / "events.jsonl", tmp_path / "data"
    events.write_bytes(ledger())
    with served(data) as service:

        def names(position):
            asked = (f"{ENTITY}/explain?position={position}{day}" for day in ("", f"&date={DAY}"))
            return {line["name"] for path in asked for line in service.get(path)["lines"]}

        assert solvwatch("send", events, url=service.url).returncode == 0
        close = service.post(f"{ENTITY}/closes/{DAY}")
        assert names("1200") == {"Miete Anna Muster"}
        assert "Miete Anna Muster" in service.http.get(f"{ENTITY}/explain.csv?position=1200").text

        assert solvwatch("erase", "m1", url=service.url).returncode == 0
        assert service.post("/v1/events", ledger())["rejected"] == []
        assert solvwatch("send", events, url=service.url).returncode == 0
        assert (names("1200"), names("0010")) == ({None}, {"=Wohnbauten"})
        assert service.post(f"{ENTITY}/closes/{DAY}") == close
        assert "Anna" not in json.dumps(service.log())
        # The second load has brought the name again, and another rewrite follows it.
        eventually(lambda: not on_disk(data, "Anna Muster"))
