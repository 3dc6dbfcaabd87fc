"""Events about the world outside: countries, counterparties, rates and prices."""

from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from core.basics.language import Phrase
from core.events.envelope import Event, Identified, Part, Subject
from core.events.fields import (
    Category,
    CountryId,
    Currency,
    Date,
    Flag,
    GroupId,
    Id,
    Number,
    Positive,
    Text,
    Unsigned,
)
from core.events.regimes import AddedToCounterparty
from core.events.vocabulary import Sector, TreatedAs


def in_key_order(mapping: dict[str, object]) -> dict[str, object]:
    return dict(sorted(mapping.items()))


class HomeWeight(Part):
    """What a third country with equivalent supervision applies to its own government, § 17(5)."""

    currency: Currency
    weight_pct: Unsigned


class Country(Identified):
    """The categories that the named export credit agencies give a country, §§ 30 to 34."""

    type: Literal["country"]
    id: CountryId
    classifications: Annotated[dict[Id, Category], AfterValidator(in_key_order)]
    equivalent: HomeWeight | None = None


class Counterparty(AddedToCounterparty, Identified):
    """A debtor, an issuer, or the other side of a trade."""

    type: Literal["counterparty"]
    sector: Sector
    country: CountryId
    name: Text | None = None
    group: GroupId | None = None
    treated_as: TreatedAs | None = None
    pool: Flag = False
    home_weight_pct: Unsigned | None = None
    central_bank: Flag = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.treated_as and self.sector is Sector.INSTITUTION and self.country != "DE":
            raise ValueError(Phrase("treated_as: § 22(2) covers only an institution seated in Germany"))
        foreign_public = (
            self.sector in (Sector.REGIONAL_GOVERNMENT, Sector.PUBLIC_BODY) and self.country != "DE"
        )
        self.only_if(foreign_public, Phrase("a regional_government or public_body abroad"), "home_weight_pct")
        return self


class FxRates(Event):
    """Reference rates of one date in units per euro, § 4."""

    type: Literal["fx_rates"]
    date: Date
    rates: Annotated[dict[Currency, Positive], Field(min_length=1), AfterValidator(in_key_order)]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.rates.get("EUR", 1) != 1:
            raise ValueError(Phrase("rates.EUR: rates are units per euro, so this one can only be 1"))
        return self

    def subjects(self) -> list[Subject]:
        return [Subject(self.type, currency, self.date.toordinal()) for currency in self.rates]


class Price(Identified):
    """An instrument's price on one date, per unit of quantity."""

    type: Literal["price"]
    date: Date
    price: Number
    currency: Currency = "EUR"

    def subjects(self) -> list[Subject]:
        return [Subject(self.type, self.id, self.date.toordinal())]
