"""Which format a file has, and the call of its reader."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Protocol, cast

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.basics.modules import modules_in
from solvwatch.files import formats
from solvwatch.files.common.jsonl import is_json_lines
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import FaultCode, Item, RefusedAs
from solvwatch.files.sources.source import Source
from solvwatch.files.sources.unread import why_unread


class Format(Protocol):
    NAME: str

    def recognises(self, source: Source) -> bool: ...

    def read(self, source: Source, options: ReadOptions) -> Iterator[Item]: ...


def is_generic(format: Format) -> bool:
    return getattr(format, "GENERIC", False)


@cache
def all_formats() -> list[Format]:
    found = [cast(Format, module) for module in modules_in(formats).values() if hasattr(module, "recognises")]
    return sorted(found, key=is_generic)


def format_of(source: Source) -> Format | None:
    for format in all_formats():
        try:
            if format.recognises(source):
                return format
        except Refused:
            continue  # unreadable to this format; the one that takes the file names the cause
    return None


def reader_of(source: Source) -> Format | None:
    """None for JSON Lines. A format that is not read is refused by its name."""
    if _opens_as_json(source):
        return None
    if cause := why_unread(source):
        raise RefusedAs(FaultCode.UNSUPPORTED_FORMAT, Phrase.of(cause))
    if format := format_of(source):
        return format
    if source.head_text.lstrip().startswith("<"):
        from solvwatch.files.sources.safe_xml import local_name, parse_xml

        root = local_name(parse_xml(source.read(), source.encoding))[:60]
        cause = Phrase("this XML (<{root}>) is in no supported format", root=root)
        raise RefusedAs(FaultCode.UNSUPPORTED_FORMAT, cause)
    return None


def is_plain_json(source: Source) -> bool:
    with suppress(OSError, Refused):
        return _opens_as_json(source)
    return False


def _opens_as_json(source: Source) -> bool:
    """A SWIFT envelope and RTF open with a brace too."""
    text = source.head_text
    return is_json_lines(text) and not text.lstrip().startswith(("{1:", "{4:", "{\\rtf"))
