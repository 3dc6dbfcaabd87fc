import asyncio

import pytest
from redis.asyncio import Redis

from alerts.channels.webhook import WebhookChannel
from streams.basics.errors import NotFound, TooEarly
from streams.kafka.topics import ALERTS, EVENTS
from streams.store import keys
from tests.support.books import Books
from tests.support.monitors import date, eventually
from tests.support.receivers import webhook_receiver

ENTITY = "test-eg"


def short_books(**options):
    """EUR 1,600,000 required, EUR 600,000 short."""
    return Books(**options).position("houses", "property", "20000000")


async def kinds(announcements):
    return [(str(message.date), message.kind) for message, _ in await announcements]


async def test_a_day_is_sealed_after_cutoff_and_grace_with_what_was_produced_by_then(site):
    books = Books(close_time="17:00")
    async with site.monitor(close_grace=60) as monitor, site.producer() as producer:
        await monitor.submit(books.news())
        with pytest.raises(TooEarly):
            await monitor.seal(ENTITY, date("2026-03-02"))
        site.set_time("2026-03-02T17:00:59+01:00")
        await asyncio.sleep(0.6)
        assert await monitor.closes(ENTITY) == []

        books.position("in-time", "property", "20000000", at="2026-03-02T16:59:59+01:00")
        books.position("next-day", "property", "1000000", at="2026-03-02T17:00:00+01:00")
        await producer.send_and_wait(EVENTS, books.news())
        site.set_time("2026-03-02T17:01:00+01:00")
        (close,) = await eventually(lambda: monitor.closes(ENTITY))
        assert (str(close.date), close.revision, close.shortfall) == ("2026-03-02", 1, 600_000)
        assert (await monitor.status(ENTITY)).shortfall == 680_000
        assert await monitor.seal(ENTITY, close.date) == close
        with pytest.raises(NotFound):
            await monitor.close(ENTITY, close.date, revision=2)


async def test_missed_days_are_caught_up_and_a_weekend_repeats_no_notice(site):
    site.set_time("2026-03-05T09:00:00+01:00")
    async with site.monitor() as monitor:
        await monitor.submit(short_books().news())
    site.set_time("2026-03-10T09:00:00+01:00")
    async with site.monitor() as monitor:
        closes = await eventually(lambda: monitor.closes(ENTITY))
        assert [close.date.day for close in closes] == [5, 6, 7, 8, 9]
        assert await kinds(monitor.notices(ENTITY)) == [(f"2026-03-0{day}", "breach") for day in (5, 6, 9)]


async def test_internal_alerts_come_once_for_each_change_of_state_even_across_a_restart(site):
    books = Books()

    async def restate(monitor, amount, alerts):
        await monitor.submit(books.position("houses", "property", amount).news())

        async def raised():
            return (
                len(await monitor.alerts(ENTITY)) == alerts and not (await monitor.status(ENTITY)).undelivered
            )

        await eventually(raised)

    async with site.monitor() as monitor:
        await restate(monitor, "12000000", 1)
        await restate(monitor, "20000000", 2)
    async with site.monitor() as monitor:
        await restate(monitor, "21000000", 2)
        await restate(monitor, "1000000", 3)
        assert await monitor.notices(ENTITY) == []
    published = await site.read_topic(ALERTS, 3)
    assert [alert["kind"] for alert in published] == ["ratio_warning", "intraday_breach", "recovery"]


async def test_an_event_dated_ahead_counts_once_its_time_has_passed(site):
    async with site.monitor() as monitor:
        await monitor.submit(
            Books()
            .position("till", "cash", 1)
            .position("houses", "property", "20000000", at="2026-03-02T12:00:00+01:00")
            .news()
        )
        assert (await monitor.status(ENTITY)).status == "compliant"
        site.set_time("2026-03-02T12:00:01+01:00")
        assert await eventually(lambda: kinds(monitor.alerts(ENTITY))) == [("2026-03-02", "intraday_breach")]


async def test_a_failed_delivery_is_shown_and_retried_by_the_next_worker(site):
    with webhook_receiver() as receiver:
        receiver.status = 500
        channels = [WebhookChannel(receiver.url, None)]

        async def webhook_delivery(monitor, state):
            ((_, deliveries),) = await monitor.notices(ENTITY)
            return next(
                (each for each in deliveries if each.channel == "webhook" and each.state == state), None
            )

        async with site.monitor(channels=channels) as monitor:
            await monitor.submit(short_books().news())
            await monitor.seal(ENTITY, date("2026-02-27"))
            assert "500" in (await eventually(lambda: webhook_delivery(monitor, "failed"))).error
        receiver.status = 200
        site.set_time("2026-03-02T10:00:00+01:00")
        async with site.monitor(channels=channels) as monitor:
            assert (await eventually(lambda: webhook_delivery(monitor, "delivered"))).attempts == 2


async def test_totals_that_differ_from_the_recompute_raise_an_alert_and_are_replaced(site):
    async with site.monitor() as monitor, Redis.from_url(site.redis) as redis:
        await monitor.submit(Books().position("houses", "property", "1000").news())
        key = keys.EntityKeys(ENTITY).totals
        ((bucket, cents),) = (await eventually(lambda: redis.hgetall(key))).items()
        assert cents == b"100000"
        await redis.hset(key, bucket, 5)
        assert (await monitor.seal(ENTITY, date("2026-03-01"))).rows["0270"] == 80
        assert await eventually(lambda: kinds(monitor.alerts(ENTITY))) == [("2026-03-02", "totals_mismatch")]
        assert await redis.hget(key, bucket) == cents


async def test_a_close_without_own_funds_is_incomplete_and_sends_no_notice(site):
    async with site.monitor() as monitor:
        await monitor.submit(short_books().without("own_funds").news())
        close = await monitor.seal(ENTITY, date("2026-02-27"))
        assert (close.status, close.own_funds, close.surplus) == ("incomplete", None, None)
        assert await kinds(monitor.alerts(ENTITY)) == [("2026-02-27", "incomplete_close")]
        assert await monitor.notices(ENTITY) == []
