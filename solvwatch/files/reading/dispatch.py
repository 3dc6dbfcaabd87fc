"""Which reader takes a file, and the call of it."""

from collections.abc import Iterator
from contextlib import suppress

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.common.codes import FaultCode, RefusedAs
from solvwatch.files.common.jsonl import is_json_lines
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Item
from solvwatch.files.reading.recognition import Format, format_of
from solvwatch.files.sources.source import Source
from solvwatch.files.sources.unread import why_unread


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


def read_among(
    format: Format,
    source: Source,
    options: ReadOptions,
    alike: list[Source],
    prepared: dict[Format, ReadOptions],
) -> Iterator[Item]:
    """A format whose files refer to each other has a `prepare` that sees them all."""
    if len(alike) > 1 and (prepare := getattr(format, "prepare", None)):
        if format not in prepared:
            prepared[format] = prepare(alike, options)
        options = prepared[format]
    yield from format.read(source, options)
