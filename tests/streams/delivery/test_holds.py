"""An operator's mishaps. Own funds are EUR 1,000,000, and 8 % of the property is required."""

import asyncio
import shutil
from contextlib import asynccontextmanager

import pytest
from redis.asyncio import Redis

from alerts.channels.folder import FolderChannel
from alerts.channels.webhook import WebhookChannel
from alerts.letters import Authority, letter_id, letter_text
from core.basics.errors import Refused
from streams.actions.confirming import confirm, confirm_all
from streams.archive.rebuilding import rebuild
from streams.basics.config import Oversight
from streams.closing.verifying import verify
from streams.embedded.tansu import embedded_broker
from streams.store import messages
from streams.store.server.connection import open_store
from tests.support.books import Books, euros
from tests.support.monitors import date, eventually, instant
from tests.support.receivers import smtp_receiver, webhook_receiver
from tests.support.service import served, solvwatch

ENTITY = "test-eg"
DAY = date("2026-03-02")


def letters(webhook):
    return [each for each in webhook.payloads if "issued_at" in each]


async def notices(monitor, state=None):
    return [notice for notice, _ in await monitor.notices(ENTITY) if state in (None, notice.state)]


async def alerts_of(monitor, kind):
    return [alert for alert, _ in await monitor.alerts(ENTITY) if alert.kind == kind]


async def houses(monitor, books, amount, minute=0):
    at = f"2026-03-02T08:{minute:02}:00+01:00"
    await monitor.submit(books.position("houses", "property", amount, at=at).news())


async def sealed(site, monitor, day):
    site.set_time(f"2026-03-{day + 1:02}T00:02:00+01:00")
    return await monitor.seal(ENTITY, date(f"2026-03-{day:02}"))


async def drained(monitor):
    async def is_empty():
        return not await messages.undelivered(monitor.store, ENTITY)

    await eventually(is_empty)


@asynccontextmanager
async def restarted(site, directory, channels):
    with embedded_broker(directory) as broker:
        async with site.monitor(kafka=broker.address, channels=channels) as monitor:
            yield monitor


async def rebuilt(site, archive):
    async with Redis.from_url(site.redis) as redis:
        await redis.flushall()
    async with open_store(site.redis) as store:
        await rebuild(store, archive)


async def test_three_zeros_too_many_send_nothing_and_the_true_amount_is_a_first_notice(site, tmp_path):
    books, folder = Books(), tmp_path / "letters"
    with webhook_receiver() as webhook:
        channels = [FolderChannel(folder), WebhookChannel(webhook.url, None)]
        async with site.monitor(channels=channels) as monitor:
            await houses(monitor, books, "10000000")
            await sealed(site, monitor, 5)
            await houses(monitor, books, "10000000000", minute=1)
            await monitor.seal(ENTITY, DAY)
            wrong = await notices(monitor, "held")
            assert [each.hold.reasons for each in wrong] == [["many_dates"]] * 4
            assert len(await alerts_of(monitor, "notice_held")) == 1
            await eventually((folder / f"{letter_id(wrong)}-bafin.pdf").exists)

            await houses(monitor, books, "10000000", minute=2)
            await monitor.seal(ENTITY, DAY)
            assert [each.state for each in await notices(monitor)] == ["cancelled"] * 4
            with pytest.raises(Refused, match="cancelled"):
                await confirm(monitor, ENTITY, wrong[0].id, "Anna")
            await drained(monitor)
            assert letters(webhook) == []

            for minute, amount in ((3, "20000000000"), (4, "20000000")):
                await houses(monitor, books, amount, minute)
                await monitor.seal(ENTITY, DAY)
            true = await notices(monitor, "held")
            assert [(each.kind, each.shortfall, each.refers_to) for each in true] == [
                ("breach", euros(600_000), None)
            ] * 4
            assert "1.599.000.000" not in letter_text(true[0], Authority.BAFIN)
            await confirm(monitor, ENTITY, true[0].id, "Anna")
            (first,) = await eventually(lambda: letters(webhook))
            assert (first["state"], first["hold"]["confirmed"]["by"]) == ("issued", "Anna")
            assert len(await notices(monitor, "held")) == 3

            # The hold ends by itself, and Friday's ordinary breach needs none.
            await sealed(site, monitor, 6)
            await drained(monitor)
            assert sorted(each["date"][-2:] for each in letters(webhook)) == ["02", "03", "04", "05", "06"]
            before = await monitor.notices(ENTITY)
            assert before[-1].message.hold is None

        await rebuilt(site, site.archive)
        async with site.monitor(channels=channels) as monitor:
            assert await monitor.notices(ENTITY) == before
    assert [verdict.faults for verdict in verify(site.archive)] == [[]]


async def mistyped_in_the_evening(site, monitor, books):
    await houses(monitor, books, "10000000")
    await sealed(site, monitor, 5)
    site.set_time("2026-03-06T17:00:00+01:00")
    await houses(monitor, books, "10000000000", minute=1)
    await monitor.seal(ENTITY, DAY)


