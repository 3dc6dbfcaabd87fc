"""§§ 18, 19 and 22 to 25: the weights of debtors other than states.

A bare § is the WuSolvV. The SolvV has the same in §§ 27, 28 and 31 to 34.
"""

from functools import partial

import numpy as np

from core.basics.dates import NO_DATE, months_later
from core.basics.exact import Mask
from core.basics.language import Phrase
from core.book.columns import given
from core.engine.choice import decide
from core.engine.treatments import Weight
from core.events.vocabulary import Kind, TreatedAs
from core.law.common.credit.countries import GERMANY
from core.law.common.credit.credit_rules import CreditRules, Rule, Weights
from core.law.common.credit.exposures import Exposures
from core.law.common.credit.state_weights import (
    borrowed,
    central_governments,
    in_own_currency_of_eea_state,
    is_treated_as,
    like_the_state,
    or_lower,
    third_country_weights,
)

SHORT_TERM_MONTHS = 3  # § 22(5), (6); SolvV § 31 nos. 4, 5
_LONGEST_THREE_MONTHS_IN_DAYS = 92  # our reading of § 22(6) for a notice stated in days


def like_institutions(rules: CreditRules, row: str, paragraph: str, who: Phrase) -> Rule:
    rule = partial(institutions, rules, by_remaining_term=False)
    return borrowed(rule, row, paragraph, Phrase("{who}, weighted like an institution", who=who))


def regional_governments(rules: CreditRules, exposures: Exposures) -> Weights:
    """§ 18."""
    row, who = rules.rows.regional_governments, Phrase("regional government")
    cap = Weight(
        row,
        20,
        rules.cite("§ 18(4)", solvv="§ 27 no. 3"),
        Phrase("{who} in the EEA, owed and funded in its currency", who=who),
    )
    german = exposures.counterparty.country == GERMANY
    return decide(
        exposures,
        (
            german | is_treated_as(exposures, TreatedAs.CENTRAL_GOVERNMENT),
            like_the_state(rules, row, rules.cite("§ 18(2)", solvv="§ 27 no. 1"), who),
        ),
        (in_own_currency_of_eea_state(exposures), cap),
        otherwise=like_institutions(rules, row, rules.cite("§ 18(1)", solvv="§ 27 no. 4"), who),
    )


def public_bodies(rules: CreditRules, exposures: Exposures) -> Weights:
    """§ 19."""
    row, who = rules.rows.public_bodies, Phrase("public body")
    return decide(
        exposures,
        (
            is_treated_as(exposures, TreatedAs.CENTRAL_GOVERNMENT),
            like_the_state(rules, row, rules.cite("§ 19(2)", solvv="§ 28 no. 1"), who),
        ),
        (
            is_treated_as(exposures, TreatedAs.INSTITUTION),
            like_institutions(rules, row, rules.cite("§ 19(3)", solvv="§ 28 no. 2"), who),
        ),
        otherwise=Weight(row, 100, rules.cite("§ 19(1)", solvv="§ 28 no. 4"), who),
    )


def _callable_soon(exposures: Exposures, undated_deposit: Mask) -> tuple[Mask, Mask]:
    """§ 22(6): on demand, and at short notice. A stated period of notice decides."""
    if exposures.position is None:
        # The deposit behind a forward has a term, though none is stated.
        return np.zeros_like(undated_deposit), np.zeros_like(undated_deposit)
    rows = exposures.day.book.rows("position", exposures.position)
    at_notice = given(rows.notice_days)
    return (
        undated_deposit & ~at_notice & (rows.on_demand != 0),
        undated_deposit & at_notice & (rows.notice_days <= _LONGEST_THREE_MONTHS_IN_DAYS),
    )


