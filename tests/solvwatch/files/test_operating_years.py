import json

from tests.support.service import solvwatch

FIGURES = "1000|1000|1000|1000;0;100|100|100|100;10"


def test_a_year_sent_in_february_counts_for_the_close_of_31_december(tmp_path):
    years, entity = tmp_path / "years.csv", tmp_path / "entity.jsonl"
    columns = "type;year;savings_deposits;savings_interest;bank_liabilities;bank_interest"
    years.write_text(f"{columns}\noperating_year;2025;{FIGURES}\n")
    stated = {"event_id": "e", "entity": "eg", "at": "2025-01-02T08:00:00Z", "type": "entity", "name": "eG"}
    entity.write_text(json.dumps(stated | {"close_time": "16:00"}))

    def operational_risk(day):
        run = solvwatch("assess", entity, years, "--at", "2026-02-15", "--date", day, "--json")
        return json.loads(run.stdout)["rows"]["0300"]

    assert [operational_risk(day) for day in ("2025-12-30", "2025-12-31")] == [None, "15.00"]
