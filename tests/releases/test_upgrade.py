"""The release 0.1.0 writes, and this code carries on."""

import asyncio
import io
import json
import shutil
import socket
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest
import uvicorn
from redis.asyncio import Redis

from alerts.channels.webhook import WebhookChannel
from alerts.letters import Authority, letter_text
from core.basics.errors import Refused
from core.engine.rules_version import FIRST_RULES, RULES
from solvwatch.api.app import create_app
from solvwatch.api.routes.explain import Explaining, get_explanation
from streams.actions.confirming import confirm
from streams.actions.rules_changes import Restating, restate
from streams.closing.verifying import verify
from streams.queries.outlook import movement_between
from streams.store import keys
from streams.store.server.connection import open_store
from tests.support.books import euros
from tests.support.cases import case_lines
from tests.support.monitors import date, eventually
from tests.support.receivers import webhook_receiver
from tests.support.service import solvwatch
from tests.support.stored import ENTITY, LATE, NOW, PERSON, all_delivered, load

RELEASE = "4ab1d0f"
HERE = Path(__file__).parent
WRITE = """
import asyncio, pathlib, sys
import core
from tests.support.monitors import Site
from tests.support.stored import live_through
assert pathlib.Path(core.__file__).resolve().is_relative_to(pathlib.Path.cwd().resolve())
asyncio.run(live_through(Site(sys.argv[1], sys.argv[2], pathlib.Path(sys.argv[3]))))
"""


def extract_release(target):
    if not shutil.which("git"):
        return False
    packed = subprocess.run(
        ["git", "archive", RELEASE], cwd=HERE.parents[1], capture_output=True, check=False
    )
    if packed.returncode == 0:
        with tarfile.open(fileobj=io.BytesIO(packed.stdout)) as files:
            files.extractall(target, filter="data")
    return packed.returncode == 0


async def load_fixture(site):
    """What the release wrote of the same history."""
    shutil.copytree(HERE / "format-1" / "archive", site.archive)
    await load(site.redis, HERE / "format-1" / "redis.jsonl")


def release_writes(site, source):
    command = [sys.executable, "-c", WRITE, site.kafka, site.redis, site.archive]
    return subprocess.run(command, cwd=source, capture_output=True, text=True, check=False, timeout=120)


async def test_an_upgrade_keeps_everything_and_restates_and_sends_nothing(site, tmp_path):
    source = tmp_path / "release"
    if has_history := extract_release(source):
        written = await asyncio.to_thread(release_writes, site, source)
        assert written.returncode == 0, written.stderr
    else:
        await load_fixture(site)
    async with Redis.from_url(site.redis) as redis:
        stored = await redis.hgetall(keys.EntityKeys(ENTITY).messages)
    site.set_time(NOW)
    with webhook_receiver() as receiver:
        async with site.monitor(channels=[WebhookChannel(receiver.url, None)]) as monitor:
            closes = await monitor.closes(ENTITY)
            assert [(each.revision, each.shortfall, each.rules) for each in closes] == [
                (1, 0, FIRST_RULES),
                (2, euros(2_058_960), FIRST_RULES),
            ]
            assert (await monitor.close(ENTITY, closes[1].date, 1)).shortfall == euros(2_058_880)
            again = [*case_lines("cooperative"), json.dumps(PERSON).encode(), json.dumps(LATE).encode()]
            receipt = await monitor.submit(b"\n".join(again))
            assert (receipt.accepted, receipt.duplicates, receipt.rejected) == (0, len(again), [])
            assert [await monitor.seal(ENTITY, each.date) for each in closes] == closes
            notices, alerts = await monitor.notices(ENTITY), await monitor.alerts(ENTITY)
            assert [notice.kind for notice, _ in notices] == ["breach", "correction"]
            assert {each.state for _, deliveries in notices for each in deliveries} == {"delivered"}
            assert {message.id.encode() for message, _ in [*notices, *alerts]} == set(stored)
        assert receiver.attempts == []
    (verdict,) = verify(site.archive)
    assert (verdict.faults, [each.rules for each in verdict.older_closes]) == ([], [FIRST_RULES] * 3)
    if has_history:
        assert "upgrade solvwatch" in (await asyncio.to_thread(release_writes, site, source)).stderr


