"""Many small batches as few large ones: a book's work for a batch hardly depends on its rows."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from core.events.columns.batch import NO_CENTS, Batch, Cents, Coded, Texts, Values
from core.events.envelope import Event

_ROWS_AT_ONCE = 60_000


def joined(events: Iterable[Event | Batch]) -> Iterator[Event | Batch]:
    """The same events in another order."""
    waiting: defaultdict[tuple[type[Event], str], list[Batch]] = defaultdict(list)
    for each in events:
        if not isinstance(each, Batch):
            yield each
            continue
        alike = waiting[each.model, each.entity]
        alike.append(each)
        if sum(map(len, alike)) >= _ROWS_AT_ONCE:
            yield _batch(waiting.pop((each.model, each.entity)))
    yield from map(_batch, waiting.values())


def _batch(parts: Sequence[Batch]) -> Batch:
    if len(parts) == 1:
        return parts[0]
    examples = {field: column for part in parts for field, column in part.columns.items()}
    columns = {
        field: _column([part.columns.get(field) or _absent(example, len(part)) for part in parts])
        for field, example in examples.items()
    }
    return Batch(parts[0].model, parts[0].entity, np.concatenate([part.places for part in parts]), columns)


def _absent(like: Values, rows: int) -> Values:
    match like:
        case Texts():
            return Texts.of([""] * rows)
        case Cents():
            return Cents(np.full(rows, NO_CENTS))
        case Coded():
            return Coded(np.zeros(rows, np.int16), (None,))


def _column(parts: Sequence[Any]) -> Values:
    if isinstance(parts[0], Coded):
        codes: dict[Any, int] = {None: 0}
        tables = [np.array([codes.setdefault(each, len(codes)) for each in part.values]) for part in parts]
        data = np.concatenate([table.take(part.data) for table, part in zip(tables, parts, strict=True)])
        return Coded(data.astype(np.int16 if len(codes) < 2**15 else np.int32), tuple(codes))
    data = np.concatenate([part.data for part in parts])
    if isinstance(parts[0], Cents):
        return Cents(data)
    return Texts(data, np.concatenate([part.hashes for part in parts]))
