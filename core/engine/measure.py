"""Something that is calculated from a day's book: capital, margin, the netting of derivatives."""

import datetime as dt
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import ClassVar, Generic, TypeVar

from core.basics.language import Phrase
from core.book.book import Change
from core.book.rows import Rows
from core.engine.day import Day, Scope, in_slices, whole_book
from core.engine.lines import Lines, Totals
from core.engine.regime import Exemption, FormRow, Part
from core.engine.result import Figures, Finding, Value

R = TypeVar("R", bound=Value)
Alike = Sequence[Sequence[str]]
"""Lists of columns, the strictest first, in which positions agree."""


class Measure(ABC, Generic[R]):
    name: ClassVar[str]
    """Of its route, its part of a close, and its state in Redis."""
    model: type[R]
    """Its result, which has `gaps`."""
    restates = False
    """Whether a late change of its figures alone makes a new revision of a close."""
    alike: Alike = ()
    """Which peers a contra position lowers first. By default, those of the lowest weight."""

    @abstractmethod
    def of(self, day: Day) -> R:
        """From the whole book."""

    def is_on(self, day: Day) -> bool:
        """Whether the monitor keeps, seals and alerts on it. It can be asked for either way."""
        return True

    def figures(self, result: R) -> Figures:
        """What a close seals of it."""
        return {}

    def form(self, day: Day, result: R) -> dict[FormRow, Decimal | None]:
        """The rows that can be explained, with their figures."""
        return {FormRow(name, name, name): figure for name, figure in self.figures(result).items()}

    def parts(self, day: Day, totals: Totals, result: R) -> Iterable[Part]:
        """With the shares of any lines, they make up every row of the form."""
        return ()

    def exemption(self, day: Day, subject: Rows) -> Exemption:
        """Why one position or trade has no line that counts."""
        return Exemption("", Phrase("counts in no row"))

    def with_gaps(self, result: R, gaps: Sequence[Finding], *, first: bool = True) -> R:
        """With inputs that are known to be missing from outside the book."""
        own = dict(result)["gaps"]
        return result.model_copy(update={"gaps": [*gaps, *own] if first else [*own, *gaps]})


class Summed(Measure[R]):
    """It follows from the totals of its rows' lines, so an event costs the same at any size of book."""

    restates = True

    @abstractmethod
    def lines(self, day: Day, scope: Scope) -> Iterable[Lines]:
        """Those of all rows are the lines of any split of them, put together."""

    @abstractmethod
    def dependants(self, day: Day, change: Change) -> Scope:
        """The rows whose lines a change may alter. It is asked both before and after the change."""

    @abstractmethod
    def result(self, day: Day, totals: Totals) -> R: ...

    @abstractmethod
    def is_breached(self, result: R) -> bool: ...

    def ageing(self, day: Day, last: dt.date) -> Scope:
        """The rows whose lines may differ on some date up to a later one, with no event."""
        return whole_book(day.book)

    def totals(self, day: Day) -> Totals:
        return Totals(lines for scope in in_slices(whole_book(day.book)) for lines in self.lines(day, scope))

    def of(self, day: Day) -> R:
        return self.result(day, self.totals(day))
