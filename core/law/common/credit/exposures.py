"""What a risk weight depends on, whether the exposure is a position, a trade or something behind one."""

from collections.abc import Iterator
from dataclasses import dataclass, field, fields, replace

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import Array, Mask
from core.basics.language import Phrase
from core.book.columns import UNSAID
from core.book.rows import Rows, places_in
from core.engine.day import Day
from core.engine.lines import Gap, Lines, noted
from core.events.iso_codes import EUR
from core.events.vocabulary import Kind


@dataclass(frozen=True)
class Exposures:
    day: Day
    kind: Array
    counterparty: Rows
    currency: Array
    funded_in_currency: Mask
    start_date: Array
    maturity_date: Array
    counts_as_capital: Mask
    position: Array | None = field(default_factory=lambda: None)
    """The row of each in the position table. A plain default would hide it from `_Selection`."""

    def __len__(self) -> int:
        return len(self.counterparty)

    def where(self, selection: Array) -> "Exposures":
        return _Selection(self, selection)

    def with_kind(self, kind: Array) -> "Exposures":
        gathered = Exposures(*(getattr(self, each.name) for each in fields(self)))
        return replace(gathered, kind=kind)

    @classmethod
    def of_positions(cls, day: Day, positions: Rows) -> "Exposures":
        return _OfPositions(day, positions)

    @classmethod
    def of_trades(cls, day: Day, trades: Rows, due: Array) -> "Exposures":
        """A claim on the trade's counterparty from the trade date until `due`, funded in euros only."""
        return cls(
            day,
            np.full(len(trades), Kind.RECEIVABLE.code),
            trades.follow("counterparty"),
            trades.currency,
            trades.currency == EUR,
            trades.trade_date,
            due,
            np.zeros(len(trades), np.bool_),
        )

    @classmethod
    def of_underlyings(cls, day: Day, rows: Rows) -> "Exposures":
        """As a position of that kind in the row's currency, with no dates."""
        undated = np.full(len(rows), NO_DATE)
        return cls(
            day,
            rows.underlying_kind,
            rows.follow("underlying_counterparty"),
            rows.currency,
            rows.currency == EUR,
            undated,
            undated,
            np.zeros(len(rows), np.bool_),
        )


class _OfPositions(Exposures):
    """Reads a field only when a rule does."""

    _rows: Rows

    def __init__(self, day: Day, rows: Rows) -> None:
        vars(self).update(day=day, position=rows.index, _rows=rows)

    def __len__(self) -> int:
        return len(self._rows)

    def where(self, selection: Array) -> Exposures:
        return _OfPositions(self.day, self._rows.where(selection))

    def __getattr__(self, name: str) -> Array | Rows:
        rows = self._rows
        values: Array | Rows
        if name == "counterparty":
            values = rows.follow(name)
        elif name == "funded_in_currency":
            said = rows.funded_in_currency
            values = (said == 1) | ((said == UNSAID) & (rows.currency == EUR))
        else:
            values = getattr(rows, name)
        vars(self)[name] = values
        return values


class _Selection(Exposures):
    """Gathers a field only when a rule reads it."""

    def __init__(self, whole: Exposures, selection: Array) -> None:
        places = places_in(selection)
        vars(self).update(
            day=whole.day, counterparty=whole.counterparty.where(places), _whole=whole, _places=places
        )

    def __getattr__(self, name: str) -> Array | None:
        held = vars(self)
        whole = getattr(held["_whole"], name)
        values: Array | None = None if whole is None else whole.take(held["_places"])
        held[name] = values
        return values


def unknown_counterparties(rows: Rows, counterparty: Rows) -> Iterator[Lines]:
    def gap(number: int) -> Gap:
        name = counterparty.table.ids[number]
        return Gap(
            f"counterparty:{name}",
            Phrase("Counterparty {name} is not known and counts as a 100 % corporate.", name=name),
            "unknown_counterparty",
        )

    unknown = ~counterparty.live
    return noted(rows.where(unknown), counterparty.index[unknown], gap)
