"""The scalar types of event fields: what each accepts, its one canonical form, and how a column holds it."""

import datetime as dt
import re
from collections.abc import Callable
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from enum import Enum, auto
from functools import lru_cache
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    StrictBool,
    StringConstraints,
    WithJsonSchema,
)

from core.basics.dates import FIRST_YEAR, LAST_YEAR
from core.basics.exact import PLACES, WIDE
from core.basics.language import Phrase
from core.events.iso_codes import COUNTRY_CODES, CURRENCY_CODES, GOLD

T = TypeVar("T")

MAX_DIGITS = 15
MAX_ID_LENGTH = 200
MAX_TEXT_LENGTH = 1000
EARLIEST_DATE = dt.date(1800, 1, 1)

_LIMIT = Decimal(10) ** MAX_DIGITS
_CENT = Decimal("0.01")
_NUMBER = re.compile(r"[+-]?(\d{1,60}(\.\d{0,60})?|\.\d{1,60})([eE][+-]?\d{1,3})?", re.ASCII)
_PLAIN_CENTS = re.compile(rf"\d{{1,{MAX_DIGITS}}}\.\d\d", re.ASCII)


class Stored(Enum):
    """Marks how a column holds a field."""

    CENTS = auto()
    SCALED = auto()
    DATE = auto()
    CURRENCY = auto()
    COUNTRY = auto()


@dataclass(frozen=True)
class Refers:
    """Marks an id: a column holds its number among the ids of that name."""

    names: str


def quoted(value: object) -> str:
    """A user's value, fit for a message."""
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def _decimal(value: object) -> Decimal:
    text = str(value) if type(value) in (int, Decimal) else value
    if not isinstance(text, str) or not _NUMBER.fullmatch(text):
        raise ValueError(Phrase("{value} is not a decimal number such as 1234.56", value=quoted(value)))
    number = Decimal(text)
    if number.copy_abs() >= _LIMIT:
        raise ValueError(
            Phrase(
                "{value} has more than {max_digits} digits before the point",
                value=quoted(value),
                max_digits=MAX_DIGITS,
            )
        )
    return number


def to_the_cent(value: object) -> Decimal:
    if type(value) is str and _PLAIN_CENTS.fullmatch(value):
        return Decimal(value)
    amount = _decimal(value).quantize(_CENT, ROUND_HALF_UP, WIDE)
    if amount.adjusted() >= MAX_DIGITS:
        raise ValueError(
            Phrase(
                "{value} has more than {max_digits} digits before the point",
                value=quoted(value),
                max_digits=MAX_DIGITS,
            )
        )
    return amount or abs(amount)


def _unrounded(value: object) -> Decimal:
    number = _decimal(value)
    plain = format(number, "f") if number else "0"
    if "." in plain:
        plain = plain.rstrip("0").rstrip(".")
        if len(plain.partition(".")[2]) > PLACES:
            raise ValueError(
                Phrase("{value} has more than {places} decimal places", value=quoted(value), places=PLACES)
            )
    return Decimal(plain)


def _whole(value: object) -> int:
    if type(value) is int:
        return value
    number = _decimal(value)
    if number != number.to_integral_value():
        raise ValueError(Phrase("{value} is not a whole number", value=quoted(value)))
    return int(number)


def _date(value: Any) -> dt.date:
    try:
        day = value if type(value) is dt.date else dt.date.fromisoformat(value)
    except (TypeError, ValueError):
        raise ValueError(Phrase("{value} is not a date such as 2026-12-31", value=quoted(value))) from None
    if day < EARLIEST_DATE:
        raise ValueError(
            Phrase(
                "{day} is before {earliest_date}; leave the field out if there is no date",
                day=day,
                earliest_date=EARLIEST_DATE,
            )
        )
    return day


