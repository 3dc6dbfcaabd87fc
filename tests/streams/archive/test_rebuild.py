import asyncio
import json
import shutil

import pytest
from redis.asyncio import Redis

from alerts.channels.webhook import WebhookChannel
from streams.basics.errors import MonitorError
from streams.closing.verifying import verify
from streams.kafka.topics import EVENTS
from tests.support.books import euros
from tests.support.cases import case_lines
from tests.support.monitors import date
from tests.support.places import ROOT
from tests.support.receivers import webhook_receiver
from tests.support.service import solvwatch
from tests.support.stored import ENTITY, LATE, NOW, PERSON, live_through, load

FORMATS = sorted((ROOT / "tests" / "releases").glob("format-*"))


async def command(*arguments, **settings):
    return await asyncio.to_thread(solvwatch, *arguments, **settings)


async def assert_history_is_whole(monitor):
    closes = await monitor.closes(ENTITY)
    assert [(close.revision, close.shortfall) for close in closes] == [(1, 0), (2, euros(2_058_960))]
    assert await monitor.seal(ENTITY, date("2026-04-02")) == closes[-1]
    notices = await monitor.notices(ENTITY)
    assert [notice.kind for notice, _ in notices] == ["breach", "correction"]
    assert {delivery.state for _, deliveries in notices for delivery in deliveries} == {"delivered"}
    assert [erasure.counterparty for erasure in await monitor.erasures(ENTITY)] == [PERSON["id"]]
    receipt = await monitor.submit(b"\n".join([*case_lines("cooperative"), json.dumps(PERSON).encode()]))
    assert (receipt.accepted, receipt.rejected) == (0, [])


async def test_an_empty_redis_is_rebuilt_from_a_backup_and_the_topic_and_sends_nothing_again(site, tmp_path):
    with webhook_receiver() as receiver:
        channels = [WebhookChannel(receiver.url, None)]
        await live_through(site, channels=channels)
        sent = len(receiver.attempts)
        assert (await command("backup", tmp_path / "copy", "--data-dir", site.archive.parent)).returncode == 0
        assert (
            "empty one"
            in (await command("rebuild", "--data-dir", tmp_path / "copy", redis=site.redis)).stderr
        )

        newer = LATE | {"event_id": "n3", "at": "2026-04-09T08:00:00+02:00", "amount": "2000"}
        async with site.producer() as producer, Redis.from_url(site.redis) as redis:
            await producer.send_and_wait(EVENTS, json.dumps(newer).encode())
            await redis.flushall()
        with pytest.raises(MonitorError, match="solvwatch rebuild"):
            await site.monitor().__aenter__()

        assert (await command("rebuild", "--data-dir", tmp_path / "copy", redis=site.redis)).returncode == 0
        async with site.monitor(channels=channels, archive=tmp_path / "copy" / "archive") as monitor:
            await assert_history_is_whole(monitor)
            assert (await monitor.status(ENTITY)).rows["0270"] == euros(19_280_160)
        assert len(receiver.attempts) == sent
    assert [verdict.faults for verdict in verify(tmp_path / "copy" / "archive")] == [[]]
    assert not any(b"Beispiel" in file.read_bytes() for file in tmp_path.glob("copy/archive/*/*"))


@pytest.mark.parametrize("stored", FORMATS, ids=lambda path: path.name)
async def test_what_an_earlier_format_stored_opens_whole(site, stored):
    shutil.copytree(stored / "archive", site.archive)
    await load(site.redis, stored / "redis.jsonl")
    site.set_time(NOW)
    async with site.monitor() as monitor:
        await assert_history_is_whole(monitor)
    assert [(verdict.closes, verdict.faults) for verdict in verify(site.archive)] == [(3, [])]


async def test_a_second_worker_writes_the_same_archive(site, tmp_path):
    await live_through(site)
    async with site.monitor(archive=tmp_path / "second"):
        pass
    first, second = (
        [file.read_bytes() for file in folder.glob("*/*.jsonl")]
        for folder in (site.archive, tmp_path / "second")
    )
    assert first == second != []
