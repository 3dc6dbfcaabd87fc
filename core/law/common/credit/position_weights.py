"""§§ 16(15), 29, 36, 44: the base, the conversion factor and the weight of a position.

A bare § is the WuSolvV. The SolvV has the same in §§ 25(16), 39, 49, 50.
"""

from functools import partial

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import Array, Mask
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.choice import Choice, ForAnyRow, always, by_value, decide
from core.engine.treatments import Factor, Weight
from core.events.vocabulary import OFF_BALANCE, Kind
from core.law.common.credit.credit_rules import CreditRules, Weights
from core.law.common.credit.exposures import Exposures
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.maturities import is_stated_after_maturity, matured_places

PAST_DUE_PCT = 150  # §§ 29(1), 57(2); SolvV § 39
_NOT_ADJUSTED = OFF_BALANCE | {Kind.LEASE, Kind.LEASE_RESIDUAL}


def assessment_base(positions: Positions) -> Array:
    """§ 36 nos. 1 and 2. Only no. 1a adjusts the amount; that of a lease is its present value."""
    rows = positions.rows
    if not (rows.table.uses("general_reserves") or rows.table.uses("deferred_income")):
        return np.asarray(np.maximum(positions.balance, 0))
    adjustment = (rows.general_reserves - rows.deferred_income) * ~among(rows.kind, _NOT_ADJUSTED)
    return np.asarray(np.maximum(positions.balance + adjustment, 0))


def factors_by_kind(rules: CreditRules, kinds: Array) -> Choice[Factor]:
    """§ 44(1), (2)."""
    factors = {kind.code: factor for kind, factor in rules.conversion_factors.items()}
    return by_value(kinds, lambda kind: factors.get(kind, rules.in_full))


def _lower_factor(rules: CreditRules, own: Factor, promised: Factor) -> Factor:
    """§ 44(3)."""
    if promised.pct >= own.pct:
        return own
    return Factor(
        promised.pct,
        rules.cite("§ 44(3)", solvv="§ 50(1) sentence 2") + f", {promised.paragraph}",
        Phrase("undrawn commitment to a {reason}", reason=promised.reason),
    )


def conversion_factors(rules: CreditRules, rows: Rows) -> Choice[Factor]:
    factors = factors_by_kind(rules, rows.kind)
    if rules.commitment_factors:
        lines = (rows.kind == Kind.COMMITMENT.code).nonzero()[0]
        factors = factors.replacing(lines, rules.commitment_factors(rows.where(lines)))
    if len(rows.stating("commits_to")):
        factors = factors.combine(factors_by_kind(rules, rows.commits_to), partial(_lower_factor, rules))
    cleared = rows.stating("cleared")
    return factors.replacing(cleared, always(rules.cleared, len(cleared)))


def overdue_since(rules: CreditRules, positions: Positions) -> Array:
    rows = positions.rows
    since: Array = rows.past_due_since
    if rules.overdue_from_maturity and len(places := matured_places(positions.day, rows)):
        due = rows.where(places)
        unpaid = (
            (due.past_due_since == NO_DATE) & ~among(due.kind, OFF_BALANCE) & is_stated_after_maturity(due)
        )
        since = since.copy()
        since[places[unpaid]] = due.maturity_date[unpaid]
    return since


def is_past_due(rules: CreditRules, positions: Positions) -> Mask:
    """§ 16(15)."""
    since, market = overdue_since(rules, positions), positions.day.market
    past_due = (since != NO_DATE) & (since < positions.day.ordinal - rules.past_due_after_days)
    if len(places := past_due.nonzero()[0]):
        late = positions.where(places)
        arrears = np.where(given(late.rows.past_due_amount), late.rows.past_due_amount, late.balance)
        material = market.reaches(arrears, late.rows.currency, rules.past_due_minimum)
        past_due[places] = material & rules.has_debtor(late.rows.kind, late.rows.counterparty)
    return np.asarray(past_due)


def past_due_weights(rules: CreditRules, positions: Positions, base: Array | None = None) -> Weights:
    """§ 29. `base` is the unsecured part, where that is less than the whole."""
    provisions = positions.rows.provisions.astype(object)
    base = (assessment_base(positions) if base is None else base).astype(object)
    provided_for = provisions * 100 >= base * 25
    return decide(
        positions,
        (
            provided_for,
            Weight(
                rules.rows.past_due,
                100,
                rules.cite("§ 29(2)", solvv="§ 39 sentence 2", annex_9=18),
                Phrase("more than 90 days past due, 25 % or more provided for"),
            ),
        ),
        otherwise=Weight(
            rules.rows.past_due,
            PAST_DUE_PCT,
            rules.cite("§ 29(1)", solvv="§ 39 sentence 1", annex_9=18),
            Phrase("more than 90 days past due"),
        ),
    )


def _by_class(rules: CreditRules, positions: Positions) -> Weights:
    return rules.risk_weights(Exposures.of_positions(positions.day, positions.rows))


def position_weights(rules: CreditRules, positions: Positions) -> Weights:
    return decide(
        positions,
        (is_past_due(rules, positions), partial(past_due_weights, rules)),
        (
            positions.of_kind(Kind.EQUITY) & positions.rows.ancillary,
            Weight(
                rules.rows.other_positions,
                100,
                rules.cite("§ 28(3) no. 4", solvv="§ 38(3) no. 4"),
                Phrase("equity in a provider of ancillary services"),
            ),
        ),
        otherwise=ForAnyRow(partial(_by_class, rules)),
    )
