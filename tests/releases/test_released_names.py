"""Public names keep working, and an event keeps the form that its stored fingerprint rests on."""

from pathlib import Path

import pytest

from core.events import canonical, parse_event
from core.events.identity import fingerprint
from tests.support import released

EVENTS = (Path(__file__).parent / "released-events.jsonl").read_bytes().splitlines()


def test_no_released_name_is_gone_and_every_new_one_is_recorded():
    before, now = released.recorded(), released.current()
    assert list(released.breaks(before, now)) == []
    assert before == now, "run: python -m tests.support.released"


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ("id", "gone or changed: days=1"),
        ("id days=2", "gone or changed: days=1"),
        ("days=1 id", "the order has changed"),
        ("id days=1 name", "a new field needs a default: name"),
        ("id name=null days=1", None),
    ],
)
def test_only_an_optional_field_may_be_added_to_an_event(fields, cause):
    found = released.breaks({"event x": ["id", "days=1"]}, {"event x": fields.split()})
    assert list(found) == ([f"event x: {cause}"] if cause else [])


def test_a_stored_event_of_every_type_is_read_and_written_back_to_the_byte():
    events = [parse_event(line) for line in EVENTS]
    assert [canonical(event) for event in events] == EVENTS
    assert set(map(type, events)) == set(released.EVENT_MODELS.values())


def test_a_fingerprint_is_blake2b_of_80_bits():
    assert fingerprint(b"abc") == "3619b2e9832d748d745e"  # printf abc | b2sum -l 80
