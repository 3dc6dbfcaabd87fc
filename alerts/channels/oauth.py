"""Access tokens for the mail server, by the client-credentials grant (RFC 6749, section 4.4)."""

import re
import time
from pathlib import Path
from urllib.parse import urlencode, urlsplit

from pydantic import BaseModel, ConfigDict, Field, SecretStr, ValidationError, field_validator

from alerts.channels import DeliveryError
from alerts.channels.hosts import is_loopback
from alerts.channels.http import Endpoint
from core.basics.language import Phrase

_RENEW_SECONDS_EARLY = 60
# RFC 6749, section 5.2, and the numbers of Microsoft Entra. The rest of an answer may echo the secret.
_KNOWN_ERROR = re.compile(
    r"invalid_(?:request|client|grant|scope)|unauthorized_client|unsupported_grant_type|AADSTS[0-9]{4,8}"
)


class OAuthClient(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", hide_input_in_errors=True)

    token_url: str
    client_id: str = Field(min_length=1)
    client_secret: SecretStr
    scope: str | None = None
    ca_file: Path | None = None

    @field_validator("token_url")
    @classmethod
    def _is_encrypted(cls, url: str) -> str:
        parts = urlsplit(url)
        if parts.scheme != "https" and not (parts.scheme == "http" and is_loopback(parts.hostname or "")):
            raise ValueError("the client secret needs a URL that begins with https://")
        return url


class _Grant(BaseModel):
    access_token: str = Field(pattern=r"^[!-~]+$", repr=False)
    expires_in: float = 300


class Tokens:
    def __init__(self, client: OAuthClient) -> None:
        self._client = client
        self._endpoint = Endpoint(client.token_url, Phrase("the token service"), client.ca_file)
        self._token = ""
        self._good_until = 0.0

    async def current(self) -> str:
        if not self._token or time.monotonic() >= self._good_until:
            grant = await self._fetch()
            self._token = grant.access_token
            self._good_until = time.monotonic() + grant.expires_in - _RENEW_SECONDS_EARLY
        return self._token

    def forget(self) -> None:
        self._token = ""

    async def _fetch(self) -> _Grant:
        client = self._client
        form = {
            "grant_type": "client_credentials",
            "client_id": client.client_id,
            "client_secret": client.client_secret.get_secret_value(),
        } | ({"scope": client.scope} if client.scope else {})
        headers = {"Content-Type": "application/x-www-form-urlencoded", "Accept": "application/json"}
        async with self._endpoint.answer_to(urlencode(form).encode(), headers) as answer:
            body = await answer.aread()
        if not answer.is_success:
            raise self._endpoint.failure(answer, ", ".join(dict.fromkeys(_KNOWN_ERROR.findall(answer.text))))
        try:
            return _Grant.model_validate_json(body)
        except ValidationError:
            raise DeliveryError(Phrase("the token service's answer holds no access token")) from None
