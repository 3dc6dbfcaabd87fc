import json
import shutil
from dataclasses import replace

import pytest

from core.engine.result import Close
from core.engine.rules_version import RULES
from streams.archive.appending import append
from streams.archive.chain import Chain
from streams.archive.folders import FORMAT, folders_in
from streams.archive.records import Damaged
from streams.basics.errors import MonitorError
from streams.closing.replaying import replayed
from streams.closing.verifying import verify
from streams.store.entries import EntryKind, events_body
from tests.support.places import ROOT
from tests.support.service import solvwatch

STORED = ROOT / "tests" / "releases" / "format-1"


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(STORED / "archive", tmp_path / "archive")
    return folders_in(tmp_path / "archive")[0]


def faults(folder, *hashes):
    return [fault for verdict in verify(folder.path.parent, hashes) for fault in verdict.faults]


def edit(folder, change):
    (segment,) = folder.segments()
    segment.write_bytes(b"".join(change(segment.read_bytes().splitlines(keepends=True))))


def rewrite(folder, entries):
    entity = folder.head().entity
    shutil.rmtree(folder.path)
    append(folder, entity, entries)


def under_installed_rules(folder):
    """The same history, as this version would have sealed it."""
    entries = list(Chain(folder, folder.head()).entries())
    for place, entry in enumerate(entries):
        if entry.kind is EntryKind.CLOSE:
            ((old, new),) = replayed(folder.head().entity, [Close.model_validate_json(entry.body)], entries)
            body = new.model_copy(update={"revision": old.revision}).stored().encode()
            entries[place] = replace(entry, body=body)
    rewrite(folder, entries)
    return entries


def with_closes(folder, entries, change):
    def changed(entry):
        close = json.loads(entry.body)
        return replace(entry, body=json.dumps(close | change(close)).encode())

    rewrite(folder, [changed(entry) if entry.kind is EntryKind.CLOSE else entry for entry in entries])


def test_other_words_are_no_fault_but_another_finding_is(folder):
    first, *later = Chain(folder, folder.head()).entries()
    without_years = events_body([line for line in first.lines() if b"operating_year" not in line])
    rewrite(folder, [replace(first, body=without_years), *later])
    entries = under_installed_rules(folder)

    def gaps(**changed):
        return lambda close: {"gaps": [each | changed for each in close["gaps"]]}

    with_closes(folder, entries, gaps(message="Said otherwise."))
    assert faults(folder) == []
    with_closes(folder, entries, gaps(subject="another"))
    assert "gaps was sealed as" in faults(folder)[0]


def test_what_the_installed_rules_change_in_an_older_close_is_information(folder, tmp_path):
    with_closes(folder, under_installed_rules(folder), lambda _: {"rules": "0.1.0", "shortfall": "7.00"})
    told = solvwatch("verify", "--data-dir", tmp_path)
    assert told.returncode == 0
    assert "3 under rules 0.1.0: chain and inputs proved; solvwatch 0.1.0 recomputes them" in told.stdout
    assert f"rules {RULES} would change 2026-04-02, revision 1:\n    shortfall from 7.00 to" in told.stdout


def test_an_older_close_must_follow_its_inputs(folder):
    with_closes(folder, list(Chain(folder, folder.head()).entries()), lambda _: {"journal_position": 99})
    assert "its inputs are not among the records before it" in faults(folder)[0]


def test_the_command_passes_a_sound_archive_and_names_a_changed_record(folder, tmp_path):
    sound = solvwatch("verify", "--data-dir", tmp_path, "--json")
    assert (sound.returncode, json.loads(sound.stdout)["entities"][0]["closes"]) == (0, 3)
    edit(folder, lambda lines: [lines[0].replace(b"225000000.00", b"125000000.00"), *lines[1:]])
    changed = solvwatch("verify", "--data-dir", tmp_path)
    assert changed.returncode == 1
    assert "line 1: record 1 (events) was changed" in changed.stdout


@pytest.mark.parametrize(
    ("change", "named"),
    [
        (lambda lines: lines[:2] + lines[3:], "record 3 is missing"),
        (lambda lines: lines[2:], "records 1 to 2 are missing"),
        (lambda lines: lines[:-1], "is missing"),
        (lambda lines: [*lines[:-1], lines[-1][:-9]], "was changed"),
        (
            lambda lines: [lines[0], lines[2], lines[1], *lines[3:]],
            "is out of order: it stands after record 3",
        ),
        (lambda lines: [*lines[:2], lines[1], *lines[2:]], "is repeated"),
        (lambda lines: [lines[0], b"\xff\n", *lines[2:]], "line 2: changed"),
    ],
)
def test_a_missing_reordered_or_damaged_record_is_named(folder, change, named):
    edit(folder, change)
    assert named in faults(folder)[0]


def test_a_chain_rewritten_as_a_whole_fails_the_recompute_and_a_hash_noted_earlier(folder):
    entries = under_installed_rules(folder)
    noted = folder.head().hash
    assert faults(folder, noted) == []
    rewrite(
        folder, [replace(entry, body=entry.body.replace(b"2058880.00", b"1058880.00")) for entry in entries]
    )
    found = faults(folder, noted)
    assert (
        "close 2026-04-02, revision 1: shortfall was sealed as 1058880.00 and recomputes to 2058880.00"
        in found
    )
    assert f"no intact record has the hash {noted}" in found


def test_a_write_cut_short_by_a_crash_is_no_fault_and_is_finished(folder):
    head, entries = folder.head(), list(Chain(folder, folder.head()).entries())
    whole = folder.segments()[0].read_bytes()
    rewrite(folder, entries[:-2])
    folder.segments()[0].write_bytes(whole[:-20])
    assert faults(folder) == []
    assert append(folder, head.entity, entries) == head.model_copy(update={"format": FORMAT})
    assert folder.segments()[0].read_bytes() == whole


def test_a_shortened_archive_is_not_written_over(folder):
    head, entries = folder.head(), list(Chain(folder, folder.head()).entries())
    rewrite(folder, entries[:-1])
    edit(folder, lambda lines: lines[:-1])
    with pytest.raises(Damaged, match="shorter"):
        append(folder, head.entity, entries)


def test_a_newer_format_is_refused(folder):
    folder.write_head(folder.head().model_copy(update={"format": FORMAT + 1}))
    with pytest.raises(MonitorError, match=rf"format {FORMAT + 1}.*upgrade solvwatch"):
        faults(folder)
