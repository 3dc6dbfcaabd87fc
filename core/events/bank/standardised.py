"""What the standardised approach needs beyond the common fields, SolvV §§ 24 to 54."""

from enum import auto
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from core.basics.language import Phrase
from core.events.envelope import Part
from core.events.fields import ZERO, Count, CountryId, Currency, Flag, Id, Positive, UnsignedMoney
from core.events.vocabulary import OWED_BY_COUNTERPARTY, Kind, RiskClass, Sector, Term


class Tables(Term):
    SOLVV = auto()
    BASEL_SIMPLIFIED = auto()


class Use(Term):
    RESIDENTIAL = auto()
    COMMERCIAL = auto()


class Rating(Part):
    """An agency's rating, as the credit quality step that the supervisor maps it to, § 54."""

    agency: Id
    step: Annotated[Count, Field(ge=1, le=6)]
    short_term: Flag = False
    domestic_currency: Flag = False
    """It speaks only of debts in the debtor's own currency, § 46 no. 4."""


def _one_of_each(ratings: tuple[Rating, ...]) -> tuple[Rating, ...]:
    by_key = {(each.agency, each.short_term, each.domestic_currency): each for each in ratings}
    if len(by_key) < len(ratings):
        raise ValueError(Phrase("an agency has two ratings of the same sort"))
    return tuple(by_key[key] for key in sorted(by_key))


Ratings = Annotated[tuple[Rating, ...], AfterValidator(_one_of_each)]
RatedCategory = Literal["states", "banks", "corporates", "funds"]
_IN_KEY_ORDER = AfterValidator(lambda mapping: dict(sorted(mapping.items())))


class RatedIssue(Part):
    """Another unsecured debt of the same debtor, § 45(2)."""

    ratings: Ratings
    subordinated: Flag = False


class Mortgage(Part):
    """The charge on a property that is allotted to one position, in that position's currency, § 25(11)."""

    use: Use
    amount: UnsignedMoney
    lending_value: UnsignedMoney | None = None
    market_value: UnsignedMoney | None = None
    prior_claims: UnsignedMoney = ZERO
    equal_claims: UnsignedMoney = ZERO
    country: CountryId = "DE"
    qualifies_abroad: Flag = False
    limit_pct: Annotated[Positive, Field(le=100)] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        home, abroad = self.use is Use.RESIDENTIAL, self.country != "DE"
        self.require("lending_value" if home else "market_value", because=Phrase("use {use}", use=self.use))
        self.only_if(abroad, Phrase("a property abroad"), "qualifies_abroad")
        self.only_if(home and abroad, Phrase("a residential property abroad"), "limit_pct")
        return self


class OnPosition(Part):
    issue_ratings: Ratings | None = None
    subordinated: Flag = False
    mortgage: Mortgage | None = None
    cancellable: Flag = False

    @model_validator(mode="after")
    def _check_standardised(self) -> Self:
        if self.issue_ratings or self.mortgage or self.cancellable:
            kind = self.__dict__["kind"]
            owed = kind in OWED_BY_COUNTERPARTY
            self.only_if(kind is Kind.COMMITMENT, Phrase("kind commitment"), "cancellable")
            self.only_if(owed, Phrase("a claim or an off-balance position"), "mortgage")
            self.only_if(owed or kind is Kind.FUND_SHARE, Phrase("a debt or a fund share"), "issue_ratings")
        return self


class OnDerivative(Part):
    qualifying_reference: Flag = False

    @model_validator(mode="after")
    def _check_standardised(self) -> Self:
        self.only_if(
            self.__dict__["risk_class"] is RiskClass.CREDIT,
            Phrase("risk_class credit"),
            "qualifying_reference",
        )
        return self


def _refuse_a_state(sector: Sector | None) -> None:
    if sector is Sector.CENTRAL_GOVERNMENT:
        raise ValueError(
            Phrase("ratings: state those of a central government in the entity's country_ratings")
        )


class OnCounterparty(Part):
    ratings: Ratings | None = None
    rated_issues: tuple[RatedIssue, ...] | None = None
    domestic_currency: Currency | None = None

    @model_validator(mode="after")
    def _check_standardised(self) -> Self:
        if self.ratings or self.rated_issues:
            _refuse_a_state(self.__dict__["sector"])
        return self


class OnAsset(Part):
    """The ratings of what a fund, a basket or a securitised pool holds, and of its debtor."""

    ratings: Ratings | None = None
    issue_ratings: Ratings | None = None
    subordinated: Flag = False

    @model_validator(mode="after")
    def _check_standardised(self) -> Self:
        kind = self.__dict__["kind"]
        owed = kind in OWED_BY_COUNTERPARTY
        self.only_if(owed, Phrase("a claim or an off-balance position"), "ratings")
        self.only_if(owed or kind is Kind.FUND_SHARE, Phrase("a debt or a fund share"), "issue_ratings")
        if self.ratings:
            _refuse_a_state(self.__dict__["sector"])
        return self


class OnBasket(Part):
    quality_step: Annotated[Count, Field(ge=1, le=6)] | None = None
    """Of the long-term rating that decides for the protection on the whole basket, § 38(4) no. 1."""


class OnEntity(Part):
    standardised_tables: Tables = Tables.SOLVV
    rating_agencies: Annotated[dict[RatedCategory, tuple[Id, ...]], _IN_KEY_ORDER] | None = None
    country_ratings: Annotated[dict[CountryId, Ratings], _IN_KEY_ORDER] | None = None
