"""What a workbook leaves out, in English among its document properties, for whoever downloads it."""

from collections.abc import Iterable
from io import BytesIO
from typing import Any
from zipfile import BadZipFile, ZipFile

from defusedxml.ElementTree import fromstring

from solvwatch.basics.errors import Failed

_BECAUSE = ", because "


def note_omissions(book: Any, omitted: Iterable[tuple[str, str]]) -> None:
    for number, (item, reason) in enumerate(omitted, 1):
        book.set_custom_property(f"Not produced {number}", f"{item}{_BECAUSE}{reason}")


def omissions_in(workbook: bytes) -> dict[str, list[str]]:
    """The items, by reason."""
    try:
        properties = fromstring(ZipFile(BytesIO(workbook)).read("docProps/custom.xml"))
    except (BadZipFile, KeyError):
        raise Failed("the monitor's answer is not a whole workbook") from None
    found: dict[str, list[str]] = {}
    for each in properties:
        item, _, reason = "".join(each.itertext()).partition(_BECAUSE)
        found.setdefault(reason, []).append(item)
    return found
