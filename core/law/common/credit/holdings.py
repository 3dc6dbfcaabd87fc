"""Assets behind a position, laid out as a book of their own, so that the rules for positions weigh them."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from core.basics.dates import from_micros
from core.book.book import Book
from core.engine.day import Day
from core.events.envelope import Event
from core.events.holdings import Asset
from core.events.positions import Position
from core.events.reference import Counterparty
from core.events.vocabulary import Kind
from core.law.common.ledger.balances import Positions

_ANY_AMOUNT = Decimal(1000)
_DEBTOR_OPTIONAL = (Kind.OTHER_ASSET, Kind.PREPAID_EXPENSE)


def _event(model: type[Event], type: str, id: str, fields: dict[str, Any]) -> Event:
    own = {name: value for name, value in fields.items() if name in model.model_fields and value is not None}
    own["id"] = id
    return model.model_construct(event_id=id, entity="", at=from_micros(0), type=type, **own)


def as_positions(day: Day, assets: Sequence[Asset]) -> Positions:
    """In the same order, each with a debtor of its own. Countries, rates and options are the entity's."""
    events = []
    for number, asset in enumerate(assets):
        fields = {"amount": _ANY_AMOUNT, **dict(asset), "counterparty": str(number)}
        if asset.kind in _DEBTOR_OPTIONAL and not (asset.sector and asset.country):
            del fields["counterparty"]
        events += [
            _event(Counterparty, "counterparty", str(number), fields),
            _event(Position, "position", str(number), fields),
        ]
    book = Book(day.book.records)
    book.apply(events)
    return Positions.of(day.with_book(book), book.rows("position"))
