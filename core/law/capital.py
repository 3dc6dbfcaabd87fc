"""Capital as a measure. The entity's regime has the rules."""

import datetime as dt
from collections.abc import Iterable
from decimal import Decimal

from core.book.book import Change
from core.book.rows import Rows
from core.engine.day import Day, Scope
from core.engine.lines import Lines, Totals
from core.engine.measure import Summed
from core.engine.regime import Exemption, FormRow, Part
from core.engine.result import Result, Status
from core.law.regimes import regime_of


class _Capital(Summed[Result]):
    name = "capital"
    model = Result

    def lines(self, day: Day, scope: Scope) -> Iterable[Lines]:
        return regime_of(day).lines(day, scope)

    def dependants(self, day: Day, change: Change) -> Scope:
        return regime_of(day).dependants(day, change)

    def ageing(self, day: Day, last: dt.date) -> Scope:
        return regime_of(day).ageing(day, last)

    def result(self, day: Day, totals: Totals) -> Result:
        return regime_of(day).result(day, totals)

    def form(self, day: Day, result: Result) -> dict[FormRow, Decimal | None]:
        return {row: result.rows[row.number] for row in regime_of(day).form}

    def parts(self, day: Day, totals: Totals, result: Result) -> Iterable[Part]:
        return regime_of(day).parts(day, totals, result)

    def exemption(self, day: Day, subject: Rows) -> Exemption:
        return regime_of(day).exemption(day, subject)

    def is_breached(self, result: Result) -> bool:
        return result.status is Status.BREACH


CAPITAL = _Capital()
