"""The kinds of fault in a file. Programs go by these, since the words differ by language and release."""

from enum import StrEnum

from core.basics.errors import Refused
from core.basics.language import Phrase


class FaultCode(StrEnum):
    UNREADABLE = "unreadable"
    UNSUPPORTED_FORMAT = "unsupported_format"
    NO_HEADER = "no_header"
    NO_EVENTS = "no_events"
    NO_ENTITY = "no_entity"
    NO_TIME = "no_time"
    AMBIGUOUS = "ambiguous"
    UNKNOWN_ACCOUNT = "unknown_account"
    WRONG_TOTAL = "wrong_total"
    INVALID_EVENT = "invalid_event"
    REJECTED = "rejected"
    # Any other fault, by how closely it is placed.
    BAD_CELL = "bad_cell"
    BAD_ROW = "bad_row"
    BAD_FILE = "bad_file"


class RefusedAs(Refused):
    def __init__(self, code: FaultCode, cause: Phrase) -> None:
        super().__init__(cause)
        self.code = code


def code_of(refusal: Refused) -> FaultCode | None:
    return getattr(refusal, "code", None)
