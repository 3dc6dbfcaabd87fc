from alerts.channels.mail import SmtpServer, mail_channels
from alerts.channels.webhook import WebhookChannel
from tests.support.books import Books
from tests.support.monitors import date, eventually
from tests.support.receivers import smtp_receiver, webhook_receiver

ENTITY = "test-eg"
LIVE, DEAD, BUSY, WRONG, RIGHT = (
    f"{name}@office.test" for name in ("live", "dead", "busy", "wrong", "right")
)


def mail_to(smtp, bafin, bundesbank):
    server = SmtpServer(host=smtp.host, port=smtp.port, sender="monitor@nord.test", security="none")
    return mail_channels(server, bafin, bundesbank, [])


def letters_at(smtp, address):
    return ["".join(mail.attachments) for mail in smtp.received if address in mail.recipients]


async def houses_at(monitor, books, amount):
    books.at = "2026-03-02T12:00:00+01:00"
    await monitor.submit(books.position("houses", "property", amount).news())


async def sealed_short(site, monitor, books):
    await houses_at(monitor, books, "20000000")
    site.set_time("2026-03-03T00:01:00+01:00")
    await monitor.seal(ENTITY, date("2026-03-02"))


async def states_are(monitor, channel, *expected):
    async def look():
        found = [each for _, deliveries in await monitor.notices(ENTITY) for each in deliveries]
        return [(each.state, len(each.recipients)) for each in found if each.channel == channel] == [
            *expected
        ]

    await eventually(look)


async def test_each_address_gets_each_letter_once_and_in_order_across_a_restart(site):
    books = Books()
    with smtp_receiver() as smtp:
        smtp.refused, smtp.deferred = {DEAD, WRONG}, {BUSY}
        async with site.monitor(channels=mail_to(smtp, [DEAD, BUSY, LIVE], [WRONG])) as monitor:
            await sealed_short(site, monitor, books)
            await states_are(monitor, "mail-bafin", ("failed", 3))
            await houses_at(monitor, books, "30000000")
            await states_are(monitor, "mail-bafin", ("failed", 3), ("pending", 3))
            await states_are(monitor, "mail-bundesbank", ("failed", 1), ("failed", 1))
            assert (len(letters_at(smtp, LIVE)), letters_at(smtp, BUSY)) == (2, [])

        smtp.deferred.clear()
        site.set_time("2026-03-03T00:03:00+01:00")
        async with site.monitor(channels=mail_to(smtp, [DEAD, BUSY, LIVE], [RIGHT])) as monitor:
            await states_are(monitor, "mail-bafin", ("delivered", 3), ("delivered", 3))
            await states_are(monitor, "mail-bundesbank", ("delivered", 2), ("delivered", 2))
            ids = [notice.id for notice, _ in await monitor.notices(ENTITY)]
            refusals = [each for each, _ in await monitor.alerts(ENTITY) if each.kind == "recipient_refused"]
    assert letters_at(smtp, LIVE) == letters_at(smtp, BUSY) == [f"{id}-bafin.pdf" for id in ids]
    assert letters_at(smtp, RIGHT) == [f"{id}-bundesbank.pdf" for id in ids]
    assert sorted(each.notice for each in refusals) == sorted(ids * 2)


async def test_an_amended_letter_that_all_refused_is_closed_and_a_webhook_is_left_in_peace(site):
    books = Books()
    with smtp_receiver() as smtp, webhook_receiver() as webhook:
        smtp.refused = {LIVE}
        webhook.status, webhook.headers = 429, {"Retry-After": "3600"}
        async with site.monitor(
            channels=[*mail_to(smtp, [LIVE], []), WebhookChannel(webhook.url)]
        ) as monitor:
            await sealed_short(site, monitor, books)
            await states_are(monitor, "mail-bafin", ("failed", 1))
            await eventually(lambda: webhook.attempts)
            smtp.refused.clear()
            await houses_at(monitor, books, "30000000")
            await states_are(monitor, "mail-bafin", ("refused", 1), ("delivered", 1))
            assert len(webhook.attempts) == 1
