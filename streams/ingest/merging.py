"""Puts new rows among an entity's other new events, in the order in which all of them came."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any, TypeVar

import numpy as np

from streams.ingest.rows import Rows, places_of
from streams.store.batches import NewEvents

T = TypeVar("T")


def _merge(new: NewEvents, rows: Sequence[Rows]) -> None:
    places = np.concatenate([np.array(new.places, np.int64), places_of(rows)])
    order = places.argsort(kind="stable")
    sources, ascending = order.tolist(), places[order]

    def in_order(singles: Iterable[T], others: Iterable[list[T]]) -> Iterable[T]:
        return map(list(chain(singles, *others)).__getitem__, sources)

    ids = in_order(new.fingerprints, (each.ids for each in rows))
    fingerprints = in_order(new.fingerprints.values(), (each.fingerprints for each in rows))
    new.fingerprints = dict(zip(ids, fingerprints, strict=True))
    new.lines = list(in_order(new.lines, (each.stored for each in rows)))
    new.from_feed = True
    for each in rows:
        batch = each.batch
        new.batches.append(replace(batch, places=ascending.searchsorted(batch.places)))
        new.names.update(name for name in filter(None, each.names) if name[1])
        earliest: Any = batch.columns["at"].at(int(batch.micros().argmin()))
        new.earliest = min(filter(None, (new.earliest, earliest)))


def merge_rows(books: dict[str, NewEvents], rows: Sequence[Rows], trimmed: Mapping[str, int]) -> None:
    by_entity = defaultdict[str, list[Rows]](list)
    for each in rows:
        by_entity[each.batch.entity].append(each)
    for entity, own in by_entity.items():
        _merge(books.setdefault(entity, NewEvents(None, trimmed.get(entity, 0))), own)
