"""What the engine asks of a body of rules."""

import datetime as dt
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple, Self

from core.basics.exact import Array
from core.basics.language import Phrase
from core.book.book import Change
from core.book.rows import Rows
from core.engine.backtest import Backtest, Baseline
from core.engine.choice import Choice
from core.engine.day import Day, Scope, whole_book
from core.engine.lines import Doubt, Gap, Lines, Totals
from core.engine.result import Result
from core.engine.revaluation import Revaluation, Shock
from core.engine.treatments import Charged, Percent, Step, Weighted
from core.events.envelope import Event


@dataclass(frozen=True)
class FormRow:
    number: str
    label_de: str
    label_en: str
    unit: str = "EUR"

    @property
    def label(self) -> Phrase:
        return Phrase.worded(self.label_en, self.label_de)


@dataclass(frozen=True)
class Part:
    """What a row holds that belongs to no single position."""

    row: str
    cents: Fraction | None
    """Unrounded hundredths of the row's unit; None where an input is missing."""
    paragraph: str
    reason: Phrase
    base: Fraction | None = None
    pct: Percent | None = None
    event: Event | None = None
    from_row: str | None = None
    input_of: str | None = None
    """Its subject, as `type:id`, if it only feeds the row's other parts, and so does not count."""

    @classmethod
    def of(cls, step: Step, event: Event | None = None) -> Self:
        return cls(step.row, step.cents, step.paragraph, step.reason, step.base, step.pct, event)


Outcome = Step | Part | Gap | Doubt
"""What a rule on sums yields. A part is a step that names the event behind it."""


class Exemption(NamedTuple):
    paragraph: str
    reason: Phrase


@dataclass(frozen=True)
class Regime:
    name: str
    form: Sequence[FormRow]
    lines: Callable[[Day, Scope], Iterable[Lines]]
    """The lines of some rows. Those of all rows are the lines of any split of them, put together."""
    result: Callable[[Day, Totals], Result]
    dependants: Callable[[Day, Change], Scope]
    """The rows whose lines a change may alter. It is asked both before and after the change."""
    share_to_hold: Callable[[Weighted | Charged], tuple[str, Fraction]]
    """The row that a line counts in, and the share of its amount that does."""
    parts: Callable[[Day, Totals, Result], Iterable[Part]]
    """With the shares of the lines, they make up every row of the result."""
    exemption: Callable[[Day, Rows], Exemption]
    """Why one position or trade has no line that counts."""
    baseline: Callable[[Day], Baseline]
    """What the next day's back-test needs of a close."""
    backtest: Callable[[Baseline, Day], Backtest]
    """The exceptions that a close must notify."""
    weight_to_lower: Callable[[Day, Rows, Array], Choice[Percent]]
    """Of positions with their booked balances. A contra position lowers the lowest first."""
    is_in_force: bool = True
    """Nothing is filed under repealed rules, so no deadline is announced."""
    memo_rows: Collection[str] = ()
    """Rows that lines count in without any effect on the surplus."""
    ageing: Callable[[Day, dt.date], Scope] = field(default=lambda day, last: whole_book(day.book))
    """The rows whose lines may differ on some date up to a later one, with no event."""
    years_of_its_own: Callable[[Day], tuple[str, list[int]] | None] = field(default=lambda day: None)
    """The type of event and its latest years, where the book has such in place of operating years."""
    traded_instruments: Callable[[Day], Collection[str]] = field(default=lambda day: ())
    """What is held at a stated market value, and so can be shocked without a price."""
    revalue: Callable[[Day, Shock], Revaluation] = field(default=lambda day, shock: Revaluation())
    """What a shock does to the market values that events state."""
