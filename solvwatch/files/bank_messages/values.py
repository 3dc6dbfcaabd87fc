"""Numbers as FIX and ISO 20022 write them."""

import re
from decimal import Decimal

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted

_NUMBER = re.compile(r"\+?(\d{1,30}(\.\d{0,30})?|\.\d{1,30})", re.ASCII)


def unsigned(text: str, place: str) -> Decimal:
    if not _NUMBER.fullmatch(text):
        raise Refused(
            Phrase(
                "{place}: {text} is not a number without sign, such as 1234.56",
                place=place,
                text=quoted(text),
            )
        )
    return Decimal(text)
