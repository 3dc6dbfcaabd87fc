"""The HTTP API as the commands call it."""

import json
from copy import copy
from typing import Any, Self
from urllib.parse import urlsplit

import httpx

from alerts.channels.hosts import is_loopback
from core.basics.errors import Refused
from core.basics.language import Phrase, language
from solvwatch.basics.entities import choose_entity, entity_path
from solvwatch.basics.errors import Failed
from solvwatch.settings import is_http_url

# The service answers a POST only once it has applied the events or sealed the day.
_TIMEOUT = httpx.Timeout(300, connect=5)


class OutOfReach(Refused):
    """There is no such thing, or the token does not reach that far."""


class Client:
    def __init__(self, url: str, token: str | None = None) -> None:
        if not is_http_url(url):
            raise Refused(Phrase("the service's address must be a URL such as http://127.0.0.1:8080"))
        self._url = url.rstrip("/")
        parts = urlsplit(url)
        self._place = f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}"
        self._http = httpx.Client(
            headers={"Accept-Language": language()} | ({"Authorization": f"Bearer {token}"} if token else {}),
            timeout=_TIMEOUT,
            trust_env=not is_loopback(parts.hostname or ""),  # a company's proxy cannot reach our loopback
            limits=httpx.Limits(max_keepalive_connections=0),  # leaves nothing to close
        )

    def entity(self, wanted: str | None) -> str:
        return choose_entity(wanted, self.get("/v1/entities"), Phrase("the monitor"))

    def about(self, wanted: str | None) -> Self:
        """A client whose paths go on from that entity's."""
        narrowed = copy(self)
        narrowed._url += entity_path(self.entity(wanted))
        return narrowed

    def get(self, path: str) -> Any:
        return self._answer(self._call("GET", path, None))

    def download(self, path: str) -> bytes:
        response = self._call("GET", path, None)
        if not response.is_success:
            self._answer(response)
        return response.content

    def post(self, path: str, body: bytes = b"") -> Any:
        return self._answer(self._call("POST", path, body))

    def post_json(self, path: str, content: object) -> Any:
        headers = {"Content-Type": "application/json"}
        return self._answer(self._call("POST", path, json.dumps(content).encode(), headers))

    def _call(
        self, method: str, path: str, body: bytes | None, headers: dict[str, str] | None = None
    ) -> httpx.Response:
        try:
            return self._http.request(method, self._url + path, content=body, headers=headers)
        except (httpx.ConnectError, httpx.ConnectTimeout) as error:
            raise Failed(
                Phrase(
                    "no monitor answers at {place} ({error}); start one with `solvwatch serve`, or "
                    "give its address with --url",
                    place=self._place,
                    error=error,
                )
            ) from error
        except (httpx.HTTPError, httpx.InvalidURL) as error:
            raise Failed(
                Phrase("the request to {place} failed: {error!r}", place=self._place, error=error)
            ) from error

    def _answer(self, response: httpx.Response) -> Any:
        try:
            answer = response.json()
            if response.is_success:
                return answer
            message = answer["error"]
        except (ValueError, LookupError, TypeError):
            raise Failed(
                Phrase(
                    "the answer from {place} (HTTP {status_code}) is not a solvwatch monitor's",
                    place=self._place,
                    status_code=response.status_code,
                )
            ) from None
        if response.status_code == httpx.codes.UNAUTHORIZED:
            raise Refused(Phrase("the monitor needs a valid token: set SOLVWATCH_API_TOKEN to yours"))
        if response.status_code in (httpx.codes.FORBIDDEN, httpx.codes.NOT_FOUND):
            raise OutOfReach(message)
        raise Refused(message) if response.is_client_error else Failed(message)
