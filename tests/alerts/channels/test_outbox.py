import asyncio
import datetime as dt

import pytest

from alerts.basics.deliveries import Delivery
from alerts.channels.folder import FolderChannel
from alerts.channels.mail import SmtpServer, mail_channels
from alerts.channels.outbox import attempt, pending
from alerts.channels.webhook import WebhookChannel
from tests.alerts.closes import NOW, alert, notice
from tests.support.receivers import webhook_receiver

FRESH = Delivery(channel="webhook")


@pytest.fixture
def receiver():
    with webhook_receiver() as running:
        yield running


def test_a_message_is_pending_on_the_channels_of_its_audience(tmp_path):
    server = SmtpServer(host="127.0.0.1", sender="monitor@nord.test")
    channels = [FolderChannel(tmp_path), *mail_channels(server, ["a@bafin.test"], [], ["b@nord.test"])]
    assert [each.channel for each in pending(channels, notice())] == ["folder", "mail-bafin"]
    assert [each.channel for each in pending(channels, alert())] == ["folder", "mail-internal"]
    assert all(each.is_due(NOW) for each in pending(channels, notice()))


async def test_a_failure_is_shown_until_a_retry_succeeds(receiver):
    channel = WebhookChannel(receiver.url, None)
    receiver.status = 503
    failed = await attempt(channel, notice(), FRESH, [FRESH], NOW)
    assert (failed.state, failed.error) == ("failed", "the webhook answered HTTP 503")
    assert not failed.is_due(NOW)
    later = failed.next_attempt_at
    assert failed.is_due(later)

    receiver.status = 204
    done = await attempt(channel, notice(), failed, [failed], later)
    assert (done.state, done.attempts, done.delivered_at, done.error) == ("delivered", 2, later, None)
    assert not done.is_due(later)
    assert [payload["id"] for payload in receiver.payloads] == [notice().id]


@pytest.mark.parametrize(("before", "seconds"), [(0, 1), (1, 2), (8, 256), (9, 300), (100_000, 300)])
async def test_the_pause_doubles_up_to_five_minutes_and_retries_never_end(tmp_path, before, seconds):
    (tmp_path / "taken").touch()
    delivery = Delivery(channel="folder", attempts=before)
    failed = await attempt(FolderChannel(tmp_path / "taken"), notice(), delivery, [delivery], NOW)
    assert failed.next_attempt_at == NOW + dt.timedelta(seconds=seconds)
    assert failed.error.startswith("FileExistsError")


async def test_a_silent_receiver_runs_into_the_time_limit(receiver):
    receiver.stalled = True
    limit = dt.timedelta(seconds=0.2)
    failed = await attempt(WebhookChannel(receiver.url, None), notice(), FRESH, [FRESH], NOW, limit)
    assert failed.error == "no answer within the time limit"


async def test_cancellation_is_not_swallowed(receiver):
    receiver.stalled = True
    with pytest.raises(TimeoutError):
        await asyncio.wait_for(attempt(WebhookChannel(receiver.url, None), notice(), FRESH, [], NOW), 0.2)


async def test_retry_after_sets_the_pause_up_to_an_hour(receiver):
    channel, receiver.status = WebhookChannel(receiver.url), 429
    pauses = {
        "120": 120,
        "9" * 400: 3600,
        "Fri, 31 Dec 2999 23:59:59 GMT": 3600,
        "Fri, 31 Dec 1999 23:59:59 GMT": 1,
        "-5": 1,
        "soon": 1,
    }
    for header, seconds in pauses.items():
        receiver.headers = {"Retry-After": header}
        failed = await attempt(channel, notice(), FRESH, [FRESH], NOW)
        assert failed.next_attempt_at == NOW + dt.timedelta(seconds=seconds), header
