import asyncio
import re
from contextlib import ExitStack

import yaml
from prometheus_client.parser import text_string_to_metric_families

from alerts.channels.folder import FolderChannel
from alerts.channels.webhook import WebhookChannel
from streams.basics.config import Oversight
from streams.embedded import embedded_broker, embedded_redis
from streams.store import keys
from tests.support.books import Books
from tests.support.monitors import Site, date, eventually, instant
from tests.support.places import ROOT
from tests.support.receivers import webhook_receiver

ENTITY = "test-eg"
RULES = ROOT / "examples" / "prometheus-rules.yml"


async def raised(monitor, kind, count=1):
    found = [alert for alert, _ in await monitor.alerts(ENTITY) if alert.kind == kind]
    return found if len(found) >= count else []


async def gauges(monitor):
    families = text_string_to_metric_families((await monitor.metrics()).decode())
    return {sample.name: sample.value for family in families for sample in family.samples}


async def test_a_quiet_feed_is_reported_once_for_each_silence_even_across_a_restart(site):
    books = Books(quiet_after_minutes=30)
    async with site.monitor() as monitor:
        await monitor.submit(books.news())
        site.set_time("2026-03-02T09:30:00+01:00")
        assert (await monitor.status(ENTITY)).last_event_at == instant("2026-03-02T09:00:00+01:00")
        assert (await gauges(monitor))["solvwatch_feed_quiet"] == 0
        site.set_time("2026-03-02T09:30:01+01:00")
        await eventually(lambda: raised(monitor, "quiet_feed"))
    async with site.monitor() as monitor:
        assert (await gauges(monitor))["solvwatch_feed_quiet"] == 1
        await asyncio.sleep(3)
        assert len(await raised(monitor, "quiet_feed")) == 1
        await monitor.submit(books.position("till", "cash", "1").news())
        assert (await gauges(monitor))["solvwatch_feed_quiet"] == 0
        site.set_time("2026-03-02T10:01:00+01:00")
        _, second = await eventually(lambda: raised(monitor, "quiet_feed", 2))
        assert "09:30:01" in second.message


async def test_a_dead_broker_and_the_close_that_waits_for_it_are_both_reported(tmp_path):
    with embedded_redis(tmp_path / "redis") as redis, ExitStack() as running:
        broker = running.enter_context(embedded_broker(tmp_path / "broker"))
        site = Site(broker.address, redis, tmp_path / "archive")
        limits, folder = Oversight(lag_limit=3, close_overdue=1), tmp_path / "letters"
        async with site.monitor(oversight=limits, channels=[FolderChannel(folder)]) as monitor:
            await monitor.submit(Books(close_time="17:00").news())
            await asyncio.to_thread(running.close)
            site.set_time("2026-03-02T17:02:00+01:00")
            for kind in ("overdue_close", "lag"):
                (alert,) = await eventually(lambda kind=kind: raised(monitor, kind))
                await eventually((folder / "internal" / f"{alert.id}.json").exists)
            await asyncio.sleep(1)
            assert [alert.kind for alert, _ in await monitor.alerts(ENTITY)] == ["overdue_close", "lag"]
            shown = await gauges(monitor)
            assert (shown["solvwatch_broker_up"], shown["solvwatch_close_overdue"]) == (0, 1)
            assert shown["solvwatch_close_delay_seconds"] == 60


async def test_an_undelivered_notice_and_a_loss_are_reported_and_the_shipped_rules_find_their_metrics(site):
    with webhook_receiver() as webhook:
        webhook.status = 500
        limits, channels = Oversight(delivery_overdue=1), [WebhookChannel(webhook.url, None)]
        async with site.monitor(oversight=limits, channels=channels) as monitor:
            await monitor.submit(Books().position("houses", "property", "20000000").news())
            site.set_time("2026-03-03T00:01:00+01:00")
            await monitor.seal(ENTITY, date("2026-03-02"))
            site.set_time("2026-03-03T00:02:00+01:00")
            await monitor.store.redis.hset(keys.LOSSES, "0:5-9", "5 records were deleted unread")
            (loss,) = await eventually(lambda: raised(monitor, "lost_events"))
            (undelivered,) = await eventually(lambda: raised(monitor, "undelivered_notice"))
            assert "deleted unread" in loss.message
            assert "on: webhook." in undelivered.message
            shown = await gauges(monitor)
    assert (shown["solvwatch_overdue_notices"], shown["solvwatch_open_losses"]) == (1, 1)
    (group,) = yaml.safe_load(RULES.read_text())["groups"]
    named = {name for rule in group["rules"] for name in re.findall(r"solvwatch_\w+", rule["expr"])}
    assert named
    assert named <= shown.keys()
