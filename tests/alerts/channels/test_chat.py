import pytest

from alerts.channels import DeliveryError
from alerts.channels.chat import slack_channel, teams_channel
from core.basics.language import Phrase
from tests.alerts.closes import alert, notice
from tests.support.receivers import webhook_receiver

NAME = "Bau & Spar <!channel> [hier](https://x.test) *eG*"


def saying(text):
    return alert(entity=NAME).model_copy(update={"message": Phrase.of(text)})


@pytest.fixture
def receiver():
    with webhook_receiver() as running:
        yield running


async def test_teams_gets_one_adaptive_card_of_plain_runs_within_28_kb(receiver):
    receiver.status = 202
    await teams_channel(receiver.url).send(saying("€" * 20_000), {})
    [post] = receiver.received
    [attachment] = post.json["attachments"]
    assert (post.json["type"], attachment["contentType"]) == (
        "message",
        "application/vnd.microsoft.card.adaptive",
    )
    card = attachment["content"]
    assert (card["type"], card["version"]) == ("AdaptiveCard", "1.2")
    assert {(each["type"], each["inlines"][0]["type"]) for each in card["body"]} == {
        ("RichTextBlock", "TextRun")
    }
    assert card["body"][0]["inlines"][0]["text"].endswith(NAME)
    assert len(post.body) < 28_000


async def test_slack_gets_escaped_plain_text_within_its_limits(receiver):
    await slack_channel(receiver.url).send(saying("<" * 5000), {})
    [payload] = receiver.payloads
    header, german, *_ = (block["text"] for block in payload["blocks"])
    assert {block["text"]["type"] for block in payload["blocks"]} == {"plain_text"}
    assert "Bau &amp; Spar &lt;!channel&gt;" in header["text"] == payload["text"]
    assert german["text"] == "&lt;" * 749 + "…"
    assert payload["mrkdwn"] is False


@pytest.mark.parametrize("channel_to", [teams_channel, slack_channel])
async def test_a_chat_carries_no_notice_and_quotes_no_url(receiver, channel_to):
    channel, receiver.status = channel_to(f"{receiver.url}?sig=geheim"), 404
    assert (channel.accepts(notice()), channel.accepts(alert())) == (False, True)
    with pytest.raises(DeliveryError, match=r"^(Teams|Slack) answered HTTP 404$"):
        await channel.send(alert(), {})
