"""Finding and reading the parts of ISO 20022 messages, whatever their version, prefix or envelope."""

import datetime as dt
import re
from collections.abc import Iterator
from decimal import Decimal
from xml.etree.ElementTree import Element

from core.basics.dates import BERLIN, FIRST_YEAR, LAST_YEAR
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.files.bank_messages.values import unsigned
from solvwatch.files.sources.safe_xml import local_name
from solvwatch.files.sources.source import Source
from solvwatch.files.sources.text import decoded

_DATE = re.compile(r"(\d{4}-\d\d-\d\d)(Z|[+-]\d\d:\d\d)?")


def _opening(name: str) -> str:
    return rf"<(?:[\w.-]+:)?(?:{name})[\s>/]"


def holds(source: Source, area: str, element: str) -> bool:
    """Whether this is XML of a business area such as `camt`, or has the element without a namespace."""
    head = source.head_text.lstrip()
    return head.startswith("<") and bool(re.search(rf"xsd:(DRAFT\d*)?{area}\.\d|{_opening(element)}", head))


def opens(source: Source, element: str) -> bool:
    head = source.head_text.lstrip()
    return head.startswith("<") and bool(re.search(_opening(element), head))


def wrong_message(source: Source, expected: str, *also_read: str) -> Refused:
    named = re.search(r"(?:camt|sese)\.\d{3}", source.head_text)
    if named is None or named[0] in (expected, *also_read):
        return Refused(
            Phrase("the file lacks the body of a {value} message", value=named[0] if named else expected)
        )
    return Refused(
        Phrase("{named} is not supported; ask the bank for {expected}", named=named[0], expected=expected)
    )


def numbered(source: Source, root: Element, name: str) -> Iterator[tuple[int, Element]]:
    """The elements of that name, each with the line on which it opens."""
    content = decoded(source.read(), source.encoding, lenient=True)
    openings = re.finditer(rf"<!--.*?-->|<!\[CDATA\[.*?\]\]>|({_opening(name)})", content, re.DOTALL)
    starts = (match.start() for match in openings if match[1])
    line, counted = 1, 0
    for element in root.iter():
        if local_name(element) == name:
            start = next(starts, counted)
            line, counted = line + content.count("\n", counted, start), start
            yield line, element


def children(element: Element, path: str) -> list[Element]:
    return element.findall("/".join(f"{{*}}{name}" for name in path.split("/")))


def text_at(element: Element, *paths: str) -> str | None:
    """Of the first path that has any."""
    texts = ((child.text or "").strip() for path in paths for child in children(element, path))
    return next(filter(None, texts), None)


def required(element: Element, *paths: str) -> str:
    if (text := text_at(element, *paths)) is None:
        raise Refused(
            Phrase(
                "{element} lacks {paths}",
                element=local_name(element),
                paths=Phrase.joined(Phrase(" or "), paths),
            )
        )
    return text


def number_at(element: Element, *paths: str) -> Decimal:
    return unsigned(required(element, *paths), f"{local_name(element)}/{paths[0]}")


def moment_at(element: Element, path: str) -> dt.date | dt.datetime:
    """The choice of `Dt` and `DtTm`."""
    text = required(element, f"{path}/Dt", f"{path}/DtTm")
    return moment(text, f"{local_name(element)}/{path}")


def moment(text: str, place: str) -> dt.date | dt.datetime:
    """A time without offset is Berlin time."""
    try:
        if day := _DATE.fullmatch(text):
            found = dt.date.fromisoformat(day[1])
        elif "T24:00:00" in text:
            found = dt.date.fromisoformat(text[:10])
        elif _DATE.match(text):
            time = dt.datetime.fromisoformat(text)
            found = time if time.tzinfo else time.replace(tzinfo=BERLIN)
        else:
            raise ValueError(text)
    except ValueError:
        raise Refused(
            Phrase(
                "{place}: {text} is not a date such as 2026-12-31, or such a time",
                place=place,
                text=quoted(text),
            )
        ) from None
    if not FIRST_YEAR <= found.year <= LAST_YEAR:
        raise Refused(
            Phrase(
                "{place}: {text} is outside the years {first_year} to {last_year}",
                place=place,
                text=quoted(text),
                first_year=FIRST_YEAR,
                last_year=LAST_YEAR,
            )
        )
    return found
