"""The ECB's reference rates in the zip files that it publishes."""

from collections.abc import Iterator

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, Record
from solvwatch.files.formats import ecb_csv
from solvwatch.files.sources.source import Source
from solvwatch.files.sources.zip_members import is_zip, zip_members

NAME = Phrase("ECB reference rates (zip)")


def recognises(source: Source) -> bool:
    if not is_zip(source):
        return False
    try:
        members = zip_members(source)
    except Refused:
        return True  # damaged or too large, which `read` then says
    return bool(members) and all(map(ecb_csv.recognises, members))


def read(source: Source, options: ReadOptions) -> Iterator[Record | Fault]:
    for member in zip_members(source):
        yield from ecb_csv.read(member, options)
