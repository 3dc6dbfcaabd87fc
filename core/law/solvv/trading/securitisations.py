"""§ 303(5), (5a): a traded securitisation takes the weight that it would have in the banking book."""

import numpy as np

from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.choice import Choice, by_value
from core.engine.day import Day
from core.engine.lines import Gap
from core.law.solvv.securitisation.pool import Pool
from core.law.solvv.securitisation.weights import Deal, Stake
from core.law.solvv.trading.grouping import by_terms
from core.law.solvv.trading.issuers import Rate


def tranche_rates(day: Day, securities: Rows) -> Choice[tuple[Rate, Gap | None]]:
    """Each with what its weight lacks."""

    def pool(number: int) -> Pool:
        return Pool(day, day.book.rows("securitisation", np.array([number])))

    def weighed(of: Pool, name: str | None, step: int | None) -> tuple[Rate, Gap | None]:
        deal, transaction = Deal(of.transaction, of), of.transaction
        tranche = deal.tranche(name)
        weight = deal.verdict(Stake(tranche, internal_step=step or 0)).weight
        paragraph = f"§ 303({'5a' if deal.irb else '5'}), {weight.paragraph}"
        rate, causes = Rate.weighted(weight.pct, paragraph, weight.reason), sorted(deal.lacking)
        if transaction.index[0] and not transaction.live[0]:
            causes = [Phrase("is not known")]
        elif name and not tranche:
            causes = [Phrase("has no tranche {name}", name=name)]
        return rate, deal.gap(causes[0]) if causes else None

    pools = by_value(securities.transaction, pool)
    return by_terms(weighed, pools, securities.tranche, securities.tranche_terms_internal_step)
