"""Dates as users type them into a command or a URL."""

import datetime as dt
import re

from core.assessment.full import check_date
from core.basics.errors import Refused
from core.basics.language import Phrase


def parse_date(text: str) -> dt.date:
    """Only YYYY-MM-DD: lenient parsers take a number for a timestamp, or swap day and month."""
    if not re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", text):
        raise Refused(Phrase("{text!r} is not a date; write it as YYYY-MM-DD, such as 2026-04-02", text=text))
    try:
        date = dt.date.fromisoformat(text)
    except ValueError:
        raise Refused(Phrase("the date {text} does not exist", text=text)) from None
    return check_date(date)
