"""§§ 7 to 44: the shared rules for credit risk, with this regulation's tables."""

from collections.abc import Sequence

from core.basics.language import Phrase
from core.engine.choice import always, by_value
from core.engine.treatments import Weight
from core.events.vocabulary import Kind
from core.law.common.credit.class_weights import class_weights
from core.law.common.credit.countries import UNCLASSIFIED, decisive_category
from core.law.common.credit.credit_rules import ClassRows, CreditRules, Rule
from core.law.common.credit.debtor_groups import owes_at_most
from core.law.wusolvv import parameters
from core.law.wusolvv.citations import CITATIONS
from core.law.wusolvv.form import Row


def _by_category(table: Sequence[int], row: Row, number: int, clause: int, what: Phrase) -> Rule:
    """§§ 32 to 34: a table's weight by the country's category, or else the 100 % of clause 1."""

    def weight(category: int) -> Weight:
        if category == UNCLASSIFIED:
            return Weight(row, 100, f"§ {number}(1)", Phrase("{what} in an unclassified country", what=what))
        return Weight(
            row,
            table[category],
            f"§ {number}({clause})",
            Phrase("{what} in a category {category} country", what=what, category=category),
        )

    return lambda exposures: by_value(
        decisive_category(exposures.day, exposures.counterparty.country), weight
    )


RULES = CreditRules(
    rows=ClassRows.of(Row),
    cite=CITATIONS,
    capital_ratio_pct=parameters.CAPITAL_RATIO_PCT,
    full_weight_pct=parameters.FULL_WEIGHT_PCT,
    retail_limit=parameters.RETAIL_LIMIT,
    past_due_after_days=parameters.PAST_DUE_AFTER_DAYS,
    past_due_minimum=parameters.PAST_DUE_MINIMUM,
    past_due_pct=parameters.PAST_DUE_PCT,
    provisioned_pct=parameters.PROVISIONED_PCT,
    short_term_months=parameters.SHORT_TERM_MONTHS,
    covered_bond_pct=parameters.COVERED_BOND_PCT,
    weight_steps_pct=parameters.WEIGHT_STEPS_PCT,
    any_eea_currency_until=parameters.ANY_EEA_CURRENCY_UNTIL,
    in_full=parameters.IN_FULL,
    cleared=parameters.CLEARED,
    conversion_factors=parameters.CONVERSION_FACTORS,
    cross_border_business_days=parameters.CROSS_BORDER_BUSINESS_DAYS,
    free_delivery_late_from=parameters.FREE_DELIVERY_LATE_FROM,
    settlement_risk_pct=parameters.SETTLEMENT_RISK_PCT,
    add_ons=parameters.ADD_ONS,
    original_exposure_interest=parameters.ORIGINAL_EXPOSURE_INTEREST,
    original_exposure_exchange=parameters.ORIGINAL_EXPOSURE_EXCHANGE,
    weigh=class_weights,
    state_table=_by_category(
        parameters.CENTRAL_GOVERNMENT_PCT, Row.CENTRAL_GOVERNMENTS, 17, 2, Phrase("central government")
    ),
    institution_table=_by_category(
        parameters.INSTITUTION_PCT, Row.INSTITUTIONS, 22, 3, Phrase("institution")
    ),
    owes_at_most=owes_at_most,
    credit_add_ons=lambda derivatives: always(parameters.CREDIT_ADD_ON, len(derivatives)),
    owed_if_named=frozenset({Kind.OTHER_ASSET, Kind.PREPAID_EXPENSE}),  # § 16(14) no. 2, (15)
    overdue_from_maturity=True,  # § 16(15)
    covered_bond_may_be_plain=True,  # § 16(8)
)
