import json

import pytest
from redis.asyncio import Redis

from core.basics.errors import Refused
from streams.archive.rebuilding import rebuild
from streams.basics.errors import NotFound
from streams.basics.views import LoadDraft
from streams.closing.verifying import verify
from streams.ingest.reading import Readable, read_record
from streams.kafka.unpacking import Record
from streams.store.server.connection import open_store
from tests.support.books import Books
from tests.support.groups import GROUP, Group
from tests.support.monitors import date, eventually

ENTITY = "test-eg"
EARLIER, DAY = date("2026-02-25"), date("2026-02-27")
HOUSE = {
    "event_id": "house",
    "entity": ENTITY,
    "at": "2026-02-26T10:00:00+01:00",
    "type": "position",
    "id": "new-house",
    "kind": "property",
    "amount": "1600000",
}


def line(**changes):
    return json.dumps(HOUSE | changes).encode() + b"\n"


def subjects(findings, code="rejected_event"):
    return [each.subject for each in findings if each.code == code]


async def test_a_reject_is_a_gap_until_it_is_mended_or_dismissed_and_verify_and_rebuild_agree(site):
    async def still_open():
        return [each.id for each in await monitor.open_rejects(ENTITY)]

    async def alerts():
        return [alert.id for alert, _ in await monitor.alerts(ENTITY) if alert.kind == "rejected_event"]

    async with site.monitor() as monitor:
        await monitor.submit(line().replace(b'"1600000"', b"1.600.000,00"))
        assert await monitor.entities() == []
        await monitor.submit(Books().position("houses", "property", "1000000").news())
        await monitor.submit(line(event_id="slip", kind="propperty") + line(event_id="slip", amount="0"))
        await monitor.submit(line(event_id="slip", amount="5") + line(event_id="slip", amount="0"))
        await monitor.submit(b"no JSON\n" + line(event_id="ahead", at="2062-02-26T10:00:00+01:00"))
        status = await monitor.status(ENTITY)
        assert (status.status, subjects(status.gaps)) == ("incomplete", ["reject:house", "reject:slip"])
        assert subjects(status.warnings) == ["unattributed_rejects"]
        assert subjects(status.warnings, "future_event") == ["event:ahead"]
        assert "anderem Inhalt" in status.gaps[1].message.german
        assert all(each.message.german != each.message for each in await monitor.open_rejects(ENTITY))
        assert b'solvwatch_open_rejects{entity="test-eg"} 2.0' in await monitor.metrics()
        assert (await monitor.seal(ENTITY, EARLIER)).status == "compliant"
        assert (await monitor.seal(ENTITY, DAY)).status == "incomplete"
        raised = await eventually(alerts)

        with pytest.raises(Refused, match="reason"):
            await monitor.dismiss(ENTITY, ["slip"], " ", "Anna")
        with pytest.raises(NotFound, match="other"):
            await monitor.dismiss(ENTITY, ["slip", "other"], "a test record", "Anna")
        await monitor.dismiss(ENTITY, ["slip"], "a test record", "Anna")
        assert subjects((await eventually(lambda: monitor.close(ENTITY, DAY, 2))).gaps) == ["reject:house"]

        assert (await monitor.load(LoadDraft(), [line(event_id="refused", amount="x")])).rejected
        (load,) = (await monitor.load(LoadDraft(), [line(at="2026-02-26T11:00:00+01:00")])).loads
        assert await still_open() == []
        await monitor.undo(ENTITY, load.id, "Anna")
        assert await still_open() == ["house"]
        await monitor.seal(ENTITY, DAY)

    async with Redis.from_url(site.redis) as redis:
        await redis.flushall()
    async with open_store(site.redis, None, None) as store:
        await rebuild(store, site.archive)
    async with site.monitor() as monitor:
        await monitor.seal(ENTITY, DAY)
        assert (await still_open(), await alerts()) == (["house"], raised)
        await monitor.submit(line(at="2026-02-26T12:00:00+01:00"))
        assert (await monitor.seal(ENTITY, DAY)).status == "compliant"
        assert (await monitor.close(ENTITY, EARLIER)).revision == 1
        (nobodys,) = await monitor.open_rejects(None)
        await monitor.dismiss(None, [nobodys.id], "a probe", None)
        assert subjects((await monitor.status(ENTITY)).warnings) == []
    assert [verdict.faults for verdict in verify(site.archive)] == [[]]
    assert any(b"a test record" in file.read_bytes() for file in site.archive.rglob("*.jsonl"))


async def test_a_members_reject_is_a_gap_of_its_group(site):
    day = date("2026-03-02")
    async with site.monitor() as monitor:
        await monitor.submit(Group().news() + b"\n" + line(entity="leasing", amount="x"))
        assert subjects((await monitor.status(GROUP)).gaps) == ["member_rejects:leasing"]
        site.set_time("2026-03-03T00:00:01+01:00")
        assert subjects((await monitor.seal(GROUP, day)).gaps) == ["member_rejects:leasing"]
        await monitor.dismiss("leasing", ["house"], "not theirs", None)
        assert subjects((await eventually(lambda: monitor.close(GROUP, day, 2))).gaps) == []
    assert [fault for verdict in verify(site.archive) for fault in verdict.faults] == []


def test_a_binary_first_line_does_not_cost_the_others():
    lines = read_record(Record(0, b"\0\1\2\3\4\5\n" + line(), [])).lines
    assert [isinstance(each, Readable) for each in lines] == [False, True]


@pytest.mark.parametrize("schema", [1, 10, 123, 100_001])
def test_json_behind_confluents_header_is_read(schema):
    (read,) = read_record(Record(0, b"\0" + schema.to_bytes(4) + line(), [])).lines
    assert isinstance(read, Readable)
    assert read.event.event_id == "house"


@pytest.mark.parametrize(
    ("value", "headers", "name"),
    [
        (b"\0\0\0\0\x07\x0ahouse\x0etest-eg", [], "Avro"),
        (b"\0\0\0\0\x07\0\x0a\x05house", [], "Protobuf"),
        (b"Obj\x01\x04\x16avro.schema\n{}", [], "Avro"),
        (b"\x0a\x05house\x12\x07test-eg", [], "Protobuf"),
        (b"\x0a\x0bnew-house-1", [("content-type", b"application/x-protobuf")], "Protobuf"),
        (json.dumps({"specversion": "1.0", "type": "position", "data": HOUSE}).encode(), [], "CloudEvents"),
        (json.dumps({"schema": None, "payload": HOUSE}, indent=1).encode(), [], "Connect"),
        (json.dumps({"op": "c", "before": None, "after": HOUSE}).encode(), [], "Debezium"),
    ],
)
def test_other_encodings_and_envelopes_are_refused_once_and_by_name(value, headers, name):
    (fault,) = read_record(Record(0, value, headers)).lines
    assert name in fault.message
    assert name in fault.message.german
