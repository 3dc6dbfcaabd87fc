"""Numbers, dates and times as German letters and forms write them, whatever the locale."""

import datetime as dt
from decimal import ROUND_HALF_UP, Decimal, localcontext

from core.basics.dates import BERLIN

UNKNOWN = "unbekannt"


def number(value: Decimal) -> str:
    with localcontext(rounding=ROUND_HALF_UP):
        return f"{value:z,.2f}".translate(str.maketrans(",.", ".,"))


def euros(value: Decimal | None) -> str:
    return UNKNOWN if value is None else f"{number(value)} EUR"


def price(value: Decimal, currency: str) -> str:
    """With all its places, and at least two."""
    places = max(2, len(f"{value:f}".partition(".")[2]))
    return f"{value:,.{places}f}".translate(str.maketrans(",.", ".,")) + f" {currency}"


def percent(value: Decimal | None) -> str:
    return UNKNOWN if value is None else f"{number(value)} %"


def date(day: dt.date) -> str:
    return f"{day:%d.%m.%Y}"


def date_of(instant: dt.datetime) -> str:
    return date(instant.astimezone(BERLIN).date())


def time_on(day: dt.date, instant: dt.datetime) -> str:
    """The midnight that ends `day` is its 24:00, as in § 2(1)."""
    local = instant.astimezone(BERLIN)
    hour = local.hour + 24 * (local.date() - day).days
    seconds = f":{local.second:02}" if local.second else ""
    return f"{hour:02}:{local.minute:02}{seconds} Uhr {'MESZ' if local.dst() else 'MEZ'}"