async def test_a_slip_that_is_mended_the_next_morning_sends_nothing_at_midnight_either(site):
    books = Books()
    with webhook_receiver() as webhook:
        async with site.monitor(channels=[WebhookChannel(webhook.url, None)]) as monitor:
            await mistyped_in_the_evening(site, monitor, books)
            # A small late event replaces one of the held notices, with the slip still in it.
            late = books.position("shed", "property", "1000", at="2026-03-05T12:00:00+01:00")
            await monitor.submit(late.news())
            await monitor.seal(ENTITY, date("2026-03-05"))
            await sealed(site, monitor, 6)
            held = await notices(monitor, "held")
            assert [each.date.day for each in held] == [2, 3, 4, 5, 6]
            assert {each.hold.until for each in held} == {instant("2026-03-07T17:00:00+01:00")}

            site.set_time("2026-03-07T08:00:00+01:00")
            await houses(monitor, books, "10000000", minute=2)
            await monitor.seal(ENTITY, DAY)
            assert {each.state for each in await notices(monitor)} == {"cancelled"}
            await drained(monitor)
        assert letters(webhook) == []


async def test_after_a_confirmed_restatement_the_next_close_leaves_at_once(site):
    async with site.monitor() as monitor:
        await mistyped_in_the_evening(site, monitor, Books())
        await confirm_all(monitor, ENTITY, "Anna")
        await drained(monitor)
        await sealed(site, monitor, 6)
        assert (await notices(monitor))[-1].hold is None


async def test_days_that_end_while_a_close_waits_for_its_inputs_are_one_catch_up(site):
    async with site.monitor() as monitor:
        await houses(monitor, Books(), "20000000")
        await monitor.seal(ENTITY, date("2026-03-01"))
        async with monitor._resources.barrier._turn:  # as if the broker were away
            site.set_time("2026-03-03T00:02:00+01:00")
            await asyncio.sleep(0.6)
            site.set_time("2026-03-06T00:02:00+01:00")
        await monitor.seal(ENTITY, date("2026-03-05"))
        assert [each.state for each in await notices(monitor)] == ["held"] * 4


async def test_a_jump_that_lasts_while_a_close_waits_for_its_inputs_holds_the_notices(site):
    async with site.monitor() as monitor:
        await houses(monitor, Books(), "20000000")
        await monitor.seal(ENTITY, date("2026-03-01"))
        async with monitor._resources.barrier._turn:
            site.set_time("2026-03-03T00:02:00+01:00")
            await asyncio.sleep(0.6)
            site.clock.jump(instant("2026-03-04T00:02:00+01:00"))
            await eventually(monitor._resources.clock.is_in_doubt)
            site.set_time("2026-03-04T03:00:00+01:00")

        async def tuesdays():
            return [each for each in await notices(monitor) if each.date == date("2026-03-03")]

        (notice,) = await eventually(tuesdays)
        assert notice.hold.reasons == ["clock_jump"]


async def test_each_of_a_row_of_slips_is_held_and_the_row_ends(site):
    books, hours = Books(), []
    async with site.monitor() as monitor:
        await houses(monitor, books, "10000000")
        await sealed(site, monitor, 5)
        for minute, now in enumerate(["06T01", "07T00", "07T23", "08T10", "08T15"], 1):
            site.set_time(f"2026-03-{now}:00:00+01:00")
            await houses(monitor, books, f"{minute}0000000000", minute)
            await monitor.seal(ENTITY, DAY)
            (held,) = (each for each in await notices(monitor, "held") if each.date == DAY)
            hours.append((held.hold.until - held.issued_at).total_seconds() / 3600)
        assert hours == [24, 24, 12, 6, 3]
        site.set_time("2026-03-08T18:00:00+01:00")
        await eventually(lambda: notices(monitor, "issued"))
        assert [each.id for each in await notices(monitor, "issued") if each.date == DAY] == [held.id]


async def test_a_correction_within_the_hold_counts_though_the_monitor_was_down_when_the_hold_ran_out(site):
    books = Books()
    with webhook_receiver() as webhook:
        channels = [WebhookChannel(webhook.url, None)]
        async with site.monitor(channels=channels) as monitor:
            await houses(monitor, books, "10000000000")
            await sealed(site, monitor, 5)
            assert len(await notices(monitor, "held")) == 4
            await houses(monitor, books, "10000000", minute=1)
        site.set_time("2026-03-07T12:00:00+01:00")
        async with site.monitor(channels=channels) as monitor:
            await monitor.seal(ENTITY, DAY)
            assert [each.state for each in await notices(monitor)] == ["cancelled"] * 4
            await drained(monitor)
        assert letters(webhook) == []


