"""A line of the ledger, on or off the balance sheet."""

from typing import Literal, Self

from pydantic import model_validator

from core.basics.language import Phrase
from core.events.envelope import Identified
from core.events.fields import (
    ZERO,
    BasketId,
    Count,
    CounterpartyId,
    Currency,
    Date,
    Flag,
    FundId,
    Id,
    InstrumentId,
    Money,
    Number,
    PortfolioId,
    PositionId,
    Positive,
    Text,
    TransactionId,
    UnsignedMoney,
)
from core.events.holdings import Underlying
from core.events.iso_codes import GOLD
from core.events.liquidity import (
    POSITION_FIELDS,
    Contingent,
    Instalment,
    OwedAs,
    Paper,
    RepoForm,
    check_position,
)
from core.events.regimes import AddedToPosition
from core.events.vocabulary import (
    COUNTED_IN_UNITS,
    OFF_BALANCE,
    OWED_BY_COUNTERPARTY,
    SECURITIES,
    WITHOUT_CREDIT_RISK,
    Kind,
    Repo,
)

_NEEDS = {
    **dict.fromkeys(OWED_BY_COUNTERPARTY, ("counterparty",)),
    Kind.GOLD: ("quantity",),
    Kind.COMMODITY: ("quantity", "instrument"),
    Kind.OTHER_MARKET: ("quantity", "instrument", "portfolio"),
}
_KINDS_OF_OPTION = {
    "repo": SECURITIES | {Kind.SECURITISATION, Kind.GOLD, Kind.COMMODITY},
    "commits_to": OFF_BALANCE,
    "called": OFF_BALANCE | {Kind.GUARANTEE_RECEIVED},
    "unpaid_amount": SECURITIES,
    "european_investment_fund": {Kind.EQUITY},
    "historical_rate": {Kind.EQUITY},
    "fund": {Kind.FUND_SHARE},
    "securitised_in": set(Kind) - WITHOUT_CREDIT_RISK,
    **dict.fromkeys(("underlying", "basket"), frozenset({Kind.BOND})),
    **dict.fromkeys(("transaction", "tranche", "overlap", "second_loss"), frozenset({Kind.SECURITISATION})),
    **dict.fromkeys(("closed_position", "daily_delivery"), frozenset({Kind.COMMODITY})),
}
_OPTIONS = frozenset(_KINDS_OF_OPTION)


class Position(AddedToPosition, Identified):
    """`amount` is the book value after specific provisions."""

    type: Literal["position"]
    kind: Kind
    amount: Money | None = None
    currency: Currency = "EUR"
    counterparty: CounterpartyId | None = None
    start_date: Date | None = None
    maturity_date: Date | None = None
    funded_in_currency: Flag | None = None
    past_due_since: Date | None = None
    past_due_amount: UnsignedMoney | None = None
    provisions: UnsignedMoney = ZERO
    general_reserves: UnsignedMoney = ZERO
    deferred_income: UnsignedMoney = ZERO
    counts_as_capital: Flag = False
    ancillary: Flag = False
    deduct: Flag = False
    structural: Flag = False
    cleared: Flag = False
    instrument: InstrumentId | None = None
    quantity: Number | None = None
    portfolio: PortfolioId | None = None
    repo: Repo | None = None
    commits_to: Kind | None = None
    called: Flag = False
    unpaid_amount: UnsignedMoney | None = None
    european_investment_fund: Flag = False
    historical_rate: Positive | None = None
    underlying: Underlying | None = None
    basket: BasketId | None = None
    fund: FundId | None = None
    transaction: TransactionId | None = None
    tranche: Id | None = None
    overlap: Id | None = None
    second_loss: Flag = False
    securitised_in: TransactionId | None = None
    closed_position: Flag = False
    daily_delivery: Flag = False
    name: Text | None = None
    contra: Flag = False
    on_demand: Flag | None = None
    notice_days: Count | None = None
    details: PositionId | None = None
    instalment: Instalment | None = None
    final_amount: UnsignedMoney = ZERO
    owed_as: OwedAs | None = None
    listed: Flag = False
    fixed_asset: Flag = False
    pledged: Flag = False
    daily_redeemable: Flag = False
    market_value: UnsignedMoney | None = None
    central_bank_value: UnsignedMoney | None = None
    pledged_to_central_bank: Flag = False
    participation: Flag = False
    own_issue: Flag = False
    paper: Paper | None = None
    revocable: Flag = False
    expected_drawdown: UnsignedMoney | None = None
    contingent: Contingent | None = None
    repayment_amount: UnsignedMoney | None = None
    before_allowances: Flag = False
    repo_form: RepoForm | None = None
    repo_end_date: Date | None = None
    repo_cash: Flag = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        stated, kind = self.__pydantic_fields_set__, self.kind
        if self.amount is None:
            # Not a plain default, which would drop a stated 0 from the stored form.
            if kind not in COUNTED_IN_UNITS:
                raise ValueError(Phrase("amount: required"))
            self.__dict__["amount"] = ZERO
            stated.add("amount")
        if kind in _NEEDS:
            self.require(*_NEEDS[kind], because=Phrase("kind {kind}", kind=kind))
        if kind is Kind.LIABILITY and self.amount and self.amount < 0 and not self.contra:
            raise ValueError(Phrase("amount: a liability is stated as a positive amount"))
        if self.contra and self.amount and self.amount > 0:
            raise ValueError(Phrase("amount: a contra position is stated as a negative amount"))
        if self.contra and kind in COUNTED_IN_UNITS:
            raise ValueError(
                Phrase("contra: not for kind {kind}, which counts by its signed quantity", kind=kind)
            )
        if kind is Kind.COMMODITY and self.instrument == GOLD:
            raise ValueError(Phrase("instrument: gold is part of the currency position; use kind gold"))
        if not stated.isdisjoint(_OPTIONS):
            self._check_options()
        if not stated.isdisjoint(POSITION_FIELDS):
            check_position(self)
        self.require_order("start_date", "maturity_date")
        self.forget_if("funded_in_currency", self.currency == "EUR")
        return self

    def _check_options(self) -> None:
        for option, kinds in _KINDS_OF_OPTION.items():
            self.only_if(self.kind in kinds, Phrase("kind {kinds}", kinds=", ".join(sorted(kinds))), option)
        if self.commits_to and self.commits_to not in OFF_BALANCE:
            raise ValueError(
                Phrase("commits_to: use one of {off_balance}", off_balance=", ".join(sorted(OFF_BALANCE)))
            )
        foreign_structural = self.structural and self.currency != "EUR"
        self.only_if(
            foreign_structural, Phrase("a structural position in a foreign currency, § 4"), "historical_rate"
        )
        self.only_if(
            self.transaction is not None,
            Phrase("a position with transaction"),
            "tranche",
            "overlap",
            "second_loss",
        )
        self.only_if(self.transaction is None, Phrase("a position without transaction"), "securitised_in")
        self.only_if(not self.deduct, Phrase("a position without deduct"), "securitised_in")
        self.only_if(self.underlying is None, Phrase("a note without underlying"), "basket")
