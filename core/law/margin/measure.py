"""Margin as a measure. A group's threshold ties its netting sets together, so it is no sum of lines."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Totals
from core.engine.measure import Measure
from core.engine.regime import Part
from core.engine.result import Figures
from core.events.margin import Collateral
from core.events.netting import NettingAgreement
from core.law.margin.calculation import margin
from core.law.margin.models import Margin


def _exact(figure: Decimal | None, times: int = 100) -> Fraction | None:
    return None if figure is None else Fraction(figure) * times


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

    def parts(self, day: Day, totals: Totals, result: Margin) -> Iterator[Part]:
        moves, used = Phrase("what moves after the minimum transfer"), Phrase("what is used of the threshold")
        for row, figure in self.figures(result).items():
            yield Part(row, _exact(figure), *(("2.3", moves) if row.startswith("to_") else ("2.2", used)))
        for each in result.netting_sets:
            for line in each.lines:
                step = (
                    _exact(line.amount),
                    line.requirement,
                    f"{line.part}: " + line.reason,
                    _exact(line.base),
                    _exact(line.pct, 1),
                )
                for row in (f"to_receive:{each.id}", f"to_deliver:{each.id}"):
                    yield Part(row, *step, input_of=line.subject)
                if line.part.startswith("schedule"):
                    yield Part(f"threshold_used:{each.group}", *step, input_of=line.subject)


MARGIN = MarginIn("EUR")
