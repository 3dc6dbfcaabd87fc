import hashlib
import hmac
import logging
import sys
import time

import pytest

from alerts.basics.messages import published
from alerts.channels import DeliveryError
from alerts.channels.webhook import WebhookChannel
from tests.alerts.closes import alert, notice
from tests.support.receivers import server_certificate, webhook_receiver


async def test_notices_and_alerts_arrive_told_apart_by_kind():
    with webhook_receiver() as receiver:
        channel = WebhookChannel(receiver.url, None)
        for message in (notice(), alert()):
            await channel.send(message, published(message, []))
    assert [payload["kind"] for payload in receiver.payloads] == ["breach", "totals_mismatch"]
    assert receiver.received[0].headers["X-Solvwatch-Id"] == notice().id
    assert "X-Solvwatch-Signature" not in receiver.received[0].headers


async def test_a_secret_signs_the_bytes_of_the_body():
    with webhook_receiver() as receiver:
        await WebhookChannel(receiver.url, "geheim").send(notice(), published(notice(), []))
    [post] = receiver.received
    expected = hmac.new(b"geheim", post.body, hashlib.sha256).hexdigest()
    assert post.headers["X-Solvwatch-Signature"] == f"sha256={expected}"
    fields = dict(part.split("=") for part in post.headers["X-Solvwatch-Timed-Signature"].split(","))
    signed = f"{fields['t']}.".encode() + post.body
    assert fields["sha256"] == hmac.new(b"geheim", signed, hashlib.sha256).hexdigest()
    assert abs(time.time() - int(fields["t"])) < 300


async def test_a_certificate_is_verified_against_the_ca_file_or_the_systems_authorities(
    tmp_path, monkeypatch
):
    context, ca_file = server_certificate(tmp_path)
    with webhook_receiver(context) as receiver:
        with pytest.raises(DeliveryError, match=r"(?i)certificate"):
            await WebhookChannel(receiver.url).send(notice(), {})
        await WebhookChannel(receiver.url, ca_file=ca_file).send(notice(), {})
        assert len(receiver.received) == 1
        if sys.platform == "linux":  # where the system's authorities are OpenSSL's
            monkeypatch.setenv("SSL_CERT_FILE", str(ca_file))
            await WebhookChannel(receiver.url).send(notice(), {})


@pytest.mark.parametrize("status", [307, 404, 500])
async def test_anything_but_success_is_a_failure_and_no_redirect_is_followed(status):
    with webhook_receiver() as receiver, pytest.raises(DeliveryError, match=f"HTTP {status}"):
        receiver.status = status
        await WebhookChannel(receiver.url, None).send(notice(), {})
    assert len(receiver.attempts) == 1


async def test_credentials_in_the_url_are_used_but_reach_no_error_or_log(caplog):
    caplog.set_level(logging.DEBUG)
    with webhook_receiver() as receiver, pytest.raises(DeliveryError) as refused:
        receiver.status = 500
        channel = WebhookChannel(receiver.url.replace("//", "//user:geheim@") + "?token=geheim", None)
        await channel.send(notice(), {})
    with pytest.raises(DeliveryError, match="ConnectError") as unreachable:
        await channel.send(notice(), {})
    assert receiver.attempts[0].headers["Authorization"].startswith("Basic ")
    assert "geheim" not in f"{refused.value} {unreachable.value} {caplog.text}"


@pytest.mark.parametrize("url", ["", "geheim", "ftp://geheim", "http://", "http://host:geheim"])
def test_a_malformed_url_is_refused_at_once_without_being_quoted(url):
    with pytest.raises(ValueError, match="must start with http") as refusal:
        WebhookChannel(url, None)
    assert "geheim" not in str(refusal.value)
