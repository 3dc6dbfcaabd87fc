"""§§ 48, 56: a securitised portfolio, weighed as if it were ours, and the weights of its tranches."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from core.book.rows import Rows
from core.engine.day import Day
from core.events.holdings import Tranche
from core.law.common.credit.position_lines import position_lines
from core.law.common.credit.tranches import WeighedPool, looked_through_pct
from core.law.wusolvv.credit import RULES
from core.law.wusolvv.form import Row
from core.law.wusolvv.parameters import FULL_WEIGHT_PCT, PAST_DUE_PCT


class Pool(WeighedPool):
    @classmethod
    def of(cls, day: Day, transaction: Rows) -> "Pool":
        """§ 48. For the cap of § 57(2), everything past due weighs 150 %."""
        return cls.weighed(day, transaction, partial(position_lines, RULES), Row.PAST_DUE, PAST_DUE_PCT)

    def tranche_weights_pct(self, tranches: Sequence[Tranche]) -> dict[str, Fraction]:
        """§ 56(2): the average weight times the concentration ratio, not below a rated senior tranche."""
        weights = dict.fromkeys((tranche.id for tranche in tranches), Fraction(FULL_WEIGHT_PCT))
        rated = {tranche.id: Fraction(tranche.rated_weight_pct or 0) for tranche in tranches}
        for tranche in tranches if self.exposure else ():
            looked_through = looked_through_pct(100 * self.weighted / self.exposure, tranche, tranches, rated)
            weights[tranche.id] = min(weights[tranche.id], looked_through)
        return weights