@pytest.mark.parametrize("last_day", [3, 30])
async def test_a_backlog_after_downtime_of_the_embedded_broker_sends_nothing(site, tmp_path, last_day):
    books = Books()
    with webhook_receiver() as webhook:
        channels = [WebhookChannel(webhook.url, None)]
        async with site.monitor() as monitor:
            await houses(monitor, books, "20000000")
        site.set_time(f"2026-03-{last_day + 1:02}T10:00:00+01:00")
        async with restarted(site, tmp_path / "next", channels) as monitor:
            held = await eventually(lambda: notices(monitor))
            assert all("broker_downtime" in each.hold.reasons for each in held)
            await houses(monitor, books, "10000000", minute=1)
            await monitor.seal(ENTITY, DAY)
            assert {each.state for each in await notices(monitor)} == {"cancelled"}
            await drained(monitor)
        assert letters(webhook) == []


async def test_after_a_restore_another_amount_has_another_id_and_is_held(site, tmp_path):
    books = Books()
    async with site.monitor() as monitor:
        await houses(monitor, books, "20000000")
        await monitor.seal(ENTITY, date("2026-03-01"))
    shutil.copytree(site.archive, tmp_path / "backup")
    async with site.monitor() as monitor:
        await sealed(site, monitor, 2)
        (sent,) = await notices(monitor, "issued")
        await houses(monitor, books, "21000000", minute=1)

    await rebuilt(site, tmp_path / "backup")
    async with site.monitor(archive=tmp_path / "backup") as monitor:
        (again,) = await eventually(lambda: notices(monitor))
        assert (again.revision, again.shortfall, again.hold.reasons) == (1, euros(680_000), ["restored"])
        assert again.id != sent.id

    # A copied data directory does not know whether its held notice was cancelled since.
    shutil.copytree(tmp_path / "backup", tmp_path / "copy")
    site.set_time("2026-03-04T00:02:00+01:00")
    async with site.monitor(archive=tmp_path / "copy") as monitor:
        await monitor.seal(ENTITY, date("2026-03-03"))
        await asyncio.sleep(0.5)
        assert [each.state for each in await notices(monitor)] == ["held", "held"]
        assert [each.message.state for each in await confirm_all(monitor, ENTITY, None)] == ["issued"] * 2


async def test_a_negative_asset_is_held_and_a_hold_of_zero_holds_nothing(site):
    books = Books()
    async with site.monitor() as monitor:
        books.position("annex", "property", "-5")
        await houses(monitor, books, "20000000")
        await sealed(site, monitor, 2)
        assert [each.hold.reasons for each in await notices(monitor)] == [["negative_asset"]]
    async with site.monitor(oversight=Oversight(hold_seconds=0)) as monitor:
        await sealed(site, monitor, 6)
        assert [each.hold for each in (await notices(monitor))[1:]] == [None] * 4


async def test_a_held_withdrawal_that_is_undone_leaves_the_sent_notice_standing(site):
    books = Books()
    async with site.monitor() as monitor:
        await houses(monitor, books, "20000000")
        for day in range(2, 6):
            await sealed(site, monitor, day)
        for minute, amount in ((1, "20000"), (2, "20000000"), (3, "20000"), (4, "21000000")):
            await houses(monitor, books, amount, minute)
            await monitor.seal(ENTITY, DAY)
        sent, *cancelled, correction = (each for each in await notices(monitor) if each.date == DAY)
        assert [(each.kind, each.state) for each in cancelled] == [("withdrawal", "cancelled")] * 2
        assert (correction.kind, correction.refers_to.id) == ("correction", sent.id)
        stated = {each.field: (each.before, each.after) for each in correction.close.restatement.differences}
        assert stated["shortfall"] == ("600000.00", "680000.00")


async def test_dates_confirmed_by_route_and_command_are_one_mail_to_each_authority(tmp_path):
    books, path = Books(), f"/v1/entities/{ENTITY}"
    with smtp_receiver() as smtp, webhook_receiver() as webhook:
        settings = {"smtp_host": smtp.host, "smtp_port": smtp.port, "smtp_security": "none"}
        settings |= {"smtp_sender": "m@nord.test", "mail_bafin": "a@b.test", "mail_bundesbank": "c@d.test"}
        with served(tmp_path, webhook_url=webhook.url, hold_seconds=600, **settings) as service:
            service.post("/v1/events", books.position("houses", "property", "10000000").news())
            for day in range(2, 6):
                service.post(f"{path}/closes/2026-03-0{day}")
            late = books.position("annex", "property", "10000000", at="2026-03-02T12:00:00+01:00")
            service.post("/v1/events", late.news())
            held = await eventually(lambda: service.get(f"{path}/notices"))
            assert [each["state"] for each in held] == ["held"] * 4
            answer = solvwatch("confirm", held[0]["id"], "--url", service.url)
            assert [each["state"] for each in service.post(f"{path}/notices/confirm")] == ["issued"] * 3
            assert "no longer held" in answer.stdout
            assert "No held notice" in solvwatch("confirm", "--all", "--url", service.url).stdout
            await eventually(
                lambda: all(all(each["filed"].values()) for each in service.get(f"{path}/notices"))
            )
            await eventually(lambda: len(letters(webhook)) == 4)
        assert sorted(mail.recipients[0] for mail in smtp.received) == ["a@b.test", "c@d.test"]
