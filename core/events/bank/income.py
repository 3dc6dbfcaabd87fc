"""A bank's relevant indicator for one financial year, and its allocation, §§ 271 to 275."""

from decimal import Decimal
from enum import auto
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, model_validator

from core.basics.dates import BERLIN
from core.basics.language import Phrase
from core.events.envelope import Event, Part, Subject
from core.events.fields import ZERO, Money, UnsignedMoney, Year
from core.events.vocabulary import Term


class BusinessLine(Term):
    """§ 273(4), table 29, Basel II annex 6."""

    CORPORATE_FINANCE = auto()
    TRADING_AND_SALES = auto()
    PAYMENT_AND_SETTLEMENT = auto()
    AGENCY_SERVICES = auto()
    COMMERCIAL_BANKING = auto()
    RETAIL_BANKING = auto()
    ASSET_MANAGEMENT = auto()
    RETAIL_BROKERAGE = auto()


def _in_one_order(lines: dict[BusinessLine, Decimal]) -> dict[BusinessLine, Decimal]:
    """So that the same lines in another order are a duplicate, not a conflict."""
    return dict(sorted(lines.items()))


class IncomeItems(Part):
    """The seven items of § 271(1), and the amounts within them that § 271(2) and (4) take out again."""

    interest_income: Money
    interest_expense: UnsignedMoney
    securities_income: Money
    commission_income: Money
    commission_expense: UnsignedMoney
    net_trading_income: Money
    other_operating_income: Money
    banking_book_losses: UnsignedMoney = ZERO
    unsupervised_outsourcing: UnsignedMoney = ZERO
    extraordinary_income: UnsignedMoney = ZERO
    banking_book_gains: UnsignedMoney = ZERO
    insurance_income: UnsignedMoney = ZERO

    @property
    def relevant_indicator(self) -> Decimal:
        interest = self.interest_income - self.interest_expense
        commissions = self.commission_income - self.commission_expense
        others = self.securities_income + self.net_trading_income + self.other_operating_income
        added_back = self.banking_book_losses + self.unsupervised_outsourcing
        left_out = self.extraordinary_income + self.banking_book_gains + self.insurance_income
        return interest + commissions + others + added_back - left_out


class LoanVolumes(Part):
    """§ 274(3): drawn, at nominal value."""

    retail_banking: UnsignedMoney
    commercial_banking: UnsignedMoney
    banking_book_securities: UnsignedMoney


class IncomeYear(Event):
    """The financial year that ends in `year`. Amounts are in euros."""

    type: Literal["income_year"]
    year: Year
    indicator: Money | None = None
    items: IncomeItems | None = None
    business_lines: Annotated[dict[BusinessLine, Money], AfterValidator(_in_one_order)] | None = None
    unallocated: Money = ZERO
    basic_part: Money = ZERO
    """§ 277(2): of the units that stay under the basic indicator."""
    advanced_part: Money = ZERO
    """§ 293(2): of the units that the model covers."""
    loan_volumes: LoanVolumes | None = None

    def subjects(self) -> list[Subject]:
        return [Subject(self.type, when=self.year)]

    @property
    def relevant_indicator(self) -> Decimal:
        return next(iter(self._totals().values()))

    def _totals(self) -> dict[str, Decimal]:
        """The indicator, in each way that it is stated."""
        parts = self.unallocated + self.basic_part + self.advanced_part
        totals = {
            "indicator": self.indicator,
            "items": self.items.relevant_indicator if self.items else None,
            "business_lines": sum(self.business_lines.values(), parts) if self.business_lines else None,
        }
        return {field: total for field, total in totals.items() if total is not None}

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.year > self.at.astimezone(BERLIN).year:
            raise ValueError(Phrase("year: {year} is after the year of at", year=self.year))
        if not self.business_lines and (self.unallocated or self.basic_part):
            raise ValueError(Phrase("business_lines: required with unallocated or basic_part"))
        totals = self._totals()
        if not totals:
            raise ValueError(Phrase("indicator, items, business_lines: state at least one of them"))
        if len(set(totals.values())) > 1:
            amounts = Phrase.joined(
                Phrase(" and "), (Phrase("{amount}", amount=each) for each in totals.values())
            )
            raise ValueError(
                Phrase(
                    "{totals}: must give the same indicator, but give {amounts}",
                    totals=", ".join(totals),
                    amounts=amounts,
                )
            )
        return self
