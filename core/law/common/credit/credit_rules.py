"""What a regime brings to the shared rules for credit risk: its rows, its tables and its text to cite.

A figure that the WuSolvV and the SolvV share stands in its rule, with its reason and both paragraphs.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, fields
from typing import NamedTuple, Self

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

FULL_WEIGHT_PCT = 1250  # §§ 14(2), 28(4), 56(1); SolvV §§ 24, 38(4), 242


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


class Paragraphs(NamedTuple):
    """Where each text has the same rule."""

    wusolvv: str
    solvv: str
    annex_9: int | None
    """The number in Basel II annex 9, where that has a rule of its own."""


@dataclass(frozen=True, eq=False)
class CreditRules:
    rows: ClassRows
    own_paragraph: Callable[[Paragraphs], str]
    past_due_after_days: int
    past_due_minimum: int
    in_full: Factor
    cleared: Factor
    conversion_factors: Mapping[Kind, Factor]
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
    any_eea_currency: bool = True
    """Whether the transitional weight for states applies."""

    def cite(self, wusolvv: str, *, solvv: str, annex_9: int | None = None) -> str:
        return self.own_paragraph(Paragraphs(wusolvv, solvv, annex_9))

    def has_debtor(self, kind: Array, counterparty: Array) -> Mask:
        owed = among(kind, OWED_BY_COUNTERPARTY)
        if self.owed_if_named:
            owed |= among(kind, self.owed_if_named) & (counterparty > 0)
        return owed

    def risk_weights(self, exposures: Exposures) -> Weights:
        return self.weigh(self, exposures)
