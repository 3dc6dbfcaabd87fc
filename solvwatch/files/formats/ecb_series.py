"""The euro reference rates as the ECB's data portal gives them."""

import re
from collections.abc import Iterator

from core.basics.language import Phrase
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, Record
from solvwatch.files.formats._rates import rate_records
from solvwatch.files.formats._series import Publisher, Series
from solvwatch.files.sources.source import Source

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


def recognises(source: Source) -> bool:
    return _ECB.recognises(source)


def read(source: Source, options: ReadOptions) -> Iterator[Record | Fault]:
    return rate_records(source, _ECB.quotes(source), options)
