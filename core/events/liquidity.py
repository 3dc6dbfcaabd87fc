"""What the LiqV needs to know beside the ledger's figures."""

from enum import auto
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from core.basics.language import Phrase
from core.events.envelope import Identified, Part
from core.events.fields import Count, Date, UnsignedMoney
from core.events.vocabulary import CLAIMS, SECURITIES, Kind, Term


class OwedAs(Term):
    SAVINGS_DEPOSIT = auto()
    BANK = auto()
    CUSTOMER = auto()
    CENTRAL_BANK = auto()
    SECURITISED = auto()
    SUBORDINATED = auto()
    PARTICIPATION_RIGHT = auto()
    OTHER = auto()
    NONE = auto()


class Paper(Term):
    BILL = auto()
    TREASURY_BILL = auto()
    MONEY_MARKET = auto()
    EQUALISATION_CLAIM = auto()


class Contingent(Term):
    ENDORSED_BILL = auto()
    COLLATERAL_FOR_OTHERS = auto()
    SECURITISATION_FACILITY = auto()


class RepoForm(Term):
    GENUINE = auto()
    OPTIONAL = auto()
    LOAN = auto()


class Instalment(Part):
    """Regular payments, interest included, LiqV § 7 no. 3."""

    amount: UnsignedMoney
    every_months: Annotated[Count, Field(ge=1, le=1200)]
    next_date: Date


class Allowances(Part):
    """Value adjustments that are not taken off single assets, LiqV § 6(2)."""

    amount: UnsignedMoney
    assets: Annotated[UnsignedMoney, Field(gt=0)]
    """The total of all assets that they refer to."""
    method: Literal["band_1", "all_bands"] = "band_1"

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.amount > self.assets:
            raise ValueError(Phrase("amount: the allowances exceed the assets that they refer to"))
        return self


class Rent(Identified):
    """Rents in euros that fall due each month, KWG § 51b(1)."""

    type: Literal["rent"]
    amount: UnsignedMoney
    next_date: Date
    end_date: Date | None = None


def _built(method: str) -> str:
    if method != "standard":
        raise ValueError(Phrase("a model of the institution's own (LiqV § 10) is not built"))
    return method


LiquidityMethod = Annotated[Literal["standard", "own_model"], AfterValidator(_built)]

BONDS = frozenset({Kind.BOND, Kind.COVERED_BOND})
MONEY_CLAIMS = CLAIMS - BONDS
_KINDS_OF_FIELD = {
    "instalment": CLAIMS | {Kind.LIABILITY},
    "owed_as": frozenset({Kind.LIABILITY}),
    **dict.fromkeys(("listed", "fixed_asset", "pledged", "daily_redeemable", "market_value"), SECURITIES),
    "central_bank_value": SECURITIES | MONEY_CLAIMS | {Kind.OTHER_ASSET},
    **dict.fromkeys(("pledged_to_central_bank", "repo_form", "repo_end_date"), SECURITIES),
    "participation": SECURITIES - BONDS,
    "own_issue": BONDS,
    **dict.fromkeys(("revocable", "expected_drawdown"), frozenset({Kind.COMMITMENT})),
    "repo_cash": MONEY_CLAIMS | {Kind.LIABILITY},
    "before_allowances": CLAIMS,
}
_KINDS_OF_VALUE: dict[Term, frozenset[Kind]] = {
    Paper.BILL: frozenset({Kind.LOAN, Kind.RECEIVABLE}),
    **dict.fromkeys((Paper.TREASURY_BILL, Paper.MONEY_MARKET), frozenset({Kind.BOND})),
    Paper.EQUALISATION_CLAIM: frozenset({Kind.LOAN, Kind.RECEIVABLE, Kind.BOND}),
    **dict.fromkeys(
        (Contingent.ENDORSED_BILL, Contingent.COLLATERAL_FOR_OTHERS), frozenset({Kind.GUARANTEE})
    ),
    Contingent.SECURITISATION_FACILITY: frozenset({Kind.COMMITMENT}),
}
_NEEDS = {
    "final_amount": ("instalment", "maturity_date"),
    "repo_form": ("repo",),
    "repo_end_date": ("repo",),
    "repo_cash": ("maturity_date",),
}
_EXCLUDES = {
    "expected_drawdown": ("revocable", "contingent"),
    "repayment_amount": ("instalment", "contra"),
    "repo_cash": ("instalment", "on_demand", "paper", "central_bank_value"),
}
_REPAID_AS_AGREED = (OwedAs.SECURITISED, OwedAs.SUBORDINATED)
_REPO_PARTNERS = (None, OwedAs.BANK, OwedAs.CUSTOMER, OwedAs.CENTRAL_BANK)
POSITION_FIELDS = frozenset({*_KINDS_OF_FIELD, *_NEEDS, *_EXCLUDES, "paper", "contingent"})


def _kinds(kinds: frozenset[Kind]) -> Phrase:
    return Phrase("kind {kinds}", kinds=", ".join(sorted(kinds)))


def check_position(position: Part) -> None:
    """Refuses fields that make no sense together."""
    held = position.__dict__

    def states(field: str) -> bool:
        return (
            bool(held[field])
            if field == "final_amount"
            else held[field] is not None and held[field] is not False
        )

    for field in filter(states, sorted(POSITION_FIELDS & position.__pydantic_fields_set__)):
        kinds = (
            _KINDS_OF_VALUE[held[field]] if field in ("paper", "contingent") else _KINDS_OF_FIELD.get(field)
        )
        if kinds and held["kind"] not in kinds:
            position.only_if(False, _kinds(kinds), field)
        position.require(*_NEEDS.get(field, ()), because=field)
        for other in filter(states, _EXCLUDES.get(field, ())):
            raise ValueError(Phrase("{field}: not together with {other}", field=field, other=other))
    if held["repo_cash"] and held["owed_as"] not in _REPO_PARTNERS:
        position.only_if(False, Phrase("a debt owed as bank, customer or central_bank"), "repo_cash")
    if held["repo_form"] is RepoForm.OPTIONAL:
        position.require("repayment_amount", because="repo_form optional")
    elif states("repayment_amount") and not held["repo_cash"] and held["owed_as"] not in _REPAID_AS_AGREED:
        where = Phrase("a securitised or subordinated debt, repo_cash, or repo_form optional")
        position.only_if(False, where, "repayment_amount")
