"""What a regime brings to the shared rules for credit risk: rows, citations, figures and tables."""

import datetime as dt
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Self

from core.basics.exact import Array, Mask
from core.book.rows import Rows, among
from core.engine.choice import Choice
from core.engine.day import Day
from core.engine.lines import Lines
from core.engine.treatments import Factor, Weight
from core.events.vocabulary import OWED_BY_COUNTERPARTY, Kind
from core.law.common.credit.add_ons import AddOnTable, ByYear
from core.law.common.credit.exposures import Exposures
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.derivatives import Derivatives

Weights = Choice[Weight]
Rule = Callable[[Exposures], Weights]


@dataclass(frozen=True)
class ClassRows:
    central_governments: str
    corporates: str
    covered_bonds: str
    deducted_securitisations: str
    development_banks: str
    equity: str
    fund_shares: str
    institutions: str
    international_organisations: str
    other_positions: str
    past_due: str
    public_bodies: str
    regional_governments: str
    retail: str
    securitisations: str
    settlement_risk: str

    @classmethod
    def of(cls, form: type) -> Self:
        """From a form that has the same names in capitals."""
        return cls(*(getattr(form, field.name.upper()) for field in fields(cls)))


@dataclass(frozen=True)
class Citations:
    """Where the regime's text has each rule."""

    fund: str
    fund_holdings: str
    fund_mandate: str
    fund_third_party: str
    fund_ordered: str
    equity: str
    cash_and_gold: str
    goods: str
    lease_residual: str
    in_collection: str
    tangible: str
    prepaid: str
    other_asset: str
    ancillary: str
    basket: str
    securitisation: str
    deducted: str
    eea_state: str
    ecb: str
    third_country: str
    any_eea_currency: str
    region: str
    region_as_state: str
    region_abroad: str
    region_in_eea: str
    public_body: str
    public_body_as_state: str
    public_body_as_institution: str
    public_body_abroad: str
    development_bank: str
    listed_development_bank: str
    investment_fund_capital: str
    international_organisation: str
    promotional: str
    counts_as_capital: str
    due_soon: str
    due_soon_abroad: str
    short_term: str
    covered_bond: str
    corporate: str
    retail: str
    over_retail_limit: str
    past_due: str
    provisioned: str
    lower_factor: str
    unpaid: str
    historical_rate: str
    linked_note: str
    underlying: str
    derivative: str
    replacement_cost: str
    no_fixed_leg: str
    only_on_default: str
    unpaid_premiums: str
    free_delivery: str
    late_free_delivery: str
    settlement_risk: str


@dataclass(frozen=True, eq=False)
class CreditRules:
    rows: ClassRows
    cite: Citations
    capital_ratio_pct: int
    full_weight_pct: int
    retail_limit: int
    past_due_after_days: int
    past_due_minimum: int
    past_due_pct: int
    provisioned_pct: int
    short_term_months: int
    covered_bond_pct: Mapping[int, int]
    weight_steps_pct: Sequence[int]
    any_eea_currency_until: dt.date
    in_full: Factor
    cleared: Factor
    conversion_factors: Mapping[Kind, Factor]
    cross_border_business_days: int
    free_delivery_late_from: int
    settlement_risk_pct: Mapping[int, int]
    add_ons: AddOnTable
    original_exposure_interest: ByYear
    original_exposure_exchange: ByYear
    weigh: Callable[["CreditRules", Exposures], Weights]
    state_table: Rule
    institution_table: Rule
    owes_at_most: Callable[[Day, Rows, int], Mask]
    credit_add_ons: Callable[[Derivatives], Choice[Factor]]
    commitment_factors: Callable[[Rows], Choice[Factor]] | None = None
    """Where the factor of a commitment depends on its terms."""
    split: Callable[["CreditRules", Positions, Lines], Iterator[Lines]] | None = None
    """Where parts of one position can fall into different classes."""
    rated_basket: Callable[[int], Weight] | None = None
    """Where the quality step of a basket sets its weight."""
    owed_if_named: frozenset[Kind] = frozenset()
    """The kinds that weigh as a receivable where they name a debtor."""
    overdue_from_maturity: bool = False
    """Whether a claim that the ledger still shows after its maturity is past due without saying so."""
    covered_bond_may_be_plain: bool = False
    """Whether a covered bond leaves its class where a plain bond would weigh less."""

    def has_debtor(self, kind: Array, counterparty: Array) -> Mask:
        owed = among(kind, OWED_BY_COUNTERPARTY)
        if self.owed_if_named:
            owed |= among(kind, self.owed_if_named) & (counterparty > 0)
        return owed

    def risk_weights(self, exposures: Exposures) -> Weights:
        return self.weigh(self, exposures)
