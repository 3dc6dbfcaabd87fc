import json
from urllib.parse import parse_qs

import aiosmtplib
import pytest

from alerts.channels import DeliveryError
from alerts.channels.mail import SmtpServer, mail_channels
from alerts.channels.oauth import OAuthClient
from alerts.letters import Authority, letter_pdf, letter_text
from core.engine.result import Institution
from tests.alerts.closes import alert, notice
from tests.support.receivers import server_certificate, smtp_receiver, webhook_receiver

BAFIN, BUNDESBANK, BOARD = "a@bafin.test", "b@bundesbank.test", "board@nord.test"
SENDER = "monitor@nord.test"


def channels(receiver, bafin=(BAFIN,), security="none", **settings):
    server = SmtpServer(host=receiver.host, port=receiver.port, sender=SENDER, security=security, **settings)
    return mail_channels(server, bafin, [BUNDESBANK], [BOARD])


async def broadcast(receiver, message):
    for channel in channels(receiver):
        if channel.accepts(message):
            await channel.send(message, {})


@pytest.fixture
def receiver():
    with smtp_receiver() as running:
        yield running


@pytest.fixture
def certificate(tmp_path):
    return server_certificate(tmp_path)


async def test_each_authority_gets_its_own_letter(receiver):
    await broadcast(receiver, notice())
    assert [mail.recipients for mail in receiver.received] == [[BAFIN], [BUNDESBANK]]
    for mail, authority in zip(receiver.received, Authority, strict=True):
        assert mail.message["Subject"].startswith("Anzeige nach § 6 WuSolvV")
        assert mail.text == letter_text(notice(), authority)
        assert mail.attachments == {f"{notice().id}-{authority}.pdf": letter_pdf(notice(), authority)}


async def test_an_internal_alert_never_reaches_an_authority(receiver):
    await broadcast(receiver, alert())
    with pytest.raises(DeliveryError, match="does not carry"):
        await channels(receiver)[0].send(alert(), {})
    assert [mail.recipients for mail in receiver.received] == [[BOARD]]


def test_an_audience_without_recipients_has_no_channel(receiver):
    assert [channel.name for channel in channels(receiver, bafin=[])] == ["mail-bundesbank", "mail-internal"]


async def test_a_repeated_mail_keeps_its_message_id(receiver):
    await broadcast(receiver, notice())
    await broadcast(receiver, notice())
    ids = [mail.message["Message-ID"] for mail in receiver.received]
    assert ids[0] == ids[2] != ids[1] == ids[3]


async def test_a_refused_recipient_is_a_failure_and_only_that_one_is_tried_again(receiver):
    channel = channels(receiver, bafin=[BAFIN, BOARD])[0]
    receiver.refused.add(BAFIN)
    for _ in range(2):
        with pytest.raises(DeliveryError, match=f"refused {BAFIN} .550"):
            await channel.send(notice(), {})
    receiver.refused.clear()
    await channel.send(notice(), {})
    assert [mail.recipients for mail in receiver.received] == [[BOARD], [BAFIN]]


async def test_a_mail_that_the_server_turns_down_is_a_failure(receiver):
    receiver.failing = True
    with pytest.raises(aiosmtplib.SMTPDataError):
        await broadcast(receiver, notice())


@pytest.mark.parametrize("name", ["Bau\r\nX-Added: 1", "=?utf-8?q?Bau=0D=0AX-Added:_1?="])
async def test_a_name_cannot_add_a_header(receiver, name):
    await broadcast(receiver, notice(institution=Institution(name=name)))
    await broadcast(receiver, alert(entity=name))
    assert [mail.message["X-Added"] for mail in receiver.received] == [None] * 3


