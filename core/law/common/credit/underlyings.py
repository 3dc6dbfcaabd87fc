"""§§ 7(2), 10: the further exposure to what a derivative or a credit linked note refers to.

A bare § is the WuSolvV. The SolvV has the same in §§ 9, 13.
"""

from collections.abc import Iterator

from core.basics.exact import Array
from core.basics.language import Phrase
from core.book.rows import Rows, among
from core.engine.choice import always
from core.engine.day import Day
from core.engine.lines import Lines
from core.engine.treatments import Weighted
from core.law.common.credit.class_weights import WEIGHTED_KINDS
from core.law.common.credit.credit_rules import CreditRules
from core.law.common.credit.exposures import Exposures, unknown_counterparties
from core.law.common.credit.look_through import basket_weights, look_through_findings
from core.law.common.credit.position_weights import factors_by_kind


def reference_lines(rules: CreditRules, day: Day, rows: Rows, principal: Array) -> Iterator[Lines]:
    """In the class of the asset, not of the other party (§ 16(1)). A basket counts with the `principal`."""
    if len(single := rows.where(among(rows.underlying_kind, WEIGHTED_KINDS))):
        weights = rules.risk_weights(Exposures.of_underlyings(day, single))
        weights = weights.map(
            lambda weight: weight.within(weight.row, rules.cite("§ 10", solvv="§ 13"), Phrase("underlying"))
        )
        treatment = weights.combine(factors_by_kind(rules, single.underlying_kind), Weighted)
        yield Lines(single, treatment, single.underlying_amount, single.currency)
    if len(places := rows.stating("basket")):
        baskets = rows.where(places)
        treatment = basket_weights(rules, day, baskets).combine(always(rules.in_full, len(baskets)), Weighted)
        yield Lines(baskets, treatment, principal[places], baskets.currency)


def reference_findings(rules: CreditRules, day: Day, rows: Rows) -> Iterator[Lines]:
    owed = rows.where(rules.has_debtor(rows.underlying_kind, rows.underlying_counterparty))
    yield from unknown_counterparties(owed, owed.follow("underlying_counterparty"))
    yield from look_through_findings(day, rows.where(rows.stating("basket")), "basket")
