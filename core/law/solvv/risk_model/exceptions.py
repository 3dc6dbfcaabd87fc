"""§ 318: the days on which a loss was above the value at risk, and what they add to the multiplier."""

import datetime as dt
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import takewhile

from core.basics.language import Phrase
from core.engine.backtest import ModelException
from core.engine.day import Day
from core.engine.lines import Doubt, Gap
from core.events.bank.risk_model import ExcusedException, ModelBacktest, RiskModel, ValueChange
from core.law.solvv.risk_model.periods import business_days_before, missing_days, named

BACKTEST_DAYS = 250
# Table 25, from no exception to ten and more.
_ADD_ONS = tuple(map(Decimal, (*["0.00"] * 5, "0.40", "0.50", "0.65", "0.75", "0.85", "1.00")))


def add_on_for(exceptions: int) -> Decimal:
    return _ADD_ONS[min(exceptions, len(_ADD_ONS) - 1)]


def exceptions_of(test: ModelBacktest) -> Iterator[ModelException]:
    """§ 318(1) sentences 3 and 4."""
    changes: dict[ValueChange, Decimal] = {
        "hypothetical": test.hypothetical_change,
        "actual": test.actual_change,
    }
    for name, change in changes.items():
        if (loss := -change) > test.one_day_var:
            yield ModelException(
                date=test.date,
                change=name,
                loss=loss,
                limit=test.one_day_var,
                excess=loss - test.one_day_var,
                reason=test.reason,
            )


@dataclass(frozen=True)
class Tally:
    """§ 318(2): the exceptions of the last 250 business days."""

    hypothetical: int
    actual: int
    excused: int
    untested: list[dt.date]

    @property
    def add_on(self) -> Decimal:
        return add_on_for(max(self.hypothetical, self.actual))

    def findings(self) -> Iterator[Gap | Doubt]:
        """An untested day is a gap where an exception on each could raise the add-on."""
        if not self.untested:
            return
        missing = Phrase(
            "The back-test of § 318(1) is missing for {untested}.", untested=named(self.untested)
        )
        if add_on_for(max(self.hypothetical, self.actual) + len(self.untested)) > self.add_on:
            yield Gap(
                "model_backtest",
                Phrase(
                    "{missing} The add-on of {add_on} may be too low.", missing=missing, add_on=self.add_on
                ),
                "backtest_missing",
            )
        else:
            yield Doubt(
                "model_backtest",
                Phrase("{missing} That cannot change the add-on.", missing=missing),
                "backtest_missing",
            )


def _is_excused(day: Day, exception: ModelException) -> bool:
    excuse = day.book.records.latest(ExcusedException, up_to=exception.date.toordinal())
    return excuse is not None and excuse.date == exception.date and excuse.only in (None, exception.change)


def tally(day: Day, model: RiskModel) -> Tally:
    days = business_days_before(day.calendar, day.date, BACKTEST_DAYS)
    series = day.book.records.newest_first(ModelBacktest, up_to=days[-1].toordinal())
    tests = list(takewhile(lambda test: test.date >= days[0], series))
    found = [exception for test in tests for exception in exceptions_of(test)]
    counts = Counter(exception.change for exception in found if not _is_excused(day, exception))
    untested = missing_days(model, days, (test.date for test in tests))
    return Tally(counts["hypothetical"], counts["actual"], len(found) - counts.total(), untested)
