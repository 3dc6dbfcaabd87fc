"""Dates and times as people write them. A time without an offset is Berlin time."""

import datetime as dt
import re
from collections.abc import Mapping
from typing import Any

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.schedule import berlin_instant
from core.events.fields import quoted

_YEAR_FIRST = re.compile(r"(\d{4})([-/.])(\d\d?)\2(\d\d?)|(\d{4})()(\d\d)(\d\d)", re.ASCII)
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)", re.ASCII)
_WITH_TIME = re.compile(
    r"(.+?)(?:T|,? +)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)? ?(Z|UTC|[+-]\d\d(?::?\d\d)?|Uhr)?",
    re.ASCII | re.IGNORECASE,
)
_LAST_SHORT_YEAR = 69


def read_date(text: str, lies_ahead: bool = False) -> dt.date:
    """A year of two digits is 1970 to 2069, or in this century for a date that `lies_ahead`."""
    if found := _YEAR_FIRST.fullmatch(text):
        year, month, day = (int(part) for part in found.groups() if part and part.isdigit())
    elif (found := _YEAR_LAST.fullmatch(text)) and (found[2] == "." or len(found[4]) == 4):
        day, month, year = int(found[1]), int(found[3]), int(found[4])
        if len(found[4]) == 2:
            year += 2000 if lies_ahead or year <= _LAST_SHORT_YEAR else 1900
        if found[2] != "." and day != month and day <= 12:
            if month <= 12:
                raise Refused(
                    Phrase(
                        "{text} may have the day or the month first; write it as 31.12.2026",
                        text=quoted(text),
                    )
                )
            day, month = month, day
    else:
        raise Refused(Phrase("{text} is not a date such as 31.12.2026 or 2026-12-31", text=quoted(text)))
    try:
        return dt.date(year, month, day)
    except ValueError:
        raise Refused(Phrase("the date {text} does not exist", text=quoted(text))) from None


def read_time(text: str, lies_ahead: bool = False) -> dt.datetime:
    """As written, so perhaps without an offset. A date alone is the start of that day."""
    found = _WITH_TIME.fullmatch(text)
    if not found:
        return dt.datetime.combine(read_date(text, lies_ahead), dt.time())
    day = read_date(found[1], lies_ahead)
    offset = (found[6] or "").upper().replace("UTC", "Z").replace("UHR", "")
    try:
        return dt.datetime.fromisoformat(
            f"{day}T{found[2]:0>2}:{found[3]}:{found[4] or '00'}.{found[5] or 0}{offset}"
        )
    except ValueError:
        raise Refused(Phrase("the time {text} does not exist", text=quoted(text))) from None


def default_time(fields: Mapping[str, Any], at: dt.datetime | None) -> dt.datetime | None:
    """For a record that states no `at`. An operating year counts from its last day on."""
    year = str(fields.get("year"))
    if at is None or fields.get("type") != "operating_year" or not re.fullmatch(r"(19[7-9]|20\d)\d", year):
        return at
    return min(at, berlin_instant(dt.date(int(year), 12, 31), "00:00:00"))


def as_instant(time: dt.date) -> dt.datetime:
    if not isinstance(time, dt.datetime):
        time = dt.datetime.combine(time, dt.time())
    if time.tzinfo is not None:
        return time
    try:
        return berlin_instant(time.date(), f"{time:%H:%M:%S}").replace(microsecond=time.microsecond)
    except OverflowError:
        raise Refused(Phrase("the time {time} is out of range", time=time)) from None
