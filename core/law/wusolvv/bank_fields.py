"""Fields that only a bank's rules read. Whether an event is valid cannot depend on the entity's regime."""

from collections.abc import Iterator

from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.lines import Doubt, Lines, noted_once
from core.events.regimes import AddedToDerivative, AddedToPosition, AddedToSpotTrade

_FIELDS = {
    "position": tuple(AddedToPosition.model_fields),
    "trade": tuple(AddedToDerivative.model_fields | AddedToSpotTrade.model_fields),
}


def unused_fields(rows: Rows) -> Iterator[Lines]:
    table = rows.table
    for field in filter(table.uses, _FIELDS[table.name]):
        doubt = Doubt(
            f"{table.name}.{field}",
            Phrase("The WuSolvV has no use for {field}; it changes no figure.", field=field),
            "option_ignored",
        )
        yield from noted_once(rows.where(rows.stating(field)), doubt)
