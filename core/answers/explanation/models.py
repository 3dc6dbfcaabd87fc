"""What can be asked, and what an explanation answers."""

import datetime as dt
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum, auto
from typing import Annotated, Self

from pydantic import PlainSerializer

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Finding, Value

PAGE_LINES = 100
MAX_PAGE_LINES = 10_000

_Id = str | None
Number = Annotated[Decimal, PlainSerializer(lambda number: f"{number:f}", str, when_used="json")]


class UnknownSubject(Refused):
    """The book holds no such position or trade on that day."""


class About(StrEnum):
    FORM = auto()
    ROW = auto()
    POSITION = auto()
    TRADE = auto()


@dataclass(frozen=True)
class Question:
    about: About = About.FORM
    id: str | None = None
    measure: str = "capital"

    @classmethod
    def of(cls, row: _Id = None, position: _Id = None, trade: _Id = None, measure: str = measure) -> Self:
        number = row.zfill(4) if row and measure == cls.measure else row
        if row and row.isdigit() and measure == "liquidity":
            number = f"{row.zfill(3)}.1"  # without a band, the first
        asked = {About.ROW: number, About.POSITION: position, About.TRADE: trade}
        given = [cls(about, id, measure) for about, id in asked.items() if id is not None]
        if len(given) > 1:
            raise Refused(Phrase("give only one of row, position and trade"))
        return given[0] if given else cls(measure=measure)


class LineKind(StrEnum):
    CHARGE = auto()
    """A position's or trade's own share of a row."""
    STEP = auto()
    """A part that follows from net amounts or from a stated figure."""
    ROW = auto()
    ROUNDING = auto()
    INPUT = auto()
    """It feeds the steps, and has no contribution of its own."""
    EXEMPT = auto()


class Source(Value):
    type: str
    event_id: str


class Line(Value):
    """A figure that does not apply, or whose input is missing, is null."""

    kind: LineKind
    row: str | None = None
    subject_type: str | None = None
    subject: str | None = None
    counterparty: str | None = None
    amount: Number | None = None
    """A position's booked balance, a spot trade's agreed value, or a derivative's notional."""
    amount_currency: str | None = None
    quantity: Number | None = None
    base: Number | None = None
    currency: str | None = None
    rate: Number | None = None
    """Units of `currency` per euro."""
    base_eur: Number | None = None
    factor_pct: Number | None = None
    weight_pct: Number | None = None
    charge_pct: Number | None = None
    """The share of the base that counts in the row."""
    contribution: Number | None = None
    paragraph: Phrase | None = None
    reason: Phrase
    why: Phrase
    """Reason, paragraph and percentage as one phrase."""
    why_factor: Phrase | None = None
    events: tuple[Source, ...] = ()
    name: str | None = None
    """A position's, unless it has been erased."""
    note: Phrase | None = None
    """How a list or a contra position bears on a position."""


class Explanation(Value):
    """One page. For a row, the contributions of all pages add up to `value`."""

    entity: str
    date: dt.date
    regime: str
    revision: int | None = None
    as_of: dt.datetime | None = None
    about: About
    id: str | None
    label: Phrase | None
    value: Number | None
    unit: str
    total_lines: int
    offset: int
    next_offset: int | None
    lines: list[Line]
    gaps: list[Finding]
    warnings: list[Finding]
