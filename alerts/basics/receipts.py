"""How far a mail has got to one address."""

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
