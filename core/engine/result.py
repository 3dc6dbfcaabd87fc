"""What an assessment answers, and what a sealed close adds to it."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from enum import StrEnum
from operator import not_
from typing import Annotated, Any, Self

from pydantic import Field

from core.basics.language import Phrase
from core.basics.value import Value as Value
from core.engine.backtest import Backtest
from core.engine.rules_version import FIRST_RULES

Figures = dict[str, Decimal | None]
"""Of a measure, by name. One that is left out is zero; one whose input is missing is null."""
UNLESS_EMPTY: Any = Field(default_factory=dict, exclude_if=not_)
UNLESS_NONE: Any = Field(default=None, exclude_if=lambda value: value is None)


class Status(StrEnum):
    COMPLIANT = "compliant"
    WARNING = "warning"
    INCOMPLETE = "incomplete"
    BREACH = "breach"


class Finding(Value):
    """A gap or a warning."""

    subject: str
    message: Phrase
    code: str | None = Field(default=None, exclude_if=lambda code: code is None)
    """Stable, for programs. Not every finding has one."""


class Components(Value):
    """The capital to hold, by type of risk, as far as the inputs are known."""

    credit: Decimal
    operational: Decimal
    market: Decimal


class Requirement(StrEnum):
    CREDIT_AND_OPERATIONAL = "credit_and_operational"
    MARKET = "market"
    OVERHEADS = "overheads"
    FLOOR = "floor"


class CapitalTest(Value):
    """One of a bank's requirements, against the funds that may cover it."""

    name: Requirement
    paragraph: str
    required: Decimal
    available: Decimal | None
    shortfall: Decimal | None
    notifiable: bool
    """Whether SolvV § 7 has a failure notified. These tests' shortfalls add up to the result's."""


class Result(Value):
    """Amounts are euros with two decimals. A figure whose input is missing is null, not zero."""

    entity: str
    date: dt.date
    regime: str
    status: Status
    own_funds: Decimal | None
    requirement: Decimal
    surplus: Decimal | None
    shortfall: Decimal
    ratio_pct: Decimal | None
    components: Components
    rows: dict[str, Decimal | None]
    gaps: list[Finding]
    warnings: list[Finding]
    tests: list[CapitalTest] = []  # noqa: RUF012
    """Empty for a cooperative, whose one test is the surplus."""

    @property
    def failed_tests(self) -> list[CapitalTest]:
        """Those that a notice states."""
        return [test for test in self.tests if test.shortfall and test.notifiable]

    @property
    def missed_floor(self) -> CapitalTest | None:
        return next((test for test in self.tests if test.shortfall and test.name is Requirement.FLOOR), None)

    @property
    def operational_if_known(self) -> Decimal | None:
        """For people to read: its component is 0.00 where a gap leaves it out."""
        left_out = any(gap.subject in ("operating_year", "operational_risk") for gap in self.gaps)
        return None if left_out else self.components.operational

    @property
    def credit_if_known(self) -> Decimal | None:
        return self._if_known(self.components.credit, "0140", "4000")

    @property
    def market_if_known(self) -> Decimal | None:
        return self._if_known(self.components.market, "0310", "6000")

    def _if_known(self, component: Decimal, *its_row_in_each_regime: str) -> Decimal | None:
        return None if any(self.rows.get(row, 0) is None for row in its_row_in_each_regime) else component

    def with_gaps(self, gaps: Sequence[Finding]) -> Self:
        """With inputs that are known to be missing from outside the book."""
        if not gaps:
            return self
        status = self.status if self.status is Status.BREACH else Status.INCOMPLETE
        return self.model_copy(update={"status": status, "gaps": [*gaps, *self.gaps]})


_IfStated = Annotated[str | None, Field(exclude_if=lambda text: text is None)]


class Institution(Value):
    """What letters and forms say of it. Each field is that of the `entity` event."""

    name: str
    address: str | None = None
    bafin_address: _IfStated = None
    bundesbank_address: _IfStated = None
    register_entry: _IfStated = None
    institution_number: _IfStated = None
    contact: _IfStated = None
    preparer: _IfStated = None

    @classmethod
    def of(cls, entity: str, statement: object | None) -> Self:
        return cls.model_validate(statement, from_attributes=True) if statement else cls(name=entity)


class NamedCause(Value):
    """In words, with no id and no natural person's name."""

    what: Phrase
    amount: Decimal
    """By how much it lowers the surplus."""


class MainCauses(Value):
    since: dt.date | None
    """The last day without a shortfall. Without one, these are the items that need most capital."""
    largest: list[NamedCause]


class Difference(Value):
    field: str
    """A form row such as 0200, or `status`, `shortfall`, `cutoff`, `gaps`, `warnings` or `backtest`.

    For a bank also `floor`, and a test's shortfall such as `test:market`.
    """
    before: str | None
    after: str | None


class LateEvent(Value):
    event_id: str
    type: str
    subject: str
    at: dt.datetime


class RulesChange(Value):
    """Splits a revision's differences by their cause."""

    before: str
    after: str
    by_rules: list[Difference]
    """From the revision before to what the new rules make of the same events."""
    by_events: list[Difference]
    """From there to this revision."""


class Restatement(Value):
    """What a revision changed, and why."""

    differences: list[Difference]
    late_events: list[LateEvent]
    """The first of those before the cut-off that arrived since the revision before."""
    late_event_count: int
    rules_change: RulesChange | None = None
    """Given where the revision before was sealed under other rules."""
    measures: dict[str, list[Difference]] = UNLESS_EMPTY
    """Those of the measures beside capital. No letter states them."""


class Close(Result):
    """One revision of a sealed day. It never changes; a late event makes the next revision."""

    revision: int
    cutoff: dt.datetime
    sealed_at: dt.datetime
    business_day: bool
    institution: Institution
    backtest: Backtest = Backtest()
    restatement: Restatement | None = None
    journal_position: int = 0
    """The close counts the events of the entity's journal up to this entry."""
    rules: str = FIRST_RULES
    """The version of the calculation that sealed it."""
    causes: MainCauses | None = Field(default=None, exclude_if=lambda causes: causes is None)
    """Of a shortfall."""
    measures: dict[str, Figures] = UNLESS_EMPTY
    """Those beside capital that are switched on, from the same events."""