@pytest.mark.filterwarnings("ignore:Requiring AUTH while not requiring TLS", "ignore:Session.login_data")
@pytest.mark.parametrize("security", ["starttls", "tls"])
async def test_mail_goes_only_to_a_server_with_a_trusted_certificate(certificate, security):
    context, ca_file = certificate
    settings = {"security": security, "username": "nord", "password": "geheim"}
    with smtp_receiver(security, context, login=("nord", "geheim")) as receiver:
        with pytest.raises(OSError, match="CERTIFICATE_VERIFY_FAILED"):
            await channels(receiver, **settings)[0].send(notice(), {})
        await channels(receiver, **settings, ca_file=ca_file)[0].send(notice(), {})
    assert len(receiver.received) == 1


async def test_starttls_does_not_fall_back_to_plain_text(receiver):
    with pytest.raises(aiosmtplib.SMTPException, match="STARTTLS"):
        await channels(receiver, security="starttls")[0].send(notice(), {})
    assert receiver.received == []


def test_a_password_is_not_sent_over_the_network_in_the_clear():
    with pytest.raises(ValueError, match="needs security") as refusal:
        SmtpServer(host="mail.test", sender=SENDER, username="nord", password="geheim", security="none")
    assert "geheim" not in str(refusal.value)


@pytest.mark.parametrize("address", ["", "board", "board@", "a@x.test, b@x.test", "a@x.test\r\nX: 1"])
def test_a_malformed_address_is_refused_at_once(receiver, address):
    with pytest.raises(ValueError, match="not a mail address"):
        channels(receiver, bafin=[address])


async def test_a_domain_with_an_umlaut_travels_in_its_idna_form(receiver):
    server = SmtpServer(host=receiver.host, port=receiver.port, sender="a@bücher.test", security="none")
    await mail_channels(server, ["b@München.test", "c@faß.test", BAFIN], [], [])[0].send(notice(), {})
    [mail] = receiver.received
    assert mail.recipients == ["b@xn--mnchen-3ya.test", "c@xn--fa-hia.test", BAFIN]
    assert mail.sender == mail.message["From"] == "a@xn--bcher-kva.test"
    assert mail.message["Message-ID"].endswith("@xn--bcher-kva.test>")


@pytest.mark.filterwarnings("ignore:Session.login_data")
async def test_an_oauth_token_is_kept_until_it_is_refused_or_runs_out(certificate):
    context, ca_file = certificate
    with smtp_receiver("starttls", context, login=("", "")) as receiver, webhook_receiver(context) as issuer:

        def issue(token, seconds):
            receiver.bearer = (SENDER, token)
            grant = {"token_type": "Bearer", "expires_in": seconds, "access_token": token}
            issuer.answer = json.dumps(grant).encode()

        client = OAuthClient(
            token_url=issuer.url, client_id="app", client_secret="ge&heim~", scope="mail", ca_file=ca_file
        )
        channel = channels(receiver, security="starttls", ca_file=ca_file, oauth=client)[0]
        issue("first", 3599)
        for _ in range(2):
            await channel.send(notice(), {})
        [request] = issuer.attempts
        assert parse_qs(request.body.decode()) == {
            "grant_type": ["client_credentials"],
            "client_id": ["app"],
            "client_secret": ["ge&heim~"],
            "scope": ["mail"],
        }

        issue("second", "1")
        with pytest.raises(DeliveryError, match="refused the OAuth 2 login: 535"):
            await channel.send(notice(), {})
        await channel.send(notice(), {})

        issuer.status = 401
        issuer.answer = b'{"error": "invalid_client", "error_description": "AADSTS7000222: ge&heim~ expired"}'
        with pytest.raises(DeliveryError) as refusal:
            await channel.send(notice(), {})
    assert str(refusal.value) == "the token service answered HTTP 401 (invalid_client, AADSTS7000222)"
    assert len(receiver.received) == 3


def test_a_client_secret_is_not_sent_over_the_network_in_the_clear():
    with pytest.raises(ValueError, match="begins with https"):
        OAuthClient(token_url="http://login.test/token", client_id="app", client_secret="geheim")
