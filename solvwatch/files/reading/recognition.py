"""Which format a file has."""

from collections.abc import Iterator
from functools import cache
from typing import Protocol, cast

from core.basics.errors import Refused
from solvwatch.basics.modules import modules_in
from solvwatch.files import formats
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Item
from solvwatch.files.sources.source import Source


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
