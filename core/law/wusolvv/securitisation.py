"""§§ 45 to 58: the positions in one transaction, which depend on each other and on its portfolio."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

import numpy as np

from core.basics.exact import Array
from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.choice import Choice, always
from core.engine.day import Day
from core.engine.lines import Lines
from core.engine.treatments import Factor, Weight, Weighted
from core.events.holdings import Tranche
from core.events.vocabulary import Kind, Role
from core.law.common.adequacy import CAPITAL_RATIO_PCT
from core.law.common.credit.class_weights import weight_by_kind
from core.law.common.credit.credit_rules import FULL_WEIGHT_PCT, Weights
from core.law.common.credit.position_lines import deduction_lines, is_our_risk, position_lines
from core.law.common.credit.position_weights import PAST_DUE_PCT, assessment_base
from core.law.common.credit.tranches import (
    WeighedPool,
    counted_once,
    holds_at_most,
    in_euros,
    looked_through_pct,
    room_under_cap,
    transaction_gaps,
    with_second_loss,
)
from core.law.common.ledger.balances import Positions
from core.law.wusolvv.credit import RULES
from core.law.wusolvv.form import Row

_MEZZANINE_HELD_PCT = 50  # § 51(2)
_ABCP_FLOOR_PCT = 100  # § 56(3)
_FULL = weight_by_kind(RULES)[Kind.SECURITISATION]
_IN_FULL = Factor(100, "§ 54(2)", Phrase("counted in full"))
_POOL_COUNTS = Weight(
    Row.SECURITISATIONS, 0, "§§ 51(7), 52(3)", Phrase("the securitised portfolio counts instead")
)


class Pool(WeighedPool):
    """A securitised portfolio, weighed as if it were ours."""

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


@dataclass(frozen=True)
class Held:
    """Our weighted positions in a transaction."""

    positions: Positions
    base: Array
    weights: Weights

    @property
    def weighted(self) -> Array:
        return np.asarray(
            _in_euros(self.positions, self.base) * self.weights.array(lambda each: each.pct, object) / 100
        )


def _in_euros(positions: Positions, cents: Array) -> Array:
    return in_euros(positions.day, positions.rows.currency, cents)


def outside_transactions(positions: Positions) -> Positions:
    rows = positions.rows
    inside = np.concatenate([rows.stating("transaction"), rows.stating("securitised_in")])
    return positions.where(np.delete(np.arange(len(rows)), inside)) if len(inside) else positions


def tranche_weights(rows: Rows, weights_pct: Mapping[str, Fraction]) -> Weights:
    """§ 56(1), (2)."""
    reason = Phrase("average weight of the portfolio × concentration ratio")
    lowered = {
        name: Weight(_FULL.row, pct, "§ 56(2)", reason)
        for name, pct in weights_pct.items()
        if pct < _FULL.pct
    }
    return Choice(np.arange(len(rows)), [lowered.get(tranche, _FULL) for tranche in rows.tranche])


def with_abcp_second_loss(
    rows: Rows, weights: Weights, pool: Pool, tranches: Sequence[Tranche], deducts: bool
) -> Weights:
    """§ 56(3): the portfolio's highest weight, at least 100 %, unless we also hold a first loss."""
    if deducts or not pool.exposure:
        return weights
    pct = max(pool.highest_pct, Fraction(_ABCP_FLOOR_PCT))
    second_loss = Weight(_FULL.row, pct, "§ 56(3)", Phrase("second loss in an ABCP programme"))
    return with_second_loss(rows, weights, tranches, second_loss, weights.array(lambda each: each == _FULL))


def without_overlap(held: Held) -> Held:
    """§ 55(2): what positions of one `overlap` and currency share counts once, at the highest weight."""
    pct = held.weights.array(lambda each: each.pct, object)
    return replace(held, base=counted_once(held.positions.rows, held.base, pct))


def transfers_risk(
    transaction: Rows, held: Held, tranches: Sequence[Tranche], weights_pct: Mapping[str, Fraction]
) -> bool:
    """§ 51(1) to (3). The share of the mezzanine that we hold is measured in weighted values."""
    if not transaction.effective_transfer[0] or transaction.significant_transfer[0] == 0:
        return False
    if transaction.significant_transfer[0] == 1 or held.weights.array(lambda each: each == _FULL).all():
        return True
    top = min((tranche.rank for tranche in tranches), default=0)
    mezzanine = [each for each in tranches if each.rank > top and weights_pct[each.id] < _FULL.pct]
    return holds_at_most(_MEZZANINE_HELD_PCT, held.positions.rows, held.weighted, mezzanine, weights_pct)


def cap(held: Held, deducted: Positions, pool: Pool) -> Factor:
    """§ 57: no more than the portfolio itself would need, less 12.5 times what is deducted."""
    deduction = _in_euros(deducted, deduction_lines(RULES, deducted).cents).sum()
    limit = room_under_cap(pool.weighted_for_cap, deduction, CAPITAL_RATIO_PCT)
    total = held.weighted.sum()
    if not pool.exposure or total <= limit:
        return _IN_FULL
    return Factor(100 * limit / total, "§ 57", Phrase("limited to the weighted value of the portfolio"))


def transaction_lines(day: Day, transaction: Rows) -> Iterator[Lines]:
    pool, tranches, role = Pool.of(day, transaction), transaction.tranches[0] or (), transaction.role[0]
    weights_pct = pool.tranche_weights_pct(tranches)
    positions = Positions.of(day, transaction.referred_by("position", "transaction"))
    positions = positions.where(is_our_risk(positions))
    deducted, kept = positions.where(positions.rows.deduct), positions.where(~positions.rows.deduct)
    weights = tranche_weights(kept.rows, weights_pct)
    if transaction.abcp[0]:
        weights = with_abcp_second_loss(kept.rows, weights, pool, tranches, deducts=bool(len(deducted)))
    held = without_overlap(Held(kept, assessment_base(kept) * ~kept.rows.cleared, weights))

    yield from pool.findings
    originator = role == Role.ORIGINATOR.code
    lacks_pool = (originator or transaction.implicit_support[0]) and not pool.exposure
    yield from transaction_gaps(transaction, positions.rows, lacks_pool)
    if transaction.implicit_support[0] or (
        originator and not transfers_risk(transaction, held, tranches, weights_pct)
    ):
        yield from pool.lines
        if pool.exposure:
            rows, nothing = positions.rows, always(Weighted(_POOL_COUNTS, _IN_FULL), len(positions))
            yield Lines(rows, nothing, assessment_base(positions), rows.currency)
            return
    elif not originator:
        # Only an originator may leave its own positions out (§ 7(3)).
        yield from (lines for lines in pool.lines if lines.rows.table.name == "position")
    factor = cap(held, deducted, pool) if originator or role == Role.SPONSOR.code else _IN_FULL
    yield deduction_lines(RULES, deducted)
    yield Lines(
        kept.rows, weights.map(lambda weight: Weighted(weight, factor)), held.base, kept.rows.currency
    )


def securitisation_lines(day: Day, transactions: Rows) -> Iterator[Lines]:
    for place in range(len(transactions)):
        yield from transaction_lines(day, transactions.where(np.array([place])))
