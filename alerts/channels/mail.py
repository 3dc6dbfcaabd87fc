"""Mail by SMTP: each authority its own letter, and internal alerts to the institution's own people."""

import asyncio
import copy
from collections.abc import Callable, Mapping, Sequence
from email.message import EmailMessage
from functools import partial
from typing import Any, Generic, Self, TypeVar

from alerts.basics.messages import AnyNotice, BacktestNotice, InternalAlert, Message, Notice
from alerts.channels import Addressed, Channel, DeliveryError, Refusal, smtp
from alerts.channels.addresses import ascii_address, checked_address, mailbox
from alerts.channels.mail_content import alert_mail, letter_mail
from alerts.channels.smtp import SmtpServer as SmtpServer
from alerts.letters import Authority, letter_id
from core.basics.language import Phrase

TIMEOUT_SECONDS = smtp.COMMAND_SECONDS

M = TypeVar("M", bound=Message)


def mail_channels(
    server: SmtpServer, bafin_to: Sequence[str], bundesbank_to: Sequence[str], internal_to: Sequence[str]
) -> list[Channel]:
    """One channel for each audience that has recipients."""
    return [
        each for each in all_mail_channels(server, bafin_to, bundesbank_to, internal_to) if each.recipients
    ]


def all_mail_channels(
    server: SmtpServer, bafin_to: Sequence[str], bundesbank_to: Sequence[str], internal_to: Sequence[str]
) -> list[Addressed]:
    """Also those without recipients, since an entity may have its own."""
    letters: list[Addressed] = [
        MailChannel[AnyNotice](
            f"mail-{authority}",
            server,
            to,
            (Notice, BacktestNotice),
            partial(letter_mail, authority=authority),
            partial(letter_mail, authority=authority),
        )
        for authority, to in ((Authority.BAFIN, bafin_to), (Authority.BUNDESBANK, bundesbank_to))
    ]
    return [*letters, MailChannel("mail-internal", server, internal_to, (InternalAlert,), alert_mail)]


class MailChannel(Addressed, Generic[M]):
    def __init__(
        self,
        name: str,
        server: SmtpServer,
        recipients: Sequence[str],
        carries: tuple[type[M], ...],
        write: Callable[[M], EmailMessage],
        write_together: Callable[[Sequence[Notice]], EmailMessage] | None = None,
    ) -> None:
        self.name = name
        self.recipients = _distinct(recipients)
        self._sender = ascii_address(server.sender)
        self._submitter = smtp.Submitter(server)
        self._carries: tuple[type[M], ...] = carries
        self._write: Callable[[M], EmailMessage] = write
        self._write_together = write_together
        self._refused: dict[str, list[str]] = {}

    def readdressed(self, recipients: Sequence[str]) -> Self:
        other = copy.copy(self)
        other.recipients = _distinct(recipients)
        return other

    def accepts(self, message: Message) -> bool:
        return bool(self.recipients) and isinstance(message, self._carries)

    async def send(self, message: Message, payload: dict[str, Any]) -> None:
        """For a caller that keeps no receipts: called again, it mails only those who refused."""
        if refusals := await self.post([message], self._refused.get(message.id, self.recipients)):
            self._refused[message.id] = list(refusals)
            reasons = "; ".join(f"{recipient} ({each.reason})" for recipient, each in refusals.items())
            raise DeliveryError(Phrase("the mail server refused {reasons}", reasons=reasons))
        self._refused.pop(message.id, None)

    async def post(self, messages: Sequence[Message], to: Sequence[str]) -> Mapping[str, Refusal]:
        id, mail = await asyncio.to_thread(self._mail_of, messages)
        mail["From"] = self._sender
        mail["To"] = ", ".join(map(ascii_address, self.recipients))
        mail["Message-ID"] = f"<{id}.{self.name}@{self._sender.rpartition('@')[2]}>"
        return await self._submitter.submit(mail, to)

    def _mail_of(self, messages: Sequence[Message]) -> tuple[str, EmailMessage]:
        first = messages[0]
        if len(messages) == 1 and isinstance(first, self._carries):
            return first.id, self._write(first)
        notices = [each for each in messages if isinstance(each, Notice)]
        if self._write_together and len(notices) == len(messages):
            return letter_id(notices), self._write_together(notices)
        raise DeliveryError(f"{self.name} does not carry a message of kind {first.kind}")


def _distinct(recipients: Sequence[str]) -> list[str]:
    return list({mailbox(recipient): checked_address(recipient) for recipient in recipients}.values())
