"""HTTP for the channels. Any part of a URL may be a credential, so no error or log line quotes it."""

import datetime as dt
import logging
import ssl
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager
from email.utils import parsedate_to_datetime
from pathlib import Path

import httpx
import truststore

from alerts.channels import AskedToWait, DeliveryError
from alerts.channels.hosts import is_loopback
from core.basics.language import Phrase

TIMEOUT_SECONDS = 10
LONGEST_WAIT = dt.timedelta(hours=1)  # a slip in a receiver's header must not park a notice for days


class Endpoint:
    """`title` is what errors call it."""

    def __init__(self, url: str, title: Phrase, ca_file: Path | None = None) -> None:
        self._url = _checked(url, title)
        self._title = title
        self._tls = trusting(ca_file)
        logging.getLogger("httpx").setLevel(logging.WARNING)  # at INFO it logs each URL in full

    async def post_json(self, body: bytes, headers: Mapping[str, str] | None = None) -> None:
        async with self.answer_to(body, {"Content-Type": "application/json", **(headers or {})}) as answer:
            if not answer.is_success:
                raise self.failure(answer)

    @asynccontextmanager
    async def answer_to(self, body: bytes, headers: Mapping[str, str]) -> AsyncIterator[httpx.Response]:
        client = httpx.AsyncClient(
            timeout=TIMEOUT_SECONDS,
            follow_redirects=False,
            verify=self._tls,
            trust_env=not is_loopback(self._url.host),  # a proxy cannot reach this machine's loopback
        )
        try:
            async with client, client.stream("POST", self._url, content=body, headers=headers) as answer:
                yield answer
        except httpx.HTTPError as error:
            raise DeliveryError(
                Phrase("{receiver} did not answer: {error}", receiver=self._title, error=_cause(error))
            ) from None

    def failure(self, answer: httpx.Response, detail: str = "") -> DeliveryError:
        text = Phrase("{receiver} answered HTTP {status}", receiver=self._title, status=answer.status_code)
        if detail:
            text += f" ({detail})"
        pause = _retry_after(answer.headers)
        return AskedToWait(text, pause) if pause else DeliveryError(text)


def trusting(ca_file: Path | None) -> ssl.SSLContext:
    """The authorities in the file, or else those of the operating system."""
    if ca_file:
        return ssl.create_default_context(cafile=ca_file)
    return truststore.SSLContext(ssl.PROTOCOL_TLS_CLIENT)


def _retry_after(headers: httpx.Headers) -> dt.timedelta | None:
    """Seconds or a date (RFC 9110, section 10.2.3). A date is read against the receiver's own clock."""
    value = headers.get("Retry-After", "").strip()
    if value.isascii() and value.isdigit():
        seconds = float(value)
    elif until := _date(value):
        seconds = (until - (_date(headers.get("Date", "")) or dt.datetime.now(dt.UTC))).total_seconds()
    else:
        return None
    return dt.timedelta(seconds=min(seconds, LONGEST_WAIT.total_seconds())) if seconds > 0 else None


def _date(text: str) -> dt.datetime | None:
    try:
        moment = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return None
    return moment if moment.tzinfo else moment.replace(tzinfo=dt.UTC)


def _checked(url: str, title: str) -> httpx.URL:
    refusal = ValueError(f"{title} URL must start with http:// or https:// and name a host")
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
