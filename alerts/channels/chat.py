"""Internal alerts for Microsoft Teams and Slack, as plain text: no name becomes a link or a mention."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

from alerts.basics.messages import InternalAlert, Message
from alerts.basics.plain_text import clipped, one_line
from alerts.channels import DeliveryError
from alerts.channels.http import Endpoint
from core.basics.language import Phrase

LONGEST_TITLE = 150  # Slack's limit for a header
LONGEST_TEXT = 3000  # Slack's limit for a section; two of them stay below Teams' 28 KB for a message


class ChatChannel:
    def __init__(
        self, name: str, endpoint: Endpoint, write: Callable[[InternalAlert], dict[str, Any]]
    ) -> None:
        self.name = name
        self._endpoint = endpoint
        self._write = write

    def accepts(self, message: Message) -> bool:
        return isinstance(message, InternalAlert)

    async def send(self, message: Message, payload: dict[str, Any]) -> None:
        if not isinstance(message, InternalAlert):
            raise DeliveryError(f"{self.name} does not carry a message of kind {message.kind}")
        await self._endpoint.post_json(json.dumps(self._write(message), ensure_ascii=False).encode())


def teams_channel(url: str, ca_file: Path | None = None) -> ChatChannel:
    return ChatChannel("teams", Endpoint(url, Phrase.of("Teams"), ca_file), _adaptive_card)


def slack_channel(url: str, ca_file: Path | None = None) -> ChatChannel:
    return ChatChannel("slack", Endpoint(url, Phrase.of("Slack"), ca_file), _blocks)


def _title(alert: InternalAlert) -> str:
    return f"solvwatch: Interne Warnung vom {alert.date:%d.%m.%Y} für {one_line(alert.entity)}"


def _paragraphs(alert: InternalAlert) -> list[str]:
    return [
        one_line(alert.message.german),
        one_line(alert.message.english),
        f"Keine Anzeige an die Aufsicht. Not a notice to the authorities. ({alert.id})",
    ]


def _adaptive_card(alert: InternalAlert) -> dict[str, Any]:
    """For the Workflows trigger "When a Teams webhook request is received"."""

    def block(text: str, **style: str) -> dict[str, Any]:
        # A TextBlock would read Markdown; a TextRun does not. Both expand {{DATE(…)}}.
        return {
            "type": "RichTextBlock",
            "inlines": [{"type": "TextRun", "text": text.replace("{{", "{ {"), **style}],
        }

    card = {
        "$schema": "http://adaptivecards.io/schemas/adaptive-card.json",
        "type": "AdaptiveCard",
        "version": "1.2",
        "body": [
            block(clipped(_title(alert), LONGEST_TITLE), weight="bolder"),
            *(block(clipped(text, LONGEST_TEXT)) for text in _paragraphs(alert)),
        ],
    }
    attachment = {
        "contentType": "application/vnd.microsoft.card.adaptive",
        "contentUrl": None,
        "content": card,
    }
    return {"type": "message", "attachments": [attachment]}


def _blocks(alert: InternalAlert) -> dict[str, Any]:
    """For an incoming webhook. `text` is what a notification shows."""

    def block(kind: str, text: str, length: int) -> dict[str, Any]:
        return {"type": kind, "text": {"type": "plain_text", "text": _escaped(text, length), "emoji": False}}

    return {
        "text": _escaped(_title(alert), LONGEST_TITLE),
        "mrkdwn": False,
        "unfurl_links": False,
        "blocks": [
            block("header", _title(alert), LONGEST_TITLE),
            *(block("section", text, LONGEST_TEXT) for text in _paragraphs(alert)),
        ],
    }


def _escaped(text: str, length: int) -> str:
    """Slack's three control characters as entities, none of them cut in half."""
    escaped = text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    if len(escaped) <= length:
        return escaped
    kept = escaped[: length - 1]
    return (kept.rpartition("&")[0] if kept.rfind("&") > kept.rfind(";") else kept) + "…"