def _instant(value: Any) -> dt.datetime:
    try:
        instant = value if type(value) is dt.datetime else dt.datetime.fromisoformat(value)
    except (TypeError, ValueError):
        raise ValueError(
            Phrase("{value} is not a time such as 2026-03-02T09:30:00+01:00", value=quoted(value))
        ) from None
    if instant.tzinfo is None:
        raise ValueError(Phrase("{value} lacks its offset, such as +01:00 or Z", value=quoted(value)))
    if FIRST_YEAR - 1 <= instant.year <= LAST_YEAR + 1:
        instant = instant.astimezone(dt.UTC)
    if not FIRST_YEAR <= instant.year <= LAST_YEAR:
        raise ValueError(
            Phrase(
                "{value} is outside the years {first_year} to {last_year}",
                value=quoted(value),
                first_year=FIRST_YEAR,
                last_year=LAST_YEAR,
            )
        )
    return instant


def _remembering(read: Callable[[Any], T]) -> Callable[[Any], T]:
    """Times repeat from line to line."""
    read_text = lru_cache(maxsize=256)(read)
    return lambda value: read_text(value) if type(value) is str and len(value) < 40 else read(value)


def check_currency(name: str) -> str:
    if name not in CURRENCY_CODES or name == GOLD:
        raise ValueError(Phrase("{name} is not an ISO 4217 currency such as EUR", name=quoted(name)))
    return name


def _country(name: str) -> str:
    if name not in COUNTRY_CODES:
        raise ValueError(Phrase("{name} is not an ISO 3166 alpha-2 country such as DE", name=quoted(name)))
    return name


_NUMBER_SCHEMA = WithJsonSchema({"type": ["string", "number"], "pattern": f"^{_NUMBER.pattern}$"})

Money = Annotated[Decimal, BeforeValidator(to_the_cent), _NUMBER_SCHEMA, Stored.CENTS]
UnsignedMoney = Annotated[Decimal, Field(ge=0), BeforeValidator(to_the_cent), _NUMBER_SCHEMA, Stored.CENTS]
Number = Annotated[Decimal, BeforeValidator(_unrounded), _NUMBER_SCHEMA, Stored.SCALED]
Unsigned = Annotated[Decimal, Field(ge=0), BeforeValidator(_unrounded), _NUMBER_SCHEMA, Stored.SCALED]
Positive = Annotated[Decimal, Field(gt=0), BeforeValidator(_unrounded), _NUMBER_SCHEMA, Stored.SCALED]
Count = Annotated[int, Field(ge=0, lt=2**31), BeforeValidator(_whole)]
Revision = Annotated[int, Field(gt=-(2**63), lt=2**63), BeforeValidator(_whole)]
Year = Annotated[int, Field(ge=FIRST_YEAR, le=LAST_YEAR), BeforeValidator(_whole)]
Category = Annotated[int, Field(ge=0, le=7), BeforeValidator(_whole)]
Flag = StrictBool
Date = Annotated[dt.date, BeforeValidator(_date), Stored.DATE]
Instant = Annotated[dt.datetime, BeforeValidator(_remembering(_instant))]
Currency = Annotated[str, AfterValidator(check_currency), Stored.CURRENCY]
CountryId = Annotated[str, AfterValidator(_country), Stored.COUNTRY]
Text = Annotated[str, StringConstraints(strict=True, min_length=1, max_length=MAX_TEXT_LENGTH)]
Id = Annotated[
    str,
    StringConstraints(strict=True, min_length=1, max_length=MAX_ID_LENGTH, pattern=r"^[^\x00-\x1f\x7f]+$"),
]
CounterpartyId = Annotated[Id, Refers("counterparty")]
PositionId = Annotated[Id, Refers("position")]
TradeId = Annotated[Id, Refers("trade")]
InstrumentId = Annotated[Id, Refers("instrument")]
GroupId = Annotated[Id, Refers("group")]
PortfolioId = Annotated[Id, Refers("portfolio")]
FundId = Annotated[Id, Refers("fund")]
BasketId = Annotated[Id, Refers("basket")]
TransactionId = Annotated[Id, Refers("securitisation")]
NettingSetId = Annotated[Id, Refers("netting_agreement")]
SystemId = Annotated[Id, Refers("outage")]

ZERO = Decimal("0.00")
