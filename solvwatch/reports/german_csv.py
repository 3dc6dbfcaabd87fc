"""CSV as German Excel reads it: byte order mark, semicolons and decimal commas."""

import csv
from collections.abc import Iterable, Sequence
from decimal import Decimal
from io import StringIO

from alerts.basics.plain_text import one_line

Cells = Sequence[Decimal | str]
_FORMULA_SIGNS = ("=", "+", "-", "@")


def csv_bytes(rows: Iterable[Cells]) -> bytes:
    output = StringIO()
    csv.writer(output, delimiter=";").writerows(map(_cell, row) for row in rows)
    return output.getvalue().encode("utf-8-sig")


def _cell(value: Decimal | str) -> str:
    if isinstance(value, Decimal):
        return f"{value:zf}".replace(".", ",")
    text = one_line(value)
    return f"'{text}" if text.startswith(_FORMULA_SIGNS) else text
