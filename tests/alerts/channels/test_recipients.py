import asyncio
import datetime as dt

import pytest

from alerts.basics.deliveries import Delivery
from alerts.channels import outbox
from alerts.channels.mail import SmtpServer, mail_channels
from alerts.channels.outbox import attempt
from alerts.channels.recipients import addressed, owed, refusal_alerts
from tests.alerts.closes import NOW, alert, notice
from tests.support.receivers import smtp_receiver

LIVE, OTHER = "live@bafin.test", "other@bafin.test"
FRESH = Delivery(channel="mail-bafin")


@pytest.fixture
def receiver():
    with smtp_receiver() as running:
        yield running


def restarted(receiver, *recipients):
    server = SmtpServer(host=receiver.host, port=receiver.port, sender="a@nord.test", security="none")
    return mail_channels(server, recipients, [], [])[0]


async def tried(channel, delivery, earlier=None):
    """Through its stored form, as after a restart."""
    outcome = await attempt(channel, notice(), delivery, [], NOW, to=owed(channel, delivery, earlier))
    return Delivery.model_validate_json(outcome.stored())


def states(delivery):
    return delivery.state, {each.address: each.state for each in delivery.recipients}


async def test_a_5xx_is_final_for_that_address_and_raises_one_alert(receiver):
    receiver.refused.add(OTHER)
    done = await tried(restarted(receiver, OTHER, LIVE), FRESH)
    assert states(done) == ("delivered", {OTHER: "refused", LIVE: "delivered"})
    assert [each.address for each in done.taken_by] == [LIVE]
    [raised] = refusal_alerts(notice(), FRESH, done, NOW)
    assert (raised.kind, raised.notice) == ("recipient_refused", notice().id)
    assert f"hat {OTHER} nicht erreicht" in raised.message.german
    assert refusal_alerts(notice(), done, done, NOW) == refusal_alerts(raised, FRESH, done, NOW) == []
    assert (
        len({refusal_alerts(alert().model_copy(update={"id": id}), FRESH, done, NOW)[0].id for id in "ab"})
        == 1
    )


async def test_a_correction_overtakes_its_notice_at_no_address_and_waits_for_no_other(receiver):
    receiver.deferred.add(OTHER)
    first = await tried(restarted(receiver, OTHER, LIVE), FRESH)
    assert states(first) == ("failed", {OTHER: "failed", LIVE: "delivered"})
    channel = restarted(receiver, OTHER, LIVE.upper())
    assert owed(channel, first) == [OTHER]

    channel = restarted(receiver, OTHER, LIVE)
    correction = await tried(channel, FRESH, first)
    assert states(correction) == ("pending", {OTHER: "pending", LIVE: "delivered"})
    receiver.deferred.clear()
    assert owed(channel, correction, first) is None
    first = await tried(channel, first)
    assert (await tried(channel, correction, first)).state == first.state == "delivered"
    assert [mail.recipients for mail in receiver.received] == [[LIVE], [LIVE], [OTHER], [OTHER]]


async def test_a_letter_that_nobody_took_waits_for_a_better_address(receiver):
    channel, receiver.verdict = restarted(receiver, OTHER), "554 no"
    refused = await tried(channel, FRESH)
    assert states(refused) == ("failed", {OTHER: "refused"})
    assert owed(channel, refused) is None
    assert owed(channel, FRESH, refused) == [OTHER]
    receiver.verdict = "250 OK"
    done = await tried(addressed(channel, {"mail-bafin": [LIVE]}), refused)
    assert states(done) == ("delivered", {OTHER: "refused", LIVE: "delivered"})


async def test_striking_off_a_failing_address_completes_the_delivery(receiver):
    receiver.deferred.add(OTHER)
    failed = await tried(restarted(receiver, OTHER, LIVE), FRESH)
    assert states(await tried(restarted(receiver, LIVE), failed)) == ("delivered", {LIVE: "delivered"})
    assert len(receiver.received) == 1


@pytest.mark.filterwarnings("ignore:Requiring AUTH while not requiring TLS")
async def test_a_missing_login_is_not_held_against_an_address():
    with smtp_receiver(login=("nord", "geheim")) as receiver:
        failed = await tried(restarted(receiver, LIVE), FRESH)
    assert states(failed) == ("failed", {LIVE: "failed"})
    assert "530" in failed.error


async def test_the_answer_to_a_mail_is_awaited_beyond_the_other_channels_limit(receiver, monkeypatch):
    monkeypatch.setattr(outbox, "TIME_LIMIT", dt.timedelta(microseconds=1))
    receiver.answering = False
    sending = asyncio.create_task(tried(restarted(receiver, LIVE), FRESH))
    assert not (await asyncio.wait([sending], timeout=0.2))[0]
    receiver.answering = True
    assert ((await sending).state, len(receiver.received)) == ("delivered", 1)
