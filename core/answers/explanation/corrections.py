"""Why a position counts with another figure than its booked balance."""

from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from core.answers.explanation.models import Source
from core.basics.exact import from_cents
from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.day import Day
from core.engine.measure import Alike
from core.law.common.ledger.contra import corrections, peer_keys
from core.law.common.ledger.details import detailed

_MOST_EVENTS = 20


class Note(NamedTuple):
    place: int
    text: Phrase
    events: list[Source]


def _amount(cents: int) -> Decimal:
    return from_cents(int(cents))


def _events(positions: Rows) -> list[Source]:
    return [Source(type="position", event_id=id) for id in sorted(positions.event_id.tolist())[:_MOST_EVENTS]]


def _of_lists(day: Day, positions: Rows) -> Iterator[Note]:
    for row, account in detailed(day, positions).items():
        place = int(positions.index.searchsorted(row))
        items = day.book.referring("position", "details", [row])
        rest = (
            Phrase(", which is older and leaves {counted:,f}", counted=_amount(account.counted))
            if account.counted
            else ""
        )
        yield Note(
            place,
            Phrase("replaced by a list of {listed:,f}{rest}", listed=_amount(account.listed), rest=rest),
            _events(items),
        )
    ids = positions.table.ids
    for place in positions.stating("details").tolist():
        yield Note(place, Phrase("details position {id}", id=ids[positions.details[place]]), [])


def _of_contra(day: Day, positions: Rows, alike: Alike) -> Iterator[Note]:
    if not (corrected := corrections(day, positions, alike)):
        return
    peers = corrected.rows
    contra = peers.where(peers.contra)
    members: defaultdict[int, list[int]] = defaultdict(list)
    for place, key in enumerate(peer_keys(contra).tolist()):
        members[key].append(place)
    lowering = corrected.lowered_by > 0
    lowered = dict(zip(peers.index[lowering].tolist(), corrected.lowered_by[lowering], strict=True))
    for place, (row, key) in enumerate(
        zip(positions.index.tolist(), peer_keys(positions).tolist(), strict=True)
    ):
        if positions.contra[place]:
            yield Note(
                place, Phrase("contra: taken off the other positions of its kind, currency and debtor"), []
            )
        if row in lowered:
            behind = day.book.rows("position", contra.index[members[key]])
            yield Note(
                place,
                Phrase("lowered by contra positions: {lowered:,f}", lowered=_amount(lowered[row])),
                _events(behind),
            )


def notes(day: Day, positions: Rows, alike: Alike) -> Iterator[Note]:
    """The rows must be in order."""
    yield from _of_lists(day, positions)
    yield from _of_contra(day, positions, alike)