def institutions(rules: CreditRules, exposures: Exposures, by_remaining_term: bool = True) -> Weights:
    """§ 22. The classes that borrow these rules do so without clause 5."""
    row, months = rules.rows.institutions, SHORT_TERM_MONTHS
    start, maturity = exposures.start_date, exposures.maturity_date
    dated = maturity != NO_DATE
    on_demand, short_notice = _callable_soon(exposures, (exposures.kind == Kind.DEPOSIT.code) & ~dated)
    short_original_term = dated & (start != NO_DATE) & (maturity - start <= 31 * months)
    if len(near := short_original_term.nonzero()[0]):
        short_original_term[near] = maturity[near] <= months_later(start[near], months)
    due_soon = dated & (maturity <= months_later(exposures.day.ordinal, months))
    short_term = partial(Weight, row, 20, rules.cite("§ 22(6)", solvv="§ 31 no. 5"))
    return decide(
        exposures,
        (
            is_treated_as(exposures, TreatedAs.CENTRAL_GOVERNMENT),
            like_the_state(
                rules, row, rules.cite("§ 22(2)", solvv="§ 31 no. 1"), Phrase("promotional institution")
            ),
        ),
        (
            exposures.counts_as_capital,
            Weight(
                row,
                100,
                rules.cite("§ 22(4)", solvv="§ 31 no. 3"),
                Phrase("counts as the institution's capital"),
            ),
        ),
        (on_demand, short_term(Phrase("deposit on demand"))),
        (short_notice, short_term(Phrase("deposit at notice of at most 3 months"))),
        (short_original_term, short_term(Phrase("original term of at most 3 months"))),
        (
            due_soon & in_own_currency_of_eea_state(exposures) & by_remaining_term,
            Weight(
                row,
                20,
                rules.cite("§ 22(5)", solvv="§ 31 no. 4"),
                Phrase("due within 3 months, owed and funded in the debtor's currency"),
            ),
        ),
        (due_soon & by_remaining_term, partial(_due_soon_in_third_country, rules)),
        otherwise=rules.institution_table,
    )


def _due_soon_in_third_country(rules: CreditRules, exposures: Exposures) -> Weights:
    """§ 22(5): one step above the weight of § 17(5)."""

    def one_step_up(state: Weight | None) -> Weight | None:
        higher = [pct for pct in (0, 20, 50, 100, 150) if state and pct > state.pct]
        reason = Phrase("due within 3 months, one step above its state")
        paragraph = rules.cite("§ 22(5), § 17(5)", solvv="§ 31 no. 4, § 26 no. 4")
        return Weight(rules.rows.institutions, higher[0], paragraph, reason) if higher else None

    return or_lower(
        rules.institution_table(exposures), third_country_weights(rules, exposures).map(one_step_up)
    )


def covered_bonds(rules: CreditRules, exposures: Exposures) -> Weights:
    """§ 23: table 5, on the issuer's weight by § 22(1) or (3) alone. § 16(8) makes the class a permission."""

    def weight(issuer: Weight) -> Weight:
        pct = {20: 10, 50: 20, 100: 50, 150: 100}[int(issuer.pct)]  # SolvV: table 7
        return Weight(
            rules.rows.covered_bonds,
            pct,
            rules.cite("§ 23", solvv="§ 32") + f", {issuer.paragraph}",
            Phrase("covered bond of an {reason}", reason=issuer.reason),
        )

    covered = rules.institution_table(exposures).map(weight)
    return or_lower(covered, institutions(rules, exposures)) if rules.covered_bond_may_be_plain else covered


def corporates(rules: CreditRules, exposures: Exposures) -> Weights:
    """§ 24: 100 %, or the weight of the debtor's state if that is higher."""
    plain = Weight(rules.rows.corporates, 100, rules.cite("§ 24", solvv="§ 33 no. 2"), Phrase("corporate"))
    return central_governments(rules, exposures).map(
        lambda state: (
            state.within(plain.row, plain.paragraph, Phrase("corporate, weighted like its state"))
            if state.pct > plain.pct
            else plain
        )
    )


def retail(rules: CreditRules, exposures: Exposures) -> Weights:
    """§§ 16(10), 25, for what small debtors owe other than as securities."""
    day, debtors = exposures.day, exposures.counterparty
    if not day.options.retail_diversified:
        return corporates(rules, exposures)
    limit = 1_000_000_00  # § 16(10) no. 4, in cents
    if len(debtors.stating("pool")):
        within_limit, single = debtors.pool.copy(), ~debtors.pool
        within_limit[single] = rules.owes_at_most(day, debtors.where(single), limit)
    else:
        within_limit = rules.owes_at_most(day, debtors, limit)
    return decide(
        exposures,
        (
            within_limit,
            Weight(rules.rows.retail, 75, rules.cite("§ 25", solvv="§ 34", annex_9=12), Phrase("retail")),
        ),
        otherwise=borrowed(
            partial(corporates, rules),
            rules.rows.corporates,
            rules.cite("§ 16(10) no. 4", solvv="§ 25(10) no. 3"),
            Phrase("debtor owes over EUR 1,000,000"),
        ),
    )
