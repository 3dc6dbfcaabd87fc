"""Which positions and trades lie behind a change of the surplus."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import partial

import numpy as np

from core.answers.explanation.ranking import Ranking, contributions_of
from core.answers.explanation.wording import phrase
from core.basics.exact import Array, from_cents, sum_by
from core.basics.language import Phrase
from core.engine.day import Day, Scope, whole_book
from core.engine.lines import Lines
from core.engine.result import Requirement, Result, Value
from core.engine.treatments import Charged, Weighted
from core.law.regimes import regime_of

CAUSES_NAMED = 5


class Cause(Value):
    subject: str
    reason: Phrase
    amount: Decimal
    """The change of the surplus: negative where it falls."""


def _share(day: Day, treatment: Hashable) -> Fraction:
    if not isinstance(treatment, Weighted | Charged):
        return Fraction(0)
    regime = regime_of(day)
    row, share = regime.share_to_hold(treatment)
    return Fraction(0) if row in regime.memo_rows else share


def _lines(day: Day, scope: Scope) -> Iterator[Lines]:
    counting = (Weighted, Charged)
    for lines in regime_of(day).lines(day, scope):
        if len(lines.rows) and any(isinstance(option, counting) for option in lines.treatment.options):
            yield lines


@dataclass(frozen=True)
class Burdens:
    """The capital that each row needs or uses up, in euro cents, and the result that it belongs to."""

    result: Result
    by_table: dict[str, Array]

    @classmethod
    def of(cls, day: Day, result: Result, scope: Scope | None = None) -> "Burdens":
        by_table: dict[str, Array] = {}
        for lines in _lines(day, scope or whole_book(day.book)):
            table = lines.rows.table
            sums = sum_by(
                lines.rows.index, contributions_of(day, lines, partial(_share, day)), len(table.ids)
            )
            by_table[table.name] = by_table[table.name] + sums if table.name in by_table else sums
        return cls(result, by_table)

    def padded(self, table: str, size: int) -> Array:
        held = self.by_table.get(table, np.zeros(0, np.int64))
        return np.concatenate([held, np.zeros(size - len(held), held.dtype)])


def _reason(day: Day, table: str, number: int) -> Phrase:
    """That of the row's largest line."""
    rows = day.book.rows(table, np.array([number]))
    scope = {name: np.zeros(0, np.int64) for name in day.book.tables} | {table: rows.index}
    for entry in Ranking(day, _lines(day, scope), partial(_share, day)).entries(0, 1):
        part = entry.treatment.weight if isinstance(entry.treatment, Weighted) else entry.treatment
        if entry.cents:
            return phrase(*(getattr(part, name) for name in ("reason", "paragraph", "pct")))
    if not rows.live[0]:
        return Phrase("removed")
    return Phrase("needs no capital of its own any more")


def _overheads(before: Result, after: Result) -> Cause:
    """SolvV § 2(4): while overheads set the requirement, they offset what the risks do."""

    def effect(result: Result) -> Decimal:
        test = next((test for test in result.tests if test.name is Requirement.OVERHEADS), None)
        if test is None:
            return Decimal(0)
        further_tier3 = (test.available or 0) - (result.own_funds or 0)
        return further_tier3 + result.components.credit + result.components.market - test.required

    return Cause(
        subject="overheads", reason=Phrase("the overheads requirement"), amount=effect(after) - effect(before)
    )


def _other_causes(before: Result, after: Result) -> Iterable[Cause]:
    def change(old: Decimal | None, new: Decimal | None) -> Decimal:
        return Decimal(0) if old is None or new is None else new - old

    old, new = before.components, after.components
    return (
        Cause(
            subject="own_funds", reason=Phrase("own funds"), amount=change(before.own_funds, after.own_funds)
        ),
        Cause(
            subject="operational",
            reason=Phrase("operational risk"),
            amount=change(new.operational, old.operational),
        ),
        Cause(subject="market", reason=Phrase("market risk"), amount=change(new.market, old.market)),
        _overheads(before, after),
    )


def largest_causes(day: Day, before: Burdens, after: Burdens, only_falls: bool = False) -> list[Cause]:
    """Both are of the same book, which `day` shows as it is after."""
    causes = [
        each for each in _other_causes(before.result, after.result) if each.amount < 0 or not only_falls
    ]
    for table in sorted(before.by_table.keys() | after.by_table.keys()):
        ids = day.book.tables[table].ids
        change = before.padded(table, len(ids)) - after.padded(table, len(ids))
        moved = np.flatnonzero(change < 0 if only_falls else change)
        for number in moved[np.argsort(-np.abs(change[moved]), kind="stable")[:CAUSES_NAMED]].tolist():
            amount = from_cents(int(change[number]))
            causes.append(
                Cause(subject=f"{table}:{ids[number]}", reason=_reason(day, table, number), amount=amount)
            )
    ranked = sorted(
        (cause for cause in causes if cause.amount), key=lambda cause: (-abs(cause.amount), cause.subject)
    )
    return ranked[:CAUSES_NAMED]
