"""KWG § 10c: claims within a group or an institutional protection scheme."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.choice import by_value
from core.engine.lines import Doubt, Lines
from core.engine.treatments import Weight
from core.events.bank.group import ZeroWeight
from core.law.common.credit.credit_rules import CreditRules, Weights
from core.law.common.credit.exposures import Exposures
from core.law.solvv.naming import noted_by_title

PARAGRAPH = "KWG § 10c"
_GROUNDS = {
    ZeroWeight.GROUP.code: (f"{PARAGRAPH}(1)", Phrase("owed by a company of the same group")),
    ZeroWeight.PROTECTION_SCHEME.code: (
        f"{PARAGRAPH}(2)",
        Phrase("owed by a member of the same protection scheme"),
    ),
}


def with_zero_weights(rules: CreditRules) -> CreditRules:
    """The class stays. What is or may be the debtor's own funds keeps its weight too."""

    def weigh(chosen: CreditRules, exposures: Exposures) -> Weights:
        weights, book = rules.weigh(chosen, exposures), exposures.day.book
        if not book.tables["counterparty"].uses("zero_weight"):
            return weights
        debtors = exposures.counterparty
        free = debtors.live & (debtors.zero_weight > 0) & ~exposures.counts_as_capital
        free &= chosen.has_debtor(exposures.kind, debtors.index)
        if exposures.position is not None:
            free &= ~book.rows("position", exposures.position).subordinated
        if not len(places := np.flatnonzero(free)):
            return weights
        grounds = by_value(debtors.zero_weight[places], _GROUNDS.__getitem__)
        zero = weights.where(places).combine(grounds, lambda usual, ground: Weight(usual.row, 0, *ground))
        return weights.replacing(places, zero)

    return replace(rules, weigh=weigh)


def rated_all_the_same(rows: Rows) -> Iterator[Lines]:
    """§ 10c(3): the weight is open only to what the institution takes out of its internal ratings."""
    if len(rated := rows.where(rows.stating("irb"))):
        debtors = rated.follow("counterparty")
        yield from noted_by_title(
            Doubt,
            "option_ignored",
            rated.where(rated.live & debtors.live & (debtors.zero_weight > 0)),
            Phrase("states irb, so its counterparty's zero_weight does not apply (KWG § 10c(3))."),
        )
