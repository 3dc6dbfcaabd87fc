"""How far a message has got on each channel, and a mail to each address."""

import datetime as dt
from enum import StrEnum

from core.basics.language import Phrase
from core.basics.value import Value


class ReceiptState(StrEnum):
    PENDING = "pending"
    DELIVERED = "delivered"
    FAILED = "failed"  # it will be tried again
    REFUSED = "refused"  # for good, RFC 5321 section 4.2.1


class AddressReceipt(Value):
    address: str
    state: ReceiptState = ReceiptState.PENDING
    at: dt.datetime | None = None
    error: Phrase | None = None

    @property
    def is_final(self) -> bool:
        return self.state in {ReceiptState.DELIVERED, ReceiptState.REFUSED}


class DeliveryState(StrEnum):
    PENDING = "pending"
    DELIVERED = "delivered"
    FAILED = "failed"  # the last attempt failed; another follows at `next_attempt_at`
    REFUSED = "refused"  # by every address, and out of date before there was another


class Delivery(Value):
    """How far one message has got on one channel."""

    channel: str
    state: DeliveryState = DeliveryState.PENDING
    attempts: int = 0
    last_attempt_at: dt.datetime | None = None
    delivered_at: dt.datetime | None = None
    next_attempt_at: dt.datetime | None = None
    error: Phrase | None = None
    recipients: list[AddressReceipt] = []  # noqa: RUF012
    """Of a mail channel, from its first attempt on."""

    @property
    def taken_by(self) -> list[AddressReceipt]:
        return [each for each in self.recipients if each.state is ReceiptState.DELIVERED]

    @property
    def settled_an_address(self) -> bool:
        """Whether the last attempt did."""
        return any(each.is_final and each.at == self.last_attempt_at for each in self.recipients)

    @property
    def is_open(self) -> bool:
        return self.state in {DeliveryState.PENDING, DeliveryState.FAILED}

    def is_due(self, now: dt.datetime) -> bool:
        if not self.is_open:
            return False
        return self.next_attempt_at is None or self.next_attempt_at <= now
