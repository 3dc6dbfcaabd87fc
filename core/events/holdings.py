"""What lies behind a position: the assets of a fund, the pool of a securitisation, the names of a basket."""

from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from core.basics.language import Phrase
from core.events.envelope import Identified, Part
from core.events.fields import (
    ZERO,
    Count,
    CounterpartyId,
    CountryId,
    Currency,
    Date,
    Flag,
    Id,
    Number,
    Positive,
    Unsigned,
    UnsignedMoney,
)
from core.events.reference import in_key_order
from core.events.regimes import AddedToAsset, AddedToBasket, AddedToSecuritisation
from core.events.vocabulary import (
    OWED_BY_COUNTERPARTY,
    WITHOUT_CREDIT_RISK,
    Direction,
    Kind,
    Role,
    Sector,
    TreatedAs,
)


class Underlying(Part):
    """An asset whose default we bear without holding it."""

    kind: Kind
    counterparty: CounterpartyId | None = None
    amount: UnsignedMoney

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.kind in OWED_BY_COUNTERPARTY:
            self.require("counterparty", because=Phrase("kind {kind}", kind=self.kind))
        return self


class Asset(AddedToAsset):
    """Described in place, with the fields of a position and of its counterparty."""

    kind: Kind
    currency: Currency = "EUR"
    sector: Sector | None = None
    country: CountryId | None = None
    treated_as: TreatedAs | None = None
    group: Id | None = None
    pool: Flag = False
    start_date: Date | None = None
    maturity_date: Date | None = None
    funded_in_currency: Flag | None = None
    counts_as_capital: Flag = False
    past_due_since: Date | None = None
    provisions: UnsignedMoney = ZERO

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.kind in WITHOUT_CREDIT_RISK:
            raise ValueError(Phrase("kind: {kind} has no risk weight", kind=self.kind))
        if self.kind in OWED_BY_COUNTERPARTY:
            self.require("sector", "country", because=Phrase("kind {kind}", kind=self.kind))
        return self


class Holding(Asset):
    amount: UnsignedMoney


class MandateLimit(Asset):
    """The most that a fund's prospectus lets it invest in such assets."""

    limit_pct: Positive


Holdings = Annotated[tuple[Holding, ...], Field(min_length=1)]


class Fund(Identified):
    """What is known about a fund, §§ 26 and 62(6). Its shares name it in `fund`."""

    type: Literal["fund"]
    holdings: Holdings | None = None
    mandate: Annotated[tuple[MandateLimit, ...], Field(min_length=1)] | None = None
    max_investment_pct: Positive = Decimal(100)
    third_party_weight_pct: Unsigned | None = None
    look_through_allowed: Flag = True
    ordered_weight_pct: Annotated[Unsigned, Field(ge=150)] | None = None
    currencies_pct: Annotated[dict[Currency, Number], AfterValidator(in_key_order)] | None = None
    foreign_currency_limit_pct: Unsigned | None = None
    foreign_currency_direction: Direction | None = None


class Basket(AddedToBasket, Identified):
    """The names of a credit derivative that pays on the nth default among them, § 28(4)."""

    type: Literal["basket"]
    nth: Annotated[Count, Field(ge=1)]
    names: Holdings

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.nth > len(self.names):
            raise ValueError(Phrase("nth: the basket has only {count} names", count=len(self.names)))
        return self


class Tranche(Part):
    id: Id
    nominal: Annotated[UnsignedMoney, Field(gt=0)]
    rank: Count
    """The lowest rank is paid first; equal ranks share losses."""
    rated_weight_pct: Unsigned | None = None


class Securitisation(AddedToSecuritisation, Identified):
    """A transaction, §§ 45 to 58. Positions in it name it in `transaction`."""

    type: Literal["securitisation"]
    role: Role = Role.INVESTOR
    pool: Holdings | None = None
    tranches: tuple[Tranche, ...] | None = None
    abcp: Flag = False
    effective_transfer: Flag = False
    significant_transfer: Flag | None = None
    implicit_support: Flag = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        ids = [tranche.id for tranche in self.tranches or ()]
        if len(set(ids)) < len(ids):
            raise ValueError(Phrase("tranches: two have the same id"))
        if self.implicit_support and self.role is Role.INVESTOR:
            raise ValueError(Phrase("implicit_support: § 52 concerns only an originator or a sponsor"))
        return self
