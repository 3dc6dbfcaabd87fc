"""§§ 7 to 44: the shared rules for credit risk, with this regulation's tables."""

from collections.abc import Sequence

from core.basics.language import Phrase
from core.engine.choice import always, by_value
from core.engine.treatments import Factor, Weight
from core.events.vocabulary import Kind, RiskClass
from core.law.common.credit.add_ons import AddOnTable, ByYear
from core.law.common.credit.class_weights import class_weights
from core.law.common.credit.countries import UNCLASSIFIED, decisive_category
from core.law.common.credit.credit_rules import ClassRows, CreditRules, Rule
from core.law.common.credit.debtor_groups import owes_at_most
from core.law.wusolvv.form import Row


def _by_category(table: Sequence[int], row: Row, paragraph: str, what: Phrase, unclassified: str) -> Rule:
    """§§ 32 to 34: a table's weight by the country's category, or else 100 %."""

    def weight(category: int) -> Weight:
        if category == UNCLASSIFIED:
            return Weight(row, 100, unclassified, Phrase("{what} in an unclassified country", what=what))
        reason = Phrase("{what} in a category {category} country", what=what, category=category)
        return Weight(row, table[category], paragraph, reason)

    return lambda exposures: by_value(
        decisive_category(exposures.day, exposures.counterparty.country), weight
    )


RULES = CreditRules(
    rows=ClassRows.of(Row),
    own_paragraph=lambda paragraphs: paragraphs.wusolvv,
    past_due_after_days=90,  # § 16(15)
    past_due_minimum=100_00,  # § 16(15), in cents
    in_full=Factor(100, "§ 44(1)", Phrase("counted in full")),
    cleared=Factor(0, "§ 36 no. 5", Phrase("made with a central counterparty")),
    conversion_factors={
        Kind.SECURED_DOCUMENTARY_CREDIT: Factor(
            20, "§ 44(2) no. 1a", Phrase("documentary credit secured by the goods")
        ),
        Kind.DOCUMENTARY_CREDIT: Factor(50, "§ 44(2) no. 1b", Phrase("documentary credit")),
        Kind.PERFORMANCE_GUARANTEE: Factor(50, "§ 44(2) no. 2", Phrase("performance guarantee")),
        Kind.UNDERWRITING_FACILITY: Factor(50, "§ 44(2) no. 4", Phrase("underwriting facility")),
    },
    # Anlage 1, table 1: up to 1 year, up to 5 years, longer
    add_ons=AddOnTable(
        "§ 40(1)",
        years=(1, 5),
        pct={
            RiskClass.INTEREST_RATE: ("0", "0.5", "1.5"),
            RiskClass.FX: ("1", "5", "7.5"),
            RiskClass.GOLD: ("1", "5", "7.5"),
            RiskClass.EQUITY: ("6", "8", "10"),
            RiskClass.PRECIOUS_METAL: ("7", "7", "8"),
            RiskClass.COMMODITY: ("10", "12", "15"),
            RiskClass.OTHER: ("10", "12", "15"),
        },
    ),
    # Anlage 1, table 2: the first year, the second, and each further one
    original_exposure_interest=ByYear("§ 43", "0.5", "1", "1"),
    original_exposure_exchange=ByYear("§ 43", "2", "5", "3"),
    weigh=class_weights,
    # Anlage 1, tables 3 and 4: by the country's category from 0 to 7
    state_table=_by_category(
        (0, 0, 20, 50, 100, 100, 100, 150),
        Row.CENTRAL_GOVERNMENTS,
        "§ 17(2)",
        Phrase("central government"),
        "§ 17(1)",
    ),
    institution_table=_by_category(
        (20, 20, 50, 100, 100, 100, 100, 150), Row.INSTITUTIONS, "§ 22(3)", Phrase("institution"), "§ 22(1)"
    ),
    owes_at_most=owes_at_most,
    credit_add_ons=lambda derivatives: always(
        Factor(10, "§ 40(2) no. 2", Phrase("add-on for a credit derivative")), len(derivatives)
    ),
    owed_if_named=frozenset({Kind.OTHER_ASSET, Kind.PREPAID_EXPENSE}),  # § 16(14) no. 2, (15)
    overdue_from_maturity=True,  # § 16(15)
    covered_bond_may_be_plain=True,  # § 16(8)
)
