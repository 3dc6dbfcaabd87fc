import asyncio
import datetime as dt

import pytest

from core.basics.errors import Refused
from streams.archive.rebuilding import rebuild
from streams.basics.clock import GuardedClock, JumpState, ManualClock, SystemClock
from streams.basics.errors import TooEarly
from streams.closing.clock_status import clock_state, confirm_clock
from streams.closing.verifying import verify
from streams.store import closes, retirements
from streams.store.server.connection import open_store
from tests.support.books import Books
from tests.support.monitors import date, eventually, instant

ENTITY = "test-eg"
MONDAY = instant("2026-03-02T09:00:00+01:00")
FORTNIGHT = dt.timedelta(days=14)


def short_books(**options):
    """EUR 1,600,000 required, EUR 600,000 short."""
    return Books(**options).position("houses", "property", "20000000")


async def alerts(monitor, kind):
    return [alert for alert, _ in await monitor.alerts(ENTITY) if alert.kind == kind]


async def notices(monitor, state):
    return [notice for notice, _ in await monitor.notices(ENTITY) if notice.state == state]


async def sealed(monitor, count):
    async def look():
        found = await monitor.closes(ENTITY)
        return found if len(found) >= count else None

    return [(str(close.date), close.revision) for close in await eventually(look)]


async def rebuilt(site, look):
    async with open_store(site.redis) as store:
        await store.redis.flushdb()
    async with open_store(site.redis) as store:
        await rebuild(store, site.archive)
        return await look(store)


def test_passing_time_and_small_steps_are_no_jump_and_a_jump_counts_once_it_has_lasted():
    wall = ManualClock(MONDAY)
    clock = GuardedClock(wall, 3600)
    wall.set(MONDAY + FORTNIGHT)
    wall.jump(wall.now() + dt.timedelta(minutes=4))
    assert (clock.now(), clock.latest_jump()) == (wall.now(), None)

    wall.jump(wall.now() + FORTNIGHT)
    assert clock.now() == wall.now() - FORTNIGHT
    wall.set(wall.now() + dt.timedelta(minutes=59))
    assert clock.now() == wall.now() - FORTNIGHT
    wall.set(wall.now() + dt.timedelta(minutes=1))
    assert (clock.now(), clock.latest_jump().state) == (wall.now(), JumpState.ACCEPTED)


def test_a_step_of_the_system_clock_is_a_jump(monkeypatch):
    clock = GuardedClock(SystemClock(), 3600)
    assert not clock.is_in_doubt()
    monkeypatch.setattr(SystemClock, "now", lambda _: dt.datetime.now(dt.UTC) + FORTNIGHT)
    assert clock.is_in_doubt()
    assert clock.now().date() <= dt.datetime.now(dt.UTC).date()


async def test_a_clock_that_runs_ahead_for_seconds_seals_nothing_and_a_confirmed_jump_holds_notices(site):
    async with site.monitor() as monitor:
        await monitor.submit(short_books().news())
        await eventually(lambda: alerts(monitor, "intraday_breach"))
        site.clock.jump(MONDAY + FORTNIGHT)
        (alert,) = await eventually(lambda: alerts(monitor, "clock_jump"))
        assert "from 2026-03-02 09:00 to 2026-03-16 09:00" in alert.message
        with pytest.raises(TooEarly, match="in doubt"):
            await monitor.seal(ENTITY, date("2026-03-01"))
        assert (await monitor.status(ENTITY)).as_of == MONDAY
        site.clock.jump(MONDAY)
        site.set_time("2026-03-03T00:01:00+01:00")
        assert await sealed(monitor, 1) == [("2026-03-02", 1)]
        assert len(await notices(monitor, "issued")) == len(await monitor.notices(ENTITY)) == 1

        site.clock.jump(instant("2026-03-04T09:00:00+01:00"))

        async def doubts():
            return (await clock_state(monitor.store, monitor.clock)).doubts

        await eventually(doubts)
        assert len(await monitor.closes(ENTITY)) == 1
        assert (await confirm_clock(monitor.store, monitor.clock, "anna")).doubts == []
        (held,) = await eventually(lambda: notices(monitor, "held"))
        assert (str(held.date), held.hold.reasons) == ("2026-03-03", ["clock_jump"])


async def test_days_sealed_too_early_are_voided_and_sealed_anew_under_other_ids(site):
    books = short_books()
    async with site.monitor() as monitor:
        await monitor.submit(books.news())
    site.clock.set(MONDAY + FORTNIGHT)
    async with site.monitor() as monitor:
        assert len(await sealed(monitor, 14)) == 14
        early = await notices(monitor, "held")
        assert (len(early), await alerts(monitor, "clock_jump")) == (10, [])

        site.clock.jump(MONDAY)
        await eventually(lambda: alerts(monitor, "clock_jump"))
        assert (await monitor.status(ENTITY)).date == date("2026-03-02")
        await confirm_clock(monitor.store, monitor.clock, "anna")
        await eventually(lambda: alerts(monitor, "closes_voided"))
        assert await monitor.closes(ENTITY) == []
        assert len(await notices(monitor, "cancelled")) == 10

        await monitor.submit(books.position("more", "property", "1000000").news())
        site.set_time("2026-03-03T00:01:00+01:00")
        assert await sealed(monitor, 1) == [("2026-03-02", 2)]
        (true,) = await notices(monitor, "issued")
        assert (true.kind, true.shortfall) == ("breach", 680_000)
        assert true.id not in {notice.id for notice in early}
    (verdict,) = verify(site.archive)
    assert (verdict.faults, verdict.closes, verdict.voided) == ([], 15, 14)
    assert await rebuilt(site, lambda store: closes.revisions(store, ENTITY)) == {date("2026-03-02"): 2}


