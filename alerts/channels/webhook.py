"""Every notice and internal alert as an HTTP POST of JSON."""

import hmac
import json
import logging
from typing import Any

import httpx

from alerts.channels import DeliveryError
from alerts.channels.hosts import is_loopback
from alerts.messages import Message
from core.language import Phrase

SIGNATURE_HEADER = "X-Solvwatch-Signature"
ID_HEADER = "X-Solvwatch-Id"
TIMEOUT_SECONDS = 10


class WebhookChannel:
    """Any part of the URL may be a credential, so no error or log line quotes it."""

    name = "webhook"

    def __init__(self, url: str, secret: str | None = None) -> None:
        self._url = _checked(url)
        self._secret = secret
        self._tls = httpx.create_ssl_context()
        logging.getLogger("httpx").setLevel(logging.WARNING)  # at INFO it logs each URL in full

    def accepts(self, message: Message) -> bool:
        return True

    async def send(self, message: Message, payload: dict[str, Any]) -> None:
        body = json.dumps(payload, separators=(",", ":")).encode()
        headers = {"Content-Type": "application/json", ID_HEADER: message.id}
        if self._secret:
            headers[SIGNATURE_HEADER] = f"sha256={hmac.digest(self._secret.encode(), body, 'sha256').hex()}"
        try:
            status = await self._post(body, headers)
        except httpx.HTTPError as error:
            raise DeliveryError(Phrase("the webhook did not answer: {error}", error=_cause(error))) from None
        if not httpx.codes.is_success(status):
            raise DeliveryError(Phrase("the webhook answered HTTP {status}", status=status))

    async def _post(self, body: bytes, headers: dict[str, str]) -> int:
        client = httpx.AsyncClient(
            timeout=TIMEOUT_SECONDS,
            follow_redirects=False,
            verify=self._tls,
            trust_env=not is_loopback(self._url.host),  # a proxy cannot reach this machine's loopback
        )
        async with client, client.stream("POST", self._url, content=body, headers=headers) as response:
            return response.status_code


def _checked(url: str) -> httpx.URL:
    refusal = ValueError("the webhook URL must start with http:// or https:// and name a host")
    try:
        parsed = httpx.URL(url)
    except httpx.InvalidURL:
        raise refusal from None
    if parsed.scheme not in {"http", "https"} or not parsed.host:
        raise refusal
    return parsed


def _cause(error: httpx.HTTPError) -> str:
    """Only the text of a failed connection is safe: others may quote an answer that echoes the request."""
    name = type(error).__name__
    return f"{name}: {error}" if isinstance(error, httpx.ConnectError) else name
