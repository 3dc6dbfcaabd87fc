"""Every notice and internal alert as an HTTP POST of JSON."""

import hmac
import json
import time
from pathlib import Path
from typing import Any

from alerts.basics.messages import Message
from alerts.channels import http
from core.basics.language import Phrase

SIGNATURE_HEADER = "X-Solvwatch-Signature"
TIMED_SIGNATURE_HEADER = "X-Solvwatch-Timed-Signature"
ID_HEADER = "X-Solvwatch-Id"
TIMEOUT_SECONDS = http.TIMEOUT_SECONDS


class WebhookChannel:
    name = "webhook"

    def __init__(self, url: str, secret: str | None = None, ca_file: Path | None = None) -> None:
        self._endpoint = http.Endpoint(url, Phrase("the webhook"), ca_file)
        self._secret = secret

    def accepts(self, message: Message) -> bool:
        return True

    async def send(self, message: Message, payload: dict[str, Any]) -> None:
        body = json.dumps(payload, separators=(",", ":")).encode()
        headers = {ID_HEADER: message.id}
        if self._secret:
            sent = int(time.time())  # the receiver compares it with its wall clock
            headers[SIGNATURE_HEADER] = f"sha256={_signed(self._secret, body)}"
            headers[TIMED_SIGNATURE_HEADER] = f"t={sent},sha256={_signed(self._secret, b'%d.' % sent + body)}"
        await self._endpoint.post_json(body, headers)


def _signed(secret: str, content: bytes) -> str:
    return hmac.digest(secret.encode(), content, "sha256").hex()
