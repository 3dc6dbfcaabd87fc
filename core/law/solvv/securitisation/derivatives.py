"""§§ 238(1), 251(1): a derivative that hedges a securitisation vehicle is a position in its transaction."""

from collections.abc import Iterator

import numpy as np

from core.basics.language import Phrase
from core.book.index import distinct
from core.book.rows import Rows
from core.engine.choice import always
from core.engine.lines import Lines, noted_once
from core.law.common.credit.derivative_lines import claim_lines, claims_among
from core.law.common.credit.tranches import in_tranches
from core.law.common.ledger.derivatives import Derivatives
from core.law.solvv.securitisation.pool import Pool
from core.law.solvv.securitisation.weights import Deal, Stake
from core.law.solvv.standardised.rules import rules_of


def _in_tranche(transaction: Rows, name: str, derivatives: Derivatives) -> Iterator[Lines]:
    day, rows = derivatives.day, derivatives.rows
    deal = Deal(transaction, Pool(day, transaction))
    tranche = deal.tranche(name)
    weight = deal.verdict(Stake(tranche)).weight
    weights = always(weight.within(weight.row, "§ 11", Phrase("derivative with a vehicle")), len(rows))
    yield from claim_lines(rules_of(day), derivatives, weights)
    if tranche is None:
        deal.lacking.add(
            Phrase("lacks a tranche that a derivative names")
            if transaction.live[0]
            else Phrase("is not known")
        )
    for cause in deal.lacking:
        yield from noted_once(rows, deal.gap(cause))


def derivative_lines(derivatives: Derivatives) -> Iterator[Lines]:
    """At the weight of the tranche that it ranks with, outside the caps."""
    claims = claims_among(derivatives)
    for number in distinct(claims.rows.transaction).tolist():
        transaction = claims.day.book.rows("securitisation", np.array([number]))
        named = claims.where(claims.rows.transaction == number)
        for name in set(named.rows.tranche):
            yield from _in_tranche(transaction, name, named.where(in_tranches(named.rows, [name])))
