"""Each item of §§ 324 to 337 as a table, or as the reason why there is none."""

from dataclasses import dataclass

from core.engine.day import Day
from core.engine.result import Result
from core.law.solvv.disclosure.basis import Basis
from core.law.solvv.disclosure.items import ITEMS, Item
from core.law.solvv.disclosure.reasons import Reason
from core.law.solvv.disclosure.table import Table


@dataclass(frozen=True)
class Disclosure:
    tables: list[tuple[Item, Table]]
    omitted: list[tuple[Item, Reason]]


def _outcome(item: Item, basis: Basis) -> Table | Reason:
    if isinstance(item.source, Reason):
        return item.source
    if not basis.gives_the_result:
        return Reason.NOT_AS_SEALED
    return item.source(basis) or Reason.NOTHING_HELD


def disclose(day: Day, result: Result) -> Disclosure:
    """No table is made from a book that does not give the result's rows."""
    basis = Basis(day, result)
    outcomes = [(item, _outcome(item, basis)) for item in ITEMS]
    return Disclosure(
        [(item, found) for item, found in outcomes if isinstance(found, Table)],
        [(item, found) for item, found in outcomes if isinstance(found, Reason)],
    )
