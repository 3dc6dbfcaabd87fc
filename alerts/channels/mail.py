"""Mail by SMTP: each authority its own letter, and internal alerts to the institution's own people."""

import asyncio
import ssl
from collections.abc import Callable, Sequence
from email.errors import MessageError
from email.headerregistry import Address
from email.message import EmailMessage
from functools import partial
from pathlib import Path
from typing import Any, Generic, Literal, Self, TypeVar

import aiosmtplib
from pydantic import BaseModel, ConfigDict, Field, SecretStr, field_validator, model_validator

from alerts.channels import Channel, DeliveryError
from alerts.channels.hosts import is_loopback
from alerts.channels.mail_content import alert_mail, letter_mail
from alerts.letters import Authority
from alerts.messages import AnyNotice, BacktestNotice, InternalAlert, Message, Notice
from core.language import Phrase

TIMEOUT_SECONDS = 15

M = TypeVar("M", bound=Message)


class SmtpServer(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", hide_input_in_errors=True)

    host: str = Field(min_length=1)
    port: int = Field(default=587, gt=0, lt=65536)
    sender: str
    username: str | None = None
    password: SecretStr | None = None
    security: Literal["none", "starttls", "tls"] = "starttls"
    ca_file: Path | None = None

    @field_validator("sender")
    @classmethod
    def _is_an_address(cls, sender: str) -> str:
        return _checked_address(sender)

    @model_validator(mode="after")
    def _has_a_safe_login(self) -> Self:
        if (self.username is None) != (self.password is None):
            raise ValueError("an SMTP login needs both a username and a password")
        if self.password is not None and self.security == "none" and not is_loopback(self.host):
            raise ValueError("an SMTP password needs security starttls or tls")
        return self


def mail_channels(
    server: SmtpServer, bafin_to: Sequence[str], bundesbank_to: Sequence[str], internal_to: Sequence[str]
) -> list[Channel]:
    """One channel for each audience that has recipients."""
    channels: list[Channel] = [
        MailChannel[AnyNotice](
            f"mail-{authority}",
            server,
            to,
            (Notice, BacktestNotice),
            partial(letter_mail, authority=authority),
        )
        for authority, to in ((Authority.BAFIN, bafin_to), (Authority.BUNDESBANK, bundesbank_to))
        if to
    ]
    if internal_to:
        channels.append(MailChannel("mail-internal", server, internal_to, (InternalAlert,), alert_mail))
    return channels


class MailChannel(Generic[M]):
    def __init__(
        self,
        name: str,
        server: SmtpServer,
        recipients: Sequence[str],
        carries: tuple[type[M], ...],
        write: Callable[[M], EmailMessage],
    ) -> None:
        self.name = name
        self._server = server
        self._recipients = [_checked_address(recipient) for recipient in recipients]
        self._carries: tuple[type[M], ...] = carries
        self._write: Callable[[M], EmailMessage] = write
        self._tls = ssl.create_default_context(cafile=server.ca_file)
        # By message id. Retrying one dead address must not mail the others every five minutes.
        self._refused: dict[str, list[str]] = {}

    def accepts(self, message: Message) -> bool:
        return isinstance(message, self._carries)

    async def send(self, message: Message, payload: dict[str, Any]) -> None:
        if not isinstance(message, self._carries):
            raise DeliveryError(f"{self.name} does not carry a message of kind {message.kind}")
        mail = await asyncio.to_thread(self._write, message)
        mail["From"] = self._server.sender
        mail["To"] = ", ".join(self._recipients)
        mail["Message-ID"] = f"<{message.id}.{self.name}@{self._server.sender.rpartition('@')[2]}>"
        refusals = await self._submit(mail, self._refused.get(message.id, self._recipients))
        if refusals:
            self._refused[message.id] = list(refusals)
            reasons = "; ".join(f"{recipient} ({reason})" for recipient, reason in refusals.items())
            raise DeliveryError(Phrase("the mail server refused {reasons}", reasons=reasons))
        self._refused.pop(message.id, None)

    async def _submit(self, mail: EmailMessage, recipients: list[str]) -> dict[str, str]:
        """Return the server's reason for each recipient that it refused."""
        server = self._server
        try:
            refused, _ = await aiosmtplib.send(
                mail,
                sender=server.sender,
                recipients=recipients,
                hostname=server.host,
                port=server.port,
                username=server.username,
                password=None if server.password is None else server.password.get_secret_value(),
                use_tls=server.security == "tls",
                start_tls=server.security == "starttls",
                tls_context=self._tls,
                timeout=TIMEOUT_SECONDS,
            )
        except aiosmtplib.SMTPRecipientsRefused as error:
            return {each.recipient: f"{each.code} {each.message}" for each in error.recipients}
        return {recipient: f"{answer.code} {answer.message}" for recipient, answer in refused.items()}


def _checked_address(address: str) -> str:
    try:
        return Address(addr_spec=address).addr_spec
    except (ValueError, IndexError, MessageError):  # the parser raises all three
        raise ValueError(f"{address!r} is not a mail address of the form name@domain") from None
