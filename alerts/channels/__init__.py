"""The ways a message leaves the monitor, one module each."""

import datetime as dt
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, Protocol, Self

from alerts.basics.messages import Message


class DeliveryError(Exception):
    """A failure whose text is fit to show to anyone who may read the notices."""


class AskedToWait(DeliveryError):
    """The receiver has said when to come back."""

    def __init__(self, text: str, pause: dt.timedelta) -> None:
        super().__init__(text)
        self.pause = pause


class Channel(Protocol):
    @property
    def name(self) -> str:
        """The key of this channel's deliveries; it stays the same across restarts."""

    def accepts(self, message: Message) -> bool:
        """Whether the message is meant for this channel's audience."""

    async def send(self, message: Message, payload: dict[str, Any]) -> None:
        """Deliver the message, whose `published` form is `payload`, or raise. It may come again."""


class Refusal(NamedTuple):
    reason: str
    is_final: bool


class Addressed(Channel, ABC):
    """A channel whose recipients each take or refuse a message on their own."""

    name: str = ""
    recipients: Sequence[str]

    @abstractmethod
    def readdressed(self, recipients: Sequence[str]) -> Self:
        """The same channel for other recipients."""

    @abstractmethod
    async def post(self, messages: Sequence[Message], to: Sequence[str]) -> Mapping[str, Refusal]:
        """Send them as one, within time limits of its own. Whoever is not in the answer has taken it."""
