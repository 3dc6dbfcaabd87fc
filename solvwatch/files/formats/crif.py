"""A CRIF holds no events. It is recognised here so that it is refused by name, and not as a bad table."""

from collections.abc import Iterator

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Record
from solvwatch.files.crif.layout import is_crif
from solvwatch.files.sources.source import Source

NAME = "CRIF"
recognises = is_crif


def read(source: Source, options: ReadOptions) -> Iterator[Record]:
    raise Refused(Phrase("this is a CRIF file, which holds no events; only `solvwatch margin` reads it"))
