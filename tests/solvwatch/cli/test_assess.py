import json
import subprocess
import sys

import pytest

from tests.support.cases import CASES, NAMES, case_lines, expected_closes
from tests.support.service import renamed, solvwatch

BOOK = CASES / "cooperative.jsonl"
EXIT_CODES = {"compliant": 0, "warning": 0, "breach": 3, "incomplete": 4}


@pytest.mark.parametrize("name", NAMES)
def test_a_case_matches_in_every_row_and_exits_by_its_status(name):
    expected = expected_closes(name)[-2]
    run = solvwatch("assess", CASES / f"{name}.jsonl", "--date", expected["date"], "--json")
    result = json.loads(run.stdout)
    assert {field: result[field] for field in expected} == expected
    assert (run.returncode, run.stderr) == (EXIT_CODES[expected["status"]], "")


def test_the_table_shows_the_shortfall_and_assess_loads_nothing_of_the_streaming_stack():
    command = [sys.executable, "-X", "importtime", "-m", "solvwatch", "assess", BOOK, "--date", "2026-04-02"]
    run = subprocess.run(command, capture_output=True, text=True)
    assert "BREACH" in run.stdout
    assert "EUR 2,058,880.00" in run.stdout
    modules = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert not modules & {"solvwatch.api.published", "solvwatch.reports.formats", "core.law.measures"}
    packages = {module.partition(".")[0] for module in modules}
    assert "numpy" in packages
    assert not packages & {"streams", "faust", "aiokafka", "redis", "fastapi", "reportlab"}


def test_missing_own_funds_read_unknown_and_names_stay_text():
    lines = [line for line in case_lines("cooperative") if b'"own_funds"' not in line]
    piped = renamed(lines, "[bold]eG\x9b31m").decode()
    run = solvwatch("assess", "/dev/stdin", "--date", "2026-04-02", stdin=piped)
    shown = [line.split() for line in run.stdout.splitlines()]
    assert run.returncode == 4
    assert ["Own", "funds", "unknown"] in shown
    assert ["Surplus", "unknown"] in shown
    assert run.stdout.startswith(r"[bold]eG\x9b31m, close of 2026-04-02: INCOMPLETE")


def test_every_fault_of_every_file_is_named_and_no_result_is_printed(tmp_path):
    bad, empty = tmp_path / "bad.jsonl", tmp_path / "empty.jsonl"
    bad.write_bytes(b"\n{oops\n" + case_lines("cooperative")[12].replace(b'"cash"', b'"csah"'))
    empty.touch()
    run = solvwatch("assess", BOOK, bad, empty, tmp_path, tmp_path / "none", "--date", "2026-04-02", "--json")
    assert (run.returncode, run.stdout) == (2, "")
    for fault in (
        "bad.jsonl, line 2: not JSON",
        "bad.jsonl, line 3: kind: 'csah'",
        "empty.jsonl: the file holds no events",
        f"{tmp_path}: this is a folder",
        "none: cannot be read",
    ):
        assert fault in run.stderr
    assert "Traceback" not in run.stderr


def test_a_date_in_another_spelling_is_refused_with_the_right_one():
    run = solvwatch("assess", BOOK, "--date", "02.04.2026")
    assert run.returncode == 2
    assert "write it as YYYY-MM-DD" in run.stderr
