"""Everything the commands print. Names come from other people's systems, so they stay plain text."""

import json
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import Any

import typer
from rich.cells import cell_len

from core.basics.language import Phrase

UNKNOWN = Phrase("unknown")


def printable(text: str) -> str:
    """Control characters, terminal escapes among them, are spelt out. A phrase is in the chosen language."""
    return "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in Phrase.of(text).spoken)


def say(line: str = "", colour: str | None = None) -> None:
    typer.secho(printable(line), fg=colour)


def complain(line: str) -> None:
    typer.echo(printable(line), err=True)


def say_json(value: Any) -> None:
    typer.echo(json.dumps(value, indent=2))


def say_answer(answer: Any, as_json: bool, *lines: str) -> None:
    if as_json:
        say_json(answer)
    else:
        for line in lines:
            say(line)


def say_table(rows: Iterable[Sequence[str]], align: str) -> None:
    """`align` has "<" or ">" for each column. No cell is ever cut or wrapped to fit the terminal."""
    table = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*table, strict=True)]
    for row in table:
        cells = (_padded(*cell) for cell in zip(row, widths, align, strict=True))
        say("  ".join(cells).rstrip())


def _padded(cell: str, width: int, side: str) -> str:
    padding = " " * (width - cell_len(cell))
    return cell + padding if side == "<" else padding + cell


def number(value: Decimal | None) -> str:
    return UNKNOWN if value is None else Phrase("{value:,.2f}", value=value)


def euros(value: Decimal | None) -> str:
    return UNKNOWN if value is None else "EUR " + number(value)


def percent(value: Decimal | None) -> str:
    return UNKNOWN if value is None else number(value) + " %"
