"""Positions' names. The book holds none, so they are added to finished lines."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import repeat

from core.answers.explanation.models import Explanation, Line
from core.events import Event
from core.events.columns.batch import Batch
from core.events.positions import Position

NameKey = tuple[str, str]
"""A position's counterparty, empty if it has none, and the id of the event that states the name."""


def key_of(line: Line) -> NameKey | None:
    if line.subject_type != "position" or not line.events:
        return None
    return line.counterparty or "", line.events[0].event_id


def named_lines(lines: Iterable[Line], names: Mapping[NameKey, str]) -> Iterator[Line]:
    for line in lines:
        name = (key := key_of(line)) and names.get(key)
        yield line.model_copy(update={"name": name}) if name else line


def named_page(page: Explanation, names: Mapping[NameKey, str]) -> Explanation:
    return page.model_copy(update={"lines": list(named_lines(page.lines, names))})


class StatedNames:
    """Collects the names from events that still hold them."""

    def __init__(self) -> None:
        self._by_entity: dict[str, dict[NameKey, str]] = {}

    def take(self, event: Event | Batch) -> None:
        if type(event) is Position and event.name:
            self.of(event.entity)[event.counterparty or "", event.event_id] = event.name
        elif isinstance(event, Batch) and event.model is Position and "name" in event.columns:
            named = event.where(event.columns["name"].stated())
            parties = (
                named.texts("counterparty").data.tolist() if "counterparty" in named.columns else repeat("")
            )
            keys = zip(parties, named.texts("event_id").data.tolist(), strict=False)
            self.of(event.entity).update(zip(keys, named.texts("name").data.tolist(), strict=True))

    def of(self, entity: str) -> dict[NameKey, str]:
        return self._by_entity.setdefault(entity, {})
