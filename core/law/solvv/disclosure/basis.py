"""What the tables are made of: a result, with the book and the lines that it came from."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property

import numpy as np

from core.basics.exact import Mask
from core.book.index import distinct
from core.book.rows import Rows
from core.engine.choice import by_value
from core.engine.day import Day, in_slices, whole_book
from core.engine.lines import Gap, Lines, Totals
from core.engine.regime import Part
from core.engine.result import Result
from core.engine.treatments import Charged, Item, Weighted
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.derivatives import Derivatives, running_derivatives
from core.law.solvv.calculation import REGIME
from core.law.solvv.form import MARKET, TOTALS, Row

# These gaps leave no amount behind that would tell its row.
_MAY_LACK = {"fx_rates": Row.CURRENCY_POSITION.value, "price": MARKET}


def lines_of(day: Day) -> list[Lines]:
    return [lines for scope in in_slices(whole_book(day.book)) for lines in REGIME.lines(day, scope)]


def only(lines: Lines, chosen: Mask) -> Lines:
    places = chosen.nonzero()[0]
    # Without the options that are no longer in use, which may be of another type.
    treatment = by_value(lines.treatment.codes[places], lines.treatment.options.__getitem__)
    return Lines(
        lines.rows.where(places), treatment, lines.cents[places], lines.currency[places], lines.scale
    )


def treated(every: Iterable[Lines], wanted: Callable[[object], bool]) -> Iterator[Lines]:
    """The parts of the lines that have such a treatment."""
    for lines in every:
        if any(map(wanted, lines.treatment.options)) and (chosen := lines.treatment.array(wanted)).any():
            yield only(lines, chosen)


def weighted_in(every: Iterable[Lines], rows: Collection[str]) -> list[Lines]:
    return list(treated(every, lambda each: isinstance(each, Weighted) and each.weight.row in rows))


def is_deduction(treatment: object) -> bool:
    return isinstance(treatment, Charged) and treatment.row == Row.DEDUCTED_SECURITISATIONS


def rows_behind(day: Day, every: Iterable[Lines], table: str) -> Rows:
    """In order, each once."""
    named = [lines.rows.index for lines in every if lines.rows.table.name == table]
    return day.book.rows(table, distinct(np.concatenate([np.zeros(0, np.int64), *named])))


@dataclass(frozen=True)
class Basis:
    day: Day
    result: Result

    @cached_property
    def lines(self) -> list[Lines]:
        return lines_of(self.day)

    @cached_property
    def totals(self) -> Totals:
        return Totals(self.lines)

    @cached_property
    def gives_the_result(self) -> bool:
        return REGIME.result(self.day, self.totals).rows == self.result.rows

    @cached_property
    def _unvalued(self) -> set[str]:
        rows = {
            each.weight.row if isinstance(each, Weighted) else each.row
            for each, currency, _ in self.totals.sums
            if isinstance(each, Weighted | Charged | Item)
            and isinstance(self.day.market.rate_finding(currency), Gap)
        }
        lacking = {gap.subject.partition(":")[0] for gap in self.result.gaps}
        rows |= {row for subject, row in _MAY_LACK.items() if subject in lacking}
        for total, parts in TOTALS.items():
            if not rows.isdisjoint(parts):
                rows.add(total)
        return rows

    def row(self, number: str) -> Decimal | None:
        """As in the result, but unknown where a missing rate or price may be why it is 0."""
        amount = self.result.rows[number]
        return None if amount == 0 and number in self._unvalued else amount

    @cached_property
    def parts(self) -> list[Part]:
        return list(REGIME.parts(self.day, self.totals, self.result))

    @cached_property
    def credit(self) -> list[Lines]:
        """Every line that is weighted or deducted."""
        return list(treated(self.lines, lambda each: isinstance(each, Weighted) or is_deduction(each)))

    @cached_property
    def positions(self) -> Positions:
        """Those that bear credit risk. The rules alone say which."""
        return Positions.of(self.day, rows_behind(self.day, self.credit, "position"))

    @cached_property
    def derivatives(self) -> Derivatives:
        return running_derivatives(self.day, rows_behind(self.day, self.credit, "trade"))
