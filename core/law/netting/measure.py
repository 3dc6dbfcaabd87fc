"""Netting as a measure that is only asked for: capital already counts its result."""

from core.engine.day import Day
from core.engine.measure import Measure
from core.law.netting.assessment import netting
from core.law.netting.result import Netting


class _Netting(Measure[Netting]):
    name = "netting"
    model = Netting

    def of(self, day: Day) -> Netting:
        return netting(day)


NETTING = _Netting()
