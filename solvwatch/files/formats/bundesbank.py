"""The euro reference rates in the Bundesbank's time series downloads, in German or English."""

import re

from core.basics.language import Phrase
from solvwatch.files.formats._series import Publisher, Series

NAME = Phrase("Bundesbank time series")

_ANY_KEY = re.compile(r"(BB[A-Z0-9]{3,6}(?:\.\w+){3,}|BBK01\.\w+|WT\d{4}(?:_FLAGS)?)", re.IGNORECASE)
# A spreadsheet makes 0 of the 000 in its own column.
_DAILY_RATE = re.compile(r"BBEX3\.D\.([A-Z]{3})\.EUR\.BB\.AC\.0(?:00)?")
# An old key says only that the series is a daily exchange rate; the title says which.
_OLD_DAILY_RATE = re.compile(r"(?:BBK01\.)?WT\d{4}")
_OLD_TITLE = re.compile(r"(?i:Referenzkurs|reference rate).*\b(?:1 EUR|EUR 1) *=[ .…]*([A-Z]{3})\b")


def _currency_of(series: Series) -> str | None:
    is_old = _OLD_DAILY_RATE.fullmatch(series.key)
    match = _OLD_TITLE.search(series.title) if is_old else _DAILY_RATE.fullmatch(series.key)
    return match[1] if match else None


_BUNDESBANK = Publisher(
    _ANY_KEY,
    _currency_of,
    example="BBEX3.D.USD.EUR.BB.AC.000",
    flow="BBEX3",
    dimensions=(
        "BBK_STD_FREQ",
        "BBK_STD_CURRENCY",
        "BBK_ERX_PARTNER_CURRENCY",
        "BBK_ERX_SERIES_TYPE",
        "BBK_ERX_RATE_TYPE",
        "BBK_ERX_SUFFIX",
    ),
)
recognises, read = _BUNDESBANK.recognises, _BUNDESBANK.read
