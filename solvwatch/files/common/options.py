"""What the user says about files that the files do not say themselves."""

import datetime as dt
from dataclasses import dataclass, field
from enum import StrEnum, auto

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.common.mapping import MappingFile
from solvwatch.files.common.standing import Lookup, nothing_stands
from solvwatch.files.common.times import as_instant, read_time


class DecimalMark(StrEnum):
    COMMA = auto()
    POINT = auto()


@dataclass(frozen=True)
class ReadOptions:
    entity: str | None = None
    """For events that name none."""
    at: dt.datetime | None = None
    """For events that state no time. Without an offset it is Berlin time."""
    decimal: DecimalMark | None = None
    encoding: str | None = None
    mapping: MappingFile = field(default_factory=MappingFile)
    snapshot: bool = False
    skip_bad_rows: bool = False
    close_time: str = "24:00"
    """For formats that give only a date. An `entity` event in the other files sets it."""
    source: str | None = None
    """Where the files come from, such as the ledger or the custodian. A snapshot then covers only that."""
    standing: Lookup = field(default=nothing_stands, compare=False, repr=False)
    """Set by the reading: what the monitor that the files are meant for holds."""
    prepared: object = field(default=None, compare=False, repr=False)
    """Set by a format's `prepare`, for its `read`."""
    liquidity: bool = False
    """The entity watches its liquidity. An `entity` event in the other files sets it."""

    def __post_init__(self) -> None:
        if self.at is not None:
            object.__setattr__(self, "at", as_instant(self.at))
        if self.decimal not in (None, *DecimalMark):
            raise Refused(Phrase("decimal: {decimal!r} is neither comma nor point", decimal=self.decimal))


def read_at(text: str) -> dt.datetime:
    try:
        return as_instant(read_time(text.strip()))
    except Refused as refusal:
        raise Refused(
            Phrase("--at: {refusal}; a time of day may follow, as in 2026-12-31T18:00", refusal=refusal)
        ) from None
