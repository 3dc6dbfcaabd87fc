"""§§ 25(11), 35, 39: the part of a position that a property covers is a position of its own."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import SCALE, Array
from core.book.columns import given
from core.book.rows import Rows
from core.engine.choice import decide
from core.engine.day import Day
from core.engine.lines import Lines
from core.engine.treatments import Weight, Weighted
from core.events.bank.standardised import Use
from core.law.common.credit.countries import GERMANY, OUTSIDE_EEA, eea_currency
from core.law.common.credit.credit_rules import CreditRules, Weights
from core.law.common.credit.position_weights import (
    PAST_DUE_PCT,
    assessment_base,
    is_past_due,
    overdue_since,
    past_due_weights,
)
from core.law.common.ledger.balances import Positions
from core.law.solvv.standardised.tables import LENDING_VALUE_PCT, MARKET_VALUE_PCT


def covered_amount(day: Day, rows: Rows) -> Array:
    """§§ 25(11) sentence 4, 35(1) to (3): the most that each mortgage covers, rounded down to the cent."""
    home = rows.mortgage_use == Use.RESIDENTIAL.code
    in_eea = eea_currency(day, rows.mortgage_country) != OUTSIDE_EEA
    recognised = (rows.mortgage_country == GERMANY) | (rows.mortgage_qualifies_abroad & (home | in_eea))
    own_limit = given(rows.mortgage_limit_pct) & in_eea
    limit_pct = np.where(own_limit, rows.mortgage_limit_pct, LENDING_VALUE_PCT * SCALE)
    # In parts of a cent, so that only the result is rounded.
    parts = 100 * SCALE
    by_lending_value = rows.mortgage_lending_value.astype(object) * limit_pct
    by_market_value = rows.mortgage_market_value.astype(object) * (MARKET_VALUE_PCT * SCALE)
    lower = given(rows.mortgage_lending_value) & (home | (by_lending_value < by_market_value))
    room = (
        np.where(lower, by_lending_value, by_market_value) - rows.mortgage_prior_claims.astype(object) * parts
    )
    ours = rows.mortgage_amount.astype(object)
    share = room * ours // (np.maximum(ours + rows.mortgage_equal_claims, 1) * parts)
    return np.asarray(np.minimum(np.maximum(share, 0), ours).astype(np.int64) * recognised)


@dataclass(frozen=True)
class MortgageWeights:
    residential: Weight
    commercial: Weight
    past_due: Weight
    past_due_provisioned: Weight
    """For a residential property."""
    relieves_commercial: bool = True

    def of(self, rules: CreditRules, positions: Positions) -> Weights:
        home, late = positions.rows.mortgage_use == Use.RESIDENTIAL.code, is_past_due(rules, positions)
        provided_for = past_due_weights(rules, positions).array(lambda each: each.pct < PAST_DUE_PCT)
        return decide(
            positions,
            (late & home & provided_for, self.past_due_provisioned),
            (late, self.past_due),
            (home, self.residential),
            otherwise=self.commercial,
        )

    def part(
        self, rules: CreditRules, secured: Positions, usual: Weights, base: Array
    ) -> tuple[Array, Weights]:
        """Its amount and weight. § 25(11) is a permission, so a mortgage never raises the `usual` weight."""
        weights = self.of(rules, secured)
        lower = weights.combine(usual, lambda weight, other: weight.pct < other.pct)
        covered = np.minimum(covered_amount(secured.day, secured.rows), base) * lower.array(bool)
        return covered * (
            (secured.rows.mortgage_use == Use.RESIDENTIAL.code) | self.relieves_commercial
        ), weights

    def split(self, rules: CreditRules, positions: Positions, whole: Lines) -> Iterator[Lines]:
        if not len(places := positions.rows.stating("mortgage")):
            yield whole
            return
        secured, usual, base = positions.where(places), whole.treatment.where(places), whole.cents[places]
        covered, weights = self.part(rules, secured, usual.map(lambda each: _weighted(each).weight), base)
        some = covered > 0
        treatment = usual.combine(weights, _reweighted).where(some)
        yield Lines(secured.rows.where(some), treatment, covered[some], whole.currency[places][some])

        late = is_past_due(rules, secured)
        unsecured = past_due_weights(rules, secured.where(late), (base - covered)[late])
        rest = whole.treatment.replacing(places[late], usual.where(late).combine(unsecured, _reweighted))
        cents, left = whole.cents.copy(), np.ones(len(positions), np.bool_)
        cents[places] -= covered
        left[places] = ~some | (covered < base)
        yield Lines(whole.rows.where(left), rest.where(left), cents[left], whole.currency[left])


def _weighted(treatment: Hashable) -> Weighted:
    assert isinstance(treatment, Weighted)
    return treatment


def _reweighted(treatment: Hashable, weight: Weight) -> Hashable:
    return replace(_weighted(treatment), weight=weight)


def covered_by_homes(rules: CreditRules, claims: Positions) -> Array:
    """§ 25(10) sentence 2: what a residential property covers does not count towards the retail limit."""
    covered, rows = np.zeros_like(claims.balance), claims.rows
    home = rows.mortgage_use == Use.RESIDENTIAL.code
    if home.any():
        # A position with arrears may be in the class past due, whose amounts are not excepted.
        home &= overdue_since(rules, claims) == NO_DATE
        homes = claims.where(home)
        covered[home] = np.minimum(covered_amount(claims.day, homes.rows), assessment_base(homes))
    return covered
