"""The shared rules for credit risk, with the tables that the entity has chosen."""

from functools import partial

import numpy as np

from core.basics.dates import NO_DATE, months_later
from core.basics.exact import Array
from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.choice import Choice, decide
from core.engine.day import Day
from core.engine.treatments import Factor, Weight
from core.events.bank.standardised import Tables
from core.events.bank.trading import Booked
from core.events.vocabulary import Kind
from core.law.common.credit.credit_rules import ClassRows, CreditRules, Weights
from core.law.common.credit.debtor_groups import owes_at_most
from core.law.common.credit.exposures import Exposures
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.derivatives import Derivatives
from core.law.solvv.form import Row
from core.law.solvv.standardised import tables
from core.law.solvv.standardised.mortgages import MortgageWeights, covered_by_homes
from core.law.solvv.standardised.rated_classes import rated_class_weights, state_weights
from core.law.solvv.standardised.simplified import MORTGAGES as SIMPLIFIED_MORTGAGES
from core.law.solvv.standardised.simplified import simplified
from core.law.solvv.standardised.states import INSTITUTIONS
from core.law.solvv.standardised.zero_weight import with_zero_weights

_MORTGAGES = MortgageWeights(
    residential=Weight(Row.REAL_ESTATE, 35, "§ 35(1) no. 1", Phrase("covered by a residential property")),
    commercial=Weight(Row.REAL_ESTATE, 50, "§ 35(1) no. 2", Phrase("covered by a commercial property")),
    past_due=Weight(Row.PAST_DUE, 100, "§ 39 sentence 3", Phrase("past due, covered by a property")),
    past_due_provisioned=Weight(
        Row.PAST_DUE,
        50,
        "§ 39 sentence 3 no. 1a",
        Phrase("past due, covered by a home, 25 % or more provided for"),
    ),
)


def commitment_factors(rows: Rows) -> Choice[Factor]:
    """§§ 50(1) nos. 1 to 3, 51."""
    start, maturity = rows.start_date, rows.maturity_date
    short = (start != NO_DATE) & (maturity != NO_DATE) & (maturity <= months_later(start, 12))
    return decide(
        rows,
        (rows.cancellable, tables.CANCELLABLE_LINE),
        (short, tables.SHORT_LINE),
        otherwise=tables.LONG_LINE,
    )


def credit_add_ons(derivatives: Derivatives) -> Choice[Factor]:
    """§ 20(2)."""
    qualifying = derivatives.rows.qualifying_reference
    return decide(derivatives, (qualifying, tables.QUALIFYING_CREDIT_ADD_ON), otherwise=tables.CREDIT_ADD_ON)


def outside_retail_limit(claims: Positions) -> Array:
    """§ 25(10): what a home covers, and the trading book."""
    traded = claims.rows.book == Booked.TRADING.code
    whole = np.maximum(claims.balance, 0) + claims.rows.provisions
    return np.where(traded, whole, covered_by_homes(RULES, claims))


def rated_basket(step: int) -> Weight:
    pct = tables.SECURITISATION_BY_STEP[step - 1]
    return Weight(
        Row.OTHER_POSITIONS,
        pct,
        "§ 38(4) no. 1",
        Phrase("protection on a basket rated at step {step}", step=step),
    )


RULES: CreditRules = CreditRules(
    rows=ClassRows.of(Row),
    own_paragraph=lambda paragraphs: paragraphs.solvv,
    past_due_after_days=90,  # § 25(16)
    past_due_minimum=100_00,  # § 25(16)
    in_full=Factor(100, "§ 50(1) no. 8", Phrase("counted in full")),
    cleared=Factor(0, "§ 49(2) no. 7", Phrase("made with a central counterparty")),
    conversion_factors=tables.CONVERSION_FACTORS,
    add_ons=tables.ADD_ONS,
    original_exposure_interest=tables.ORIGINAL_EXPOSURE_INTEREST,
    original_exposure_exchange=tables.ORIGINAL_EXPOSURE_EXCHANGE,
    weigh=rated_class_weights,
    state_table=state_weights,
    institution_table=INSTITUTIONS,
    owes_at_most=partial(owes_at_most, excepted=outside_retail_limit),
    credit_add_ons=credit_add_ons,
    commitment_factors=commitment_factors,
    split=_MORTGAGES.split,
    rated_basket=rated_basket,
    owed_if_named=frozenset({Kind.OTHER_ASSET, Kind.PREPAID_EXPENSE}),  # § 25(15) no. 2, (16)
    overdue_from_maturity=True,  # § 25(16)
    covered_bond_may_be_plain=True,  # § 25(8)
)
_BY_CHOICE = {Tables.SOLVV: RULES, Tables.BASEL_SIMPLIFIED: simplified(RULES)}
_FOR_CLAIMS = {choice: with_zero_weights(rules) for choice, rules in _BY_CHOICE.items()}


def rules_of(day: Day) -> CreditRules:
    return _FOR_CLAIMS[day.options.standardised_tables]


def mortgages_of(day: Day) -> MortgageWeights:
    return _MORTGAGES if day.options.standardised_tables is Tables.SOLVV else SIMPLIFIED_MORTGAGES


def risk_weights(exposures: Exposures) -> Weights:
    """§§ 25 to 38 alone, for a guarantor or an issuer: KWG § 10c lowers only the weight of a claim."""
    return _BY_CHOICE[exposures.day.options.standardised_tables].risk_weights(exposures)
