"""A loss from operational risk, §§ 286 to 288."""

from enum import auto
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from core.basics.dates import BERLIN
from core.basics.language import Phrase
from core.events.bank.income import BusinessLine
from core.events.envelope import Identified
from core.events.fields import ZERO, Date, Flag, Text, UnsignedMoney
from core.events.vocabulary import Term


class LossLine(Term):
    """§ 287(1): the eight business lines, and that of table 29a for the institution as a whole."""

    CORPORATE_FINANCE = auto()
    TRADING_AND_SALES = auto()
    PAYMENT_AND_SETTLEMENT = auto()
    AGENCY_SERVICES = auto()
    COMMERCIAL_BANKING = auto()
    RETAIL_BANKING = auto()
    ASSET_MANAGEMENT = auto()
    RETAIL_BROKERAGE = auto()
    CORPORATE_ITEMS = auto()


class LossCategory(Term):
    """§ 287(3), table 30: the first level of Basel II annex 7."""

    INTERNAL_FRAUD = auto()
    EXTERNAL_FRAUD = auto()
    EMPLOYMENT_PRACTICES = auto()
    CLIENTS_AND_PRODUCTS = auto()
    PHYSICAL_DAMAGE = auto()
    BUSINESS_DISRUPTION = auto()
    EXECUTION_AND_DELIVERY = auto()


SUBCATEGORIES = {
    LossCategory.INTERNAL_FRAUD: ("unauthorised_activity", "theft_and_fraud"),
    LossCategory.EXTERNAL_FRAUD: ("theft_and_fraud", "systems_security"),
    LossCategory.EMPLOYMENT_PRACTICES: ("employee_relations", "safe_environment", "discrimination"),
    LossCategory.CLIENTS_AND_PRODUCTS: (
        *("suitability_and_disclosure", "improper_practices", "product_flaws"),
        *("client_selection", "advisory_activities"),
    ),
    LossCategory.PHYSICAL_DAMAGE: ("disasters",),
    LossCategory.BUSINESS_DISRUPTION: ("systems",),
    LossCategory.EXECUTION_AND_DELIVERY: (
        *("transaction_processing", "monitoring_and_reporting", "client_intake"),
        *("account_management", "trade_counterparties", "vendors"),
    ),
}
"""The second level of annex 7."""


class OperationalLoss(Identified):
    """What § 286(4) asks to collect. Amounts are in euros."""

    type: Literal["operational_loss"]
    business_line: LossLine
    also_affected: Annotated[tuple[BusinessLine, ...], Field(max_length=len(BusinessLine))] = ()
    category: LossCategory
    subcategory: Text | None = None
    amount: UnsignedMoney
    insurance_recovery: UnsignedMoney = ZERO
    other_recovery: UnsignedMoney = ZERO
    cause: Text
    occurrence_date: Date
    discovery_date: Date
    credit_related: Flag = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_order("occurrence_date", "discovery_date")
        if self.discovery_date > self.at.astimezone(BERLIN).date():
            raise ValueError(
                Phrase(
                    "discovery_date: {discovery_date} is after the date of at",
                    discovery_date=self.discovery_date,
                )
            )
        known = SUBCATEGORIES[self.category]
        if self.subcategory is not None and self.subcategory not in known:
            raise ValueError(
                Phrase(
                    "subcategory: category {category} has only {known}",
                    category=self.category,
                    known=", ".join(known),
                )
            )
        return self
