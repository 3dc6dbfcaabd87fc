import asyncio

import pytest

from alerts.basics.messages import published
from alerts.channels.folder import FolderChannel
from alerts.channels.webhook import WebhookChannel
from alerts.letters import Authority, letter_text
from core.basics.errors import Refused
from streams.basics.config import Oversight
from streams.basics.errors import NotFound
from streams.store import journal, keys, messages
from streams.store.leases import Write
from tests.support.books import Books
from tests.support.monitors import date, eventually
from tests.support.receivers import webhook_receiver

ENTITY = "test-eg"
DAY = date("2026-03-02")
LATE = "2026-03-02T12:00:00+01:00"
TWO_PEOPLE = Oversight(two_person_release=True)


async def sealed_short(site, monitor, books):
    """8 % of EUR 20,000,000 is EUR 600,000 more than the own funds."""
    await monitor.submit(books.position("houses", "property", "20000000").news())
    site.set_time("2026-03-03T00:01:00+01:00")
    await monitor.seal(ENTITY, DAY)
    ((notice, _),) = await monitor.notices(ENTITY)
    return notice


async def alerts_of(monitor, kind):
    return [alert for alert, _ in await monitor.alerts(ENTITY) if alert.kind == kind]


def letters(webhook):
    return [each for each in webhook.payloads if "issued_at" in each]


async def test_a_notice_waits_for_two_people_on_any_worker_with_reminders_and_escalation(site, tmp_path):
    with webhook_receiver() as webhook:
        channels = [FolderChannel(tmp_path / "letters"), WebhookChannel(webhook.url, None)]
        async with site.monitor(channels=channels, oversight=TWO_PEOPLE) as monitor:
            notice = await sealed_short(site, monitor, Books())
            await eventually((tmp_path / "letters" / f"{notice.id}-bafin.pdf").exists)
            await monitor.release(ENTITY, notice.id, "Anna")
            for name, refusal in (("anna ", "second person"), (None, "named token")):
                with pytest.raises(Refused, match=refusal):
                    await monitor.release(ENTITY, notice.id, name)
            with pytest.raises(Refused, match="statutory"):
                await monitor.acknowledge(ENTITY, notice.id, "Anna")
            (waiting,) = await alerts_of(monitor, "release_waiting")
            with pytest.raises(NotFound):
                await monitor.release(ENTITY, waiting.id, "Anna")
            await monitor.acknowledge(ENTITY, waiting.id, "Anna")
            site.set_time("2026-03-03T00:16:00+01:00")
            await eventually(lambda: alerts_of(monitor, "release_reminder"))

        site.set_time("2026-03-03T01:01:00+01:00")
        async with site.monitor(channels=channels) as first, site.monitor(channels=channels) as second:
            (escalation,) = await eventually(lambda: alerts_of(first, "release_escalation"))
            assert escalation.notice == notice.id
            assert (
                f'solvwatch_escalated_releases{{entity="{ENTITY}"}} 1.0' in (await first.metrics()).decode()
            )
            await eventually(lambda: escalation.id in [each["id"] for each in webhook.payloads])
            assert letters(webhook) == []

            await asyncio.gather(
                first.release(ENTITY, notice.id, "Ben"), second.release(ENTITY, notice.id, "Cem")
            )
            sent = (await eventually(lambda: letters(webhook)))[0]
            assert sent["release"]["state"] == "released"
            assert [each["by"] for each in sent["release"]["signatures"]] in (
                ["Anna", "Ben"],
                ["Anna", "Cem"],
            )
            assert len(await alerts_of(second, "release_reminder")) == 1


async def test_a_notice_corrected_while_it_waits_is_cancelled_and_the_journal_restores_that(site):
    async def notices(count):
        return found if len(found := await monitor.notices(ENTITY)) == count else None

    async def release(notice):
        for name in ("Anna", "Ben"):
            await monitor.release(ENTITY, notice.id, name)

    async def state():
        outbox = [each for each, _ in await messages.outbox(monitor.store, ENTITY)]
        return await monitor.notices(ENTITY), await monitor.alerts(ENTITY), outbox

    books = Books()
    with webhook_receiver() as webhook:
        async with site.monitor(
            channels=[WebhookChannel(webhook.url, None)], oversight=TWO_PEOPLE
        ) as monitor:
            breach = await sealed_short(site, monitor, books)
            await monitor.submit(books.position("annex", "property", "1000000", at=LATE).news())
            await monitor.seal(ENTITY, DAY)
            cancelled, replacement = (notice for notice, _ in await eventually(lambda: notices(2)))
            assert (cancelled.state, replacement.state) == ("cancelled", "waiting")
            with pytest.raises(Refused, match="cancelled"):
                await release(breach)
            await release(replacement)
            (sent,) = await eventually(lambda: letters(webhook))
            assert (sent["kind"], sent["shortfall"], sent["restatement"]) == ("breach", "680000.00", None)

            await monitor.submit(
                books.add("own_funds", member_capital="5000000", reserves="0", at=LATE).news()
            )
            await monitor.seal(ENTITY, DAY)
            withdrawal = (await eventually(lambda: notices(3)))[2].message
            await monitor.release(ENTITY, withdrawal.id, "Anna")
            await monitor.acknowledge(ENTITY, (await monitor.alerts(ENTITY))[0].message.id, None)

            async def only_the_withdrawal_is_left():
                return await messages.undelivered(monitor.store, ENTITY) == 1

            await eventually(only_the_withdrawal_is_left)
            before, write, own = await state(), Write(), keys.EntityKeys(ENTITY)
            head = await journal.head_of(monitor.store, ENTITY)
            async for page in journal.pages(monitor.store, ENTITY, 0, head.number):
                messages.restore(write, ENTITY, page)
            async with monitor.store.redis.pipeline() as rebuild:
                rebuild.delete(own.messages, own.notices, own.alerts, own.deliveries, own.outbox)
                rebuild.delete(own.releases, own.lives, own.acknowledgements)
                for command, key, arguments in write.commands:
                    rebuild.execute_command(command, key, *arguments)
                await rebuild.execute()
            assert (await state(), write.entries) == (before, [])


async def test_a_correction_says_what_changed_and_why(site):
    books = Books()
    async with site.monitor() as monitor:
        breach = await sealed_short(site, monitor, books)
        with pytest.raises(Refused, match="needs no release"):
            await monitor.release(ENTITY, breach.id, "Anna")
        await monitor.submit(
            books.position("annex", "property", "1000000", at=LATE, event_id="late-1").news()
        )
        await monitor.seal(ENTITY, DAY)
        correction, deliveries = (await monitor.notices(ENTITY))[1]
    text = " ".join(letter_text(correction, Authority.BAFIN).split())
    assert "Unterschreitung in EUR von 600.000,00 auf 680.000,00" in text
    assert "Positionen (Anzahl: 1, mit Wirkung ab 02.03.2026)" in text
    assert published(correction, deliveries)["restatement"]["late_event_count"] == 1


async def test_a_provisional_notice_whose_gaps_close_with_the_same_amount_stands(site):
    books = Books()
    years = [books.events.pop() for _ in range(3)]
    async with site.monitor() as monitor:
        notice = await sealed_short(site, monitor, books)
        assert notice.provisional
        books.events.extend(years)
        await monitor.submit(books.news())
        close = await monitor.seal(ENTITY, DAY)
        assert (close.revision, close.gaps, close.shortfall) == (2, [], 600_000)
        assert [each.id for each, _ in await monitor.notices(ENTITY)] == [notice.id]