async def test_a_letter_that_left_before_its_day_had_ended_is_not_the_notice_of_that_day(site):
    async with site.monitor() as monitor:
        await monitor.submit(short_books().news())
        site.set_time("2026-03-03T09:00:00+01:00")
        await sealed(monitor, 1)
        site.clock.jump(MONDAY)
        await eventually(lambda: alerts(monitor, "clock_jump"))
        site.set_time("2026-03-03T00:01:00+01:00")
        await eventually(lambda: alerts(monitor, "closes_voided"))
        assert await sealed(monitor, 1) == [("2026-03-02", 2)]
        (early, _), (true, _) = await monitor.notices(ENTITY)
        assert (true.kind, true.shortfall, true.id != early.id) == ("breach", early.shortfall, True)


async def test_an_entity_first_seen_with_the_clock_ahead_is_sealed_from_the_true_day(site):
    site.clock.set(MONDAY + FORTNIGHT)
    async with site.monitor() as monitor:
        await monitor.submit(short_books().news())
    site.clock.set(MONDAY)
    async with site.monitor() as monitor:
        (alert,) = await eventually(lambda: alerts(monitor, "clock_jump"))
        assert "already worked at 2026-03-16 09:00" in alert.message
        site.set_time("2026-03-03T00:01:00+01:00")
        assert await sealed(monitor, 1) == [("2026-03-02", 1)]
        ((notice, _),) = await monitor.notices(ENTITY)
        assert notice.shortfall == 600_000


async def test_downtime_during_a_doubt_about_the_first_day_skips_no_day(site):
    site.clock.set(MONDAY + FORTNIGHT)
    async with site.monitor() as monitor:
        await monitor.submit(short_books().news())
    site.clock.set(MONDAY)
    async with site.monitor() as monitor:
        await eventually(lambda: alerts(monitor, "clock_jump"))
    site.set_time("2026-03-04T10:00:00+01:00")
    async with site.monitor() as monitor:
        assert await sealed(monitor, 2) == [("2026-03-02", 1), ("2026-03-03", 1)]


async def test_an_entity_that_has_ended_is_closed_through_its_last_day_and_then_silent(site):
    async with site.monitor() as monitor:
        await monitor.submit(short_books(ended_on="2026-03-03", quiet_after_minutes=60).news())
        await eventually(lambda: alerts(monitor, "intraday_breach"))
        site.set_time("2027-02-15T09:00:00+01:00")
        assert await sealed(monitor, 2) == [("2026-03-02", 1), ("2026-03-03", 1)]
        with pytest.raises(Refused, match="ended on 2026-03-03"):
            await monitor.seal(ENTITY, date("2026-03-04"))
        await asyncio.sleep(2.6)  # longer than a quiet feed's alert takes
        assert len(await monitor.closes(ENTITY)) == len(await monitor.notices(ENTITY)) == 2
        kinds = {alert.kind for alert, _ in await monitor.alerts(ENTITY)}
        assert not kinds & {"quiet_feed", "overdue_close", "report_reminder"}
        assert "entity_ended" in [warning.code for warning in (await monitor.status(ENTITY)).warnings]
        metrics = (await monitor.metrics()).decode()
        assert 'solvwatch_close_overdue{entity="test-eg"} 0.0' in metrics
        assert "solvwatch_status{" not in metrics


async def test_an_end_stated_late_cancels_the_notices_that_have_not_left_and_can_be_taken_back(site):
    books = short_books()
    async with site.monitor() as monitor:
        await monitor.submit(books.news())
        site.set_time("2026-03-06T09:00:00+01:00")
        await sealed(monitor, 4)
        books.add("entity", name="Test eG", ended_on="2026-03-03", at="2026-03-06T08:00:00+01:00")
        await monitor.submit(books.news())
        gone = await eventually(lambda: notices(monitor, "cancelled"))
        assert [str(notice.date) for notice in gone] == ["2026-03-04", "2026-03-05"]
        await monitor.submit(books.add("entity", name="Test eG", at="2026-03-06T08:30:00+01:00").news())
        assert (await sealed(monitor, 4))[2:] == [("2026-03-04", 2), ("2026-03-05", 2)]
        assert len(await monitor.notices(ENTITY)) == 6


async def test_a_retired_entity_leaves_lists_and_metrics_until_a_new_event_comes(site):
    books = short_books()
    async with site.monitor() as monitor:
        await monitor.submit(books.news())
        await eventually(lambda: alerts(monitor, "intraday_breach"))
        with pytest.raises(Refused, match="reason"):
            await retirements.retire(monitor.store, ENTITY, " ", "anna", MONDAY)
        await retirements.retire(monitor.store, ENTITY, "Typing error", "anna", MONDAY)
        assert await monitor.entities() == []
        assert ENTITY not in (await monitor.metrics()).decode()
    assert [(verdict.entity, verdict.faults) for verdict in verify(site.archive)] == [(ENTITY, [])]
    assert await rebuilt(site, retirements.in_use) == {}
    site.set_time("2026-03-03T09:00:00+01:00")
    async with site.monitor() as monitor:
        await asyncio.sleep(0.6)
        assert (await monitor.entities(), await monitor.closes(ENTITY)) == ([], [])
        await monitor.submit(books.position("till", "cash", "1").news())
        assert await sealed(monitor, 1) == [("2026-03-02", 1)]
