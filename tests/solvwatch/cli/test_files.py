"""The file readers, through the public Python API that `assess` and `send` share."""

import datetime as dt
import json

import pytest

import solvwatch
from core.events import MAX_LINE_BYTES
from solvwatch.files.reading.batches import BATCH_EVENTS, checked_batches
from solvwatch.files.reading.events import Reading
from tests.support.cases import CASES, NAMES, case_events, case_lines, expected_closes, figures
from tests.support.service import renamed

BOOK = CASES / "cooperative.jsonl"
TEXT = BOOK.read_text(encoding="utf-8")
DAY = dt.date(2026, 4, 2)


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "book.jsonl"
        path.write_bytes(content)
        return path

    return save


@pytest.mark.parametrize("name", NAMES)
def test_every_close_of_a_case_matches_in_every_row(name):
    for expected in expected_closes(name):
        result = solvwatch.assess(CASES / f"{name}.jsonl", date=dt.date.fromisoformat(expected["date"]))
        assert figures(result, like=expected) == expected


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
@pytest.mark.parametrize("ending", ["\r\n", "\r", "\n \n\n"])
def test_encodings_line_endings_and_blank_lines_change_no_event(saved, encoding, ending):
    path = saved(TEXT.replace("\n", ending).encode(encoding))
    assert list(solvwatch.read_events(path)) == case_events("cooperative")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (TEXT.encode("cp1252"), "line 1: byte 0xDF in column .* is not UTF-8"),
        (TEXT.encode("utf-16")[:-1], "not valid UTF-16"),
        (TEXT.encode()[:-20], "line 26: not JSON"),
        (b'[\n{"a": 1}\n]', "line 1: this is a JSON array"),
        (b'{\n  "a": 1\n}', "line 1: this is indented JSON"),
        (b"PK\x03\x04\x14\x00\n\xff", "the archive is damaged"),
        (b"\xef\xbb\xbf\r\n", "holds no events"),
        (b"x" * (3 * MAX_LINE_BYTES) + b"\n{", "line 1: the line is longer than .*\n.*line 2: not JSON"),
    ],
    ids=["code page", "cut UTF-16", "cut line", "array", "indented", "archive", "blank", "long line"],
)
def test_an_unreadable_file_is_refused_with_the_cause(saved, content, cause):
    with pytest.raises(solvwatch.Refused, match=cause):
        solvwatch.assess(saved(content), date=DAY)


def test_a_file_given_twice_counts_once():
    assert list(solvwatch.read_events(BOOK, BOOK)) == case_events("cooperative")


def test_an_event_id_reused_in_a_later_file_is_refused_at_its_line(saved):
    other = saved(b"\n" + case_lines("cooperative")[12].replace(b"40000", b"40001"))
    with pytest.raises(solvwatch.Refused, match=r"book\.jsonl, line 2: event_id: 'e13'"):
        solvwatch.assess(BOOK, other, date=DAY)


def test_among_several_entities_one_must_be_chosen_that_exists(saved):
    other = saved(renamed(case_lines("cooperative")[:19], "süd-eg"))
    with pytest.raises(solvwatch.Refused, match=r"several entities .* 'nord-eg', 'süd-eg'"):
        solvwatch.assess(BOOK, other, date=DAY)
    with pytest.raises(solvwatch.Refused, match="no entity 'west-eg'"):
        solvwatch.assess(BOOK, other, date=DAY, entity="west-eg")
    assert solvwatch.assess(BOOK, other, date=DAY, entity="nord-eg").status is solvwatch.Status.BREACH
    assert solvwatch.assess(BOOK, other, date=DAY, entity="süd-eg").status is solvwatch.Status.COMPLIANT


def test_events_come_one_by_one_before_the_later_files_are_opened(tmp_path):
    events = solvwatch.read_events(BOOK, tmp_path / "missing.jsonl")
    assert next(events).event_id == "e01"
    with pytest.raises(solvwatch.Refused, match="cannot be read"):
        list(events)


def test_batches_hold_every_event_once_and_know_its_line(saved):
    till = json.loads(case_lines("cooperative")[12])
    lines = [json.dumps(till | {"event_id": f"n{n}"}).encode() for n in range(BATCH_EVENTS + 2)]
    with checked_batches(Reading([saved(b"\n\n".join(lines))])) as (total, batches):
        first, second = batches
    assert total == len(lines)
    assert (first.body + second.body).splitlines() == lines
    assert second.fault(2, "cause").line == 2 * len(lines) - 1
