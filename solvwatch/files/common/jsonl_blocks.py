"""Blocks of JSON Lines as columns of text."""

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial

import numpy as np

from core.basics.ahead import one_ahead
from core.events.columns.checks import batches_from
from core.events.columns.json_lines import JsonColumns
from solvwatch.files.common.records import Fault, Record, TextRows

ReadLines = Callable[[Iterable[tuple[int, str]]], Iterator[Record | Fault]]
_SURROGATE = re.compile("[\\ud800-\\udfff]")


def text_rows(file: str, blocks: Iterable[str], start: int, read: ReadLines) -> Iterator[TextRows]:
    columns = JsonColumns()

    def rows_of(block: str) -> TextRows:
        nonlocal start
        try:
            texts = columns.texts_of(block)
        except UnicodeEncodeError:
            # No plain line holds a control character, so these are read one by one, as they stand.
            texts = columns.texts_of(_SURROGATE.sub("\0", block))
        numbers = np.arange(start, start + len(texts))
        start += len(texts)
        lines = cache(partial(block.split, "\n"))

        def items(places: list[int]) -> Iterator[Record | Fault]:
            return read(zip(numbers[places].tolist(), map(lines().__getitem__, places), strict=True))

        return TextRows(file, numbers, texts, items)

    return one_ahead(_with_batches, one_ahead(rows_of, blocks))


def _with_batches(rows: TextRows) -> TextRows:
    return rows._replace(batches=batches_from(rows.texts))