async def test_the_migration_drops_what_the_older_rules_compacted(site):
    await load_fixture(site)
    checkpoint = keys.EntityKeys(ENTITY).checkpoint
    async with Redis.from_url(site.redis) as redis:
        for kept in (0, 1):
            await redis.hset(checkpoint, "bodies", 0)
            async with open_store(site.redis):
                assert await redis.exists(checkpoint) == kept
        assert int(await redis.hget(keys.META, "format")) == keys.FORMAT


async def lighten(redis, field):
    """As if the older rules had asked for EUR 1,000 less."""
    own = keys.EntityKeys(ENTITY)
    close = json.loads(await redis.hget(own.closes, field))
    close["rows"]["0270"] = str(euros(close["rows"]["0270"]) - 1000)
    close["surplus"] = str(euros(close["surplus"]) + 1000)
    await redis.hset(own.closes, field, json.dumps(close))


async def command(monitor, *arguments):
    """Against this monitor, whose clock stands still."""
    server = uvicorn.Server(uvicorn.Config(create_app(monitor), log_config=None))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        serving = asyncio.create_task(server.serve([listener]))
        try:
            done = await asyncio.to_thread(solvwatch, *arguments, "--url", url)
        finally:
            server.should_exit = True
            await serving
    assert done.returncode == 0, done.stderr
    return done.stdout


def row(differences):
    (found,) = (each for each in differences if each.field == "0270")
    return euros(found.after) - euros(found.before)


async def test_changed_rules_restate_on_request_or_with_a_late_event_that_counts(site):
    await load_fixture(site)
    first, second = date("2026-04-01"), date("2026-04-02")
    async with Redis.from_url(site.redis) as redis:
        for field in (f"{first}:1", f"{second}:2"):
            await lighten(redis, field)
    site.set_time(NOW)
    async with site.monitor() as monitor:
        before = await monitor.closes(ENTITY)
        unrelated = PERSON | {"event_id": "n8", "id": "m-18"}
        await monitor.submit(json.dumps(unrelated).encode())
        assert [await monitor.seal(ENTITY, day) for day in (first, second)] == before

        explained = await get_explanation(Explaining(monitor, ENTITY, row="0270", date=str(first)), 0, 10)
        assert explained.value == before[0].rows["0270"] + 1000
        assert f"sealed under rules {FIRST_RULES}" in explained.warnings[0].message

        with pytest.raises(Refused, match="sealed under rules"):
            await movement_between(monitor, ENTITY, first, second)

        shown = await restate(monitor, ENTITY, None, None, apply=False)
        assert [(each.date, row(each.restatement.differences)) for each in shown.changes] == [
            (first, 1000),
            (second, 1000),
        ]
        assert await monitor.closes(ENTITY) == before
        told = await command(monitor, "restate", "--from", second)
        assert "would change: 1" in told and "Add --apply" in told
        assert ["0270", "19,279,080.00", "->", "19,280,080.00"] in [
            line.split() for line in told.splitlines()
        ]

        await monitor.submit(json.dumps(LATE | {"event_id": "n9", "id": "shed"}).encode())
        revised = await monitor.seal(ENTITY, second)
        split = revised.restatement.rules_change
        assert (revised.revision, revised.rules, split.before) == (3, RULES, FIRST_RULES)
        assert (row(split.by_rules), row(split.by_events)) == (1000, 80)
        notice, _ = (await monitor.notices(ENTITY))[-1]
        by_rules, by_events = " ".join(letter_text(notice, Authority.BAFIN).split()).split(
            "Weitere Änderungen"
        )
        assert "0270 von 19.279.080,00 auf 19.280.080,00" in by_rules
        assert "0270 von 19.280.080,00 auf 19.280.160,00" in by_events
        assert "Positionen (Anzahl: 1," in by_events

        done = Restating.model_validate_json(await command(monitor, "restate", "--apply", "--json"))
        assert (done.changes, done.notices) == (shown.changes[:1], [])
        assert done.changes[0].restatement.late_event_count == 0
        assert [each.rules for each in await monitor.closes(ENTITY)] == [RULES, RULES]
        assert (await restate(monitor, ENTITY, None, None, apply=True)).changes == []
        assert notice.hold.reasons == ["other_rules"]
        assert {each.state for each, _ in (await monitor.notices(ENTITY))[:-1]} == {"issued"}
        await confirm(monitor, ENTITY, notice.id, "Anna")
        await eventually(lambda: all_delivered(monitor))
    assert [verdict.faults for verdict in verify(site.archive)] == [[]]
