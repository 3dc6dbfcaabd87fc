"""One mail handed to the institution's SMTP server."""

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from email.message import EmailMessage
from pathlib import Path
from typing import Literal, Self

import aiosmtplib
from pydantic import BaseModel, ConfigDict, Field, SecretStr, field_validator, model_validator

from alerts.channels import DeliveryError, Refusal
from alerts.channels.addresses import ascii_address, ascii_host, checked_address
from alerts.channels.hosts import is_loopback
from alerts.channels.http import TIMEOUT_SECONDS as HTTP_SECONDS
from alerts.channels.http import trusting
from alerts.channels.oauth import OAuthClient, Tokens
from core.basics.language import Phrase

# RFC 5321, section 4.5.3.2. Giving up sooner on the answer to the data sends a second copy.
COMMAND_SECONDS = 5 * 60
DATA_SECONDS = 10 * 60
_QUIT_SECONDS = 2
_LOGIN_NEEDED = 530  # RFC 4954, section 6: our fault, not the address's


class SmtpServer(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", hide_input_in_errors=True)

    host: str = Field(min_length=1)
    port: int = Field(default=587, gt=0, lt=65536)
    sender: str
    username: str | None = None
    password: SecretStr | None = None
    security: Literal["none", "starttls", "tls"] = "starttls"
    ca_file: Path | None = None
    oauth: OAuthClient | None = None
    """Logs in as `username`, or else as the sender."""

    @field_validator("sender")
    @classmethod
    def _is_an_address(cls, sender: str) -> str:
        return checked_address(sender)

    @field_validator("host")
    @classmethod
    def _in_ascii(cls, host: str) -> str:
        return ascii_host(host)

    @model_validator(mode="after")
    def _has_a_safe_login(self) -> Self:
        if self.oauth and self.password is not None:
            raise ValueError("an SMTP login takes a password or OAuth 2, not both")
        if not self.oauth and (self.username is None) != (self.password is None):
            raise ValueError("an SMTP login needs both a username and a password")
        if (self.password or self.oauth) and self.security == "none" and not is_loopback(self.host):
            raise ValueError("an SMTP password or token needs security starttls or tls")
        return self


class Submitter:
    def __init__(self, server: SmtpServer) -> None:
        self._server = server
        self._tls = trusting(server.ca_file)
        self._tokens = Tokens(server.oauth) if server.oauth else None

    async def submit(self, mail: EmailMessage, recipients: Sequence[str]) -> dict[str, Refusal]:
        """A fault of the connection, the login or the sender says nothing of an address, and is raised."""
        server = self._server
        session = aiosmtplib.SMTP(
            hostname=server.host,
            port=server.port,
            use_tls=server.security == "tls",
            start_tls=server.security == "starttls",
            tls_context=self._tls,
            timeout=COMMAND_SECONDS,
        )
        try:
            await session.connect()
            await self._log_in(session)
            await session.mail(ascii_address(server.sender))
            refusals = await _hand_over(session, mail, recipients)
            with suppress(aiosmtplib.SMTPException, OSError):  # the mail has left, whatever follows
                await session.quit(timeout=_QUIT_SECONDS)
            return refusals
        finally:
            session.close()

    async def _log_in(self, session: aiosmtplib.SMTP) -> None:
        server = self._server
        if self._tokens:
            async with asyncio.timeout(3 * HTTP_SECONDS):
                token = await self._tokens.current()
            try:
                await session.auth_xoauth2(server.username or ascii_address(server.sender), token)
            except aiosmtplib.SMTPAuthenticationError as error:
                self._tokens.forget()
                reason = _refusal(error).reason.replace(token, "…")
                raise DeliveryError(
                    Phrase("the mail server refused the OAuth 2 login: {reason}", reason=reason)
                ) from None
        elif server.username is not None and server.password is not None:
            await session.login(server.username, server.password.get_secret_value())


async def _hand_over(
    session: aiosmtplib.SMTP, mail: EmailMessage, recipients: Sequence[str]
) -> dict[str, Refusal]:
    refusals = {}
    for recipient in recipients:
        try:
            await session.rcpt(ascii_address(recipient))
        except aiosmtplib.SMTPRecipientRefused as error:
            refusals[recipient] = _refusal(error)
    if accepted := [recipient for recipient in recipients if recipient not in refusals]:
        try:
            await session.data(mail.as_bytes(), timeout=DATA_SECONDS)
        except aiosmtplib.SMTPDataError as error:
            if not _refusal(error).is_final:
                raise
            refusals |= dict.fromkeys(accepted, _refusal(error))
    return refusals


def _refusal(error: aiosmtplib.SMTPResponseException) -> Refusal:
    return Refusal(f"{error.code} {error.message}", 500 <= error.code < 600 and error.code != _LOGIN_NEEDED)
