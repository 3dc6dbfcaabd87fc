"""The euro reference rates as the ECB's data portal gives them."""

import re

from core.basics.language import Phrase
from solvwatch.files.formats._series import Publisher, Series

NAME = Phrase("ECB time series")

_ANY_KEY = re.compile(r"(?:.*\()?(EXR(?:\.\w+){5})\)?", re.IGNORECASE)
_DAILY_RATE = re.compile(r"EXR\.D\.([A-Z]{3})\.EUR\.SP00\.A")


def _currency_of(series: Series) -> str | None:
    match = _DAILY_RATE.fullmatch(series.key)
    return match[1] if match else None


_ECB = Publisher(
    _ANY_KEY,
    _currency_of,
    example="EXR.D.USD.EUR.SP00.A",
    flow="EXR",
    dimensions=("FREQ", "CURRENCY", "CURRENCY_DENOM", "EXR_TYPE", "EXR_SUFFIX"),
)
recognises, read = _ECB.recognises, _ECB.read
