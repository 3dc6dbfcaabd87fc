"""The ECB's reference rates as XML: one day, the last 90 days, or all since 1999."""

import re
from collections.abc import Iterator

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, Record
from solvwatch.files.formats._rates import Quote, Quotes, rate_records
from solvwatch.files.sources.safe_xml import parse_joined_xml
from solvwatch.files.sources.source import Source

NAME = Phrase("ECB reference rates (XML)")

_NAMESPACE = re.compile(r"""xmlns(?::\w+)?\s*=\s*["'][^"']*/vocabulary/[\d-]+/eurofxref""")
_TIME = re.compile(r"""\btime\s*=\s*["']([^"']*)""")


def recognises(source: Source) -> bool:
    return bool(_NAMESPACE.search(source.head_text))


def read(source: Source, options: ReadOptions) -> Iterator[Record | Fault]:
    return rate_records(source, quotes(source), options)


def quotes(source: Source) -> Iterator[Quotes]:
    days = parse_joined_xml(source.read(), source.encoding).findall(".//{*}Cube/{*}Cube")
    rates = {cube for day in days for cube in day}
    # The parser keeps no line numbers.
    numbered = enumerate(source.text().splitlines(), 1)
    lines = {time: number for number, line in numbered for time in _TIME.findall(line)}
    for day in (day for day in days if day not in rates):
        if (time := day.get("time")) is None:
            raise Refused(Phrase("a day's Cube element lacks its attribute time"))
        found = []
        for cube in day.iterfind("{*}Cube"):
            currency, rate = cube.get("currency"), cube.get("rate")
            if currency is None or rate is None:
                raise Refused(
                    Phrase("a Cube element of {time!r} lacks its attribute currency or rate", time=time[:20])
                )
            currency = currency.strip().upper()
            found.append(Quote(currency, rate.strip(), currency if currency.isalpha() else None))
        yield Quotes(lines.get(time, 1), time.strip(), found)
