"""Margin as a measure. A group's threshold ties its netting sets together, so it is no sum of lines."""

from dataclasses import dataclass

from core.engine.day import Day
from core.engine.measure import Measure
from core.engine.result import Figures
from core.events.margin import Collateral
from core.events.netting import NettingAgreement
from core.law.margin.calculation import margin
from core.law.margin.models import Margin


@dataclass(frozen=True)
class MarginIn(Measure[Margin]):
    name = "margin"
    model = Margin
    currency: str

    def of(self, day: Day) -> Margin:
        return margin(day, self.currency)

    def is_on(self, day: Day) -> bool:
        """With any netting set. Reads no row of a book in which no trade has ever named one."""
        if any(day.book.records.every(model) for model in (NettingAgreement, Collateral)):
            return True
        if not day.book.tables["trade"].uses("netting_set"):
            return False
        trades = day.book.rows("trade")
        return bool(trades.live[trades.stating("netting_set")].any())

    def figures(self, result: Margin) -> Figures:
        return {
            **{f"to_receive:{each.id}": each.to_receive for each in result.netting_sets},
            **{f"to_deliver:{each.id}": each.to_deliver for each in result.netting_sets},
            **{f"threshold_used:{group.id}": group.used for group in result.groups},
        }


MARGIN = MarginIn("EUR")
