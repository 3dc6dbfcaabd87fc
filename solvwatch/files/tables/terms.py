"""What words say about a deposit's term."""

import datetime as dt
import re
from math import ceil

from core.basics.dates import months_later
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.files.tables.headers import folded

_TERM = re.compile(
    "fest(geld|anlage|zinsanlage|zinsspar)|termin(geld|einlage|anlage)|spar(kassen)?brief|kuendigungsgeld"
    "|bauspar(?!verein|genossen)|(fest|termin)undtagesgeld|(term|time|fixed)deposit"
)
_ON_DEMAND = re.compile("tagesgeld|giro(?!zentrale)|kontokorrent|taeglich|sichteinlage|geschaeftskonto")
_NO_END = re.compile("|taeglich(faellig)?|tgl(faellig)?|unbefristet|keine?|ohne|baw|bisaufweiteres|entfaellt")
_PERIOD = re.compile(r"(\d{1,4}) ?(?:(t|d)|(w)|(m)|(j|y))[a-z]*\.?", re.IGNORECASE)
_BULLET = re.compile("endfaellig|festdarlehen|faelligkeitsdarlehen|bullet")
# The narrower word stands first.
_RHYTHMS = (
    (r"viertelj|quart|1/4|¼", 3),
    (r"halbj|1/2|½|half|semi", 6),
    (r"zweimonat", 2),
    (r"dreimonat", 3),
    (r"sechsmonat", 6),
    (r"zweij", 24),
    (r"monat|mtl|month", 1),
    (r"j(ä|ae?)hr|p\. ?a\b|\bpa\b|year|\bannual", 12),
)
_SHORT_RHYTHMS = {"m": 1, "q": 3, "v": 3, "vj": 3, "h": 6, "hj": 6, "j": 12}


def is_bullet(*texts: str) -> bool:
    return any(_BULLET.search(folded(text)) for text in texts)


def months_named_in(text: str) -> int | None:
    """As in `Monatsrate` or `vierteljährlich`."""
    return next((months for words, months in _RHYTHMS if re.search(words, text.lower())), None)


def months_between_payments(text: str, header: str) -> int:
    """A bare 12 may be months or payments, so the header must say which."""
    name, months = folded(header), _SHORT_RHYTHMS.get(folded(text)) or months_named_in(text)
    if re.fullmatch("[0-9]{1,3}", text) and int(text):
        if re.search("monat|month", name):
            return int(text)
        if re.search("jahr|pa$", name) and 12 % int(text) == 0:
            return 12 // int(text)
        if text in ("3", "6"):  # nobody pays that often in a year
            return int(text)
    elif (length := period(re.sub("(?i)^(alle|every) ", "", text))) and length[0] and not length[1]:
        return length[0]
    elif months and not re.search(r"\d|mal|halbmon|alle", re.sub(r"1/[24]", "", text.lower())):
        return months
    raise Refused(
        Phrase("{text} is not a rhythm such as monatlich, vierteljährlich or 6 Monate", text=quoted(text))
    )


def is_term(*texts: str) -> bool:
    return any(_TERM.search(folded(text)) for text in texts)


def is_on_demand(*texts: str) -> bool:
    return any(_ON_DEMAND.search(folded(text)) for text in texts)


def names_no_end(text: str) -> bool:
    """A dash, or a word such as `täglich`, where a date or a period might stand."""
    return _NO_END.fullmatch(folded(text)) is not None


def period(text: str, header: str = "") -> tuple[int, int] | None:
    """Months and days. A bare number takes its unit from the header."""
    unit = re.search(r"\b(tag|day|woche|monat|month|jahr|year)", header.lower().replace("_", " "))
    found = _PERIOD.fullmatch(text + unit[1] if unit and text.isdigit() else text)
    if not found:
        return None
    count, (days, weeks, months, years) = int(found[1]), map(bool, found.groups()[1:])
    return count * (months + 12 * years), count * (days + 7 * weeks)


def end_of(start: dt.date, months: int, days: int) -> dt.date:
    ordinal = int(months_later(start.toordinal(), months)) + days
    return dt.date.fromordinal(min(ordinal, dt.date.max.toordinal()))


def notice_days(text: str, header: str) -> int:
    """Months are rounded up, so that three are 92 days."""
    if text == "0" or names_no_end(text):
        return 0
    if (length := period(text, header)) is None:
        raise Refused(Phrase("{text} is not a period such as 35 Tage or 3 Monate", text=quoted(text)))
    return ceil(length[0] * 365.25 / 12) + length[1]
