"""Margin for derivatives that are not centrally cleared. Numbers are requirements of BCBS-IOSCO 2013."""

import datetime as dt
from decimal import Decimal
from enum import auto
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from core.basics.dates import ONE_DAY
from core.basics.language import Phrase
from core.events.envelope import Identified, Part
from core.events.fields import Count, Currency, Date, Flag, Id, UnsignedMoney
from core.events.vocabulary import Term

MAX_THRESHOLD = Decimal("50000000.00")  # 2.2
MAX_MINIMUM_TRANSFER = Decimal("500000.00")  # 2.3

Threshold = Annotated[UnsignedMoney, Field(le=MAX_THRESHOLD)]


class GroupKind(Term):
    FINANCIAL = auto()
    SYSTEMIC_NON_FINANCIAL = auto()
    NON_FINANCIAL = auto()
    SOVEREIGN = auto()
    CENTRAL_BANK = auto()
    DEVELOPMENT_BANK = auto()
    BIS = auto()


class CollateralAsset(Term):
    CASH = auto()
    GOVERNMENT_BOND = auto()
    CORPORATE_BOND = auto()
    COVERED_BOND = auto()
    EQUITY = auto()
    GOLD = auto()
    OTHER = auto()


BONDS = frozenset(
    {CollateralAsset.GOVERNMENT_BOND, CollateralAsset.CORPORATE_BOND, CollateralAsset.COVERED_BOND}
)


class ModelClass(Term):
    """The classes within which a model may offset, 3.4."""

    RATES_FX = auto()
    EQUITY = auto()
    CREDIT = auto()
    COMMODITY = auto()


def _month_ends(notionals: dict[dt.date, Decimal]) -> dict[dt.date, Decimal]:
    for date in notionals:
        if date != dt.date.max and (date + ONE_DAY).day != 1:
            raise ValueError(Phrase("{date} is not the last day of a month", date=date))
    return dict(sorted(notionals.items()))


class MarginGroup(Identified):
    """A consolidated group. Its amounts are in euros."""

    type: Literal["margin_group"]
    kind: GroupKind
    own: Flag = False
    members: tuple[Id, ...] = ()
    """Counterparties, beside the one with this id and those that name it as their `group`."""
    month_end_notionals: Annotated[dict[Date, UnsignedMoney], AfterValidator(_month_ends)] | None = None
    threshold: Threshold = MAX_THRESHOLD
    """What is agreed between this group and ours, in each direction."""
    threshold_used_elsewhere_collect: Threshold = Decimal("0.00")
    threshold_used_elsewhere_post: Threshold = Decimal("0.00")
    """Allotted to other entities of our group, 2(iv)."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        for field in ("threshold_used_elsewhere_collect", "threshold_used_elsewhere_post"):
            if getattr(self, field) > self.threshold:
                raise ValueError(
                    Phrase(
                        "{field}: more than the threshold of {threshold}",
                        field=field,
                        threshold=self.threshold,
                    )
                )
        return self


class MarginTerms(Identified):
    """The terms of the netting set with this id. Thresholds and the minimum transfer are in euros."""

    type: Literal["margin_terms"]
    group: Id | None = None
    currency: Currency = "EUR"
    """Of the obligations under the derivatives; other collateral takes the add-on of Annex B."""
    threshold_collect: Threshold | None = None
    threshold_post: Threshold | None = None
    minimum_transfer: Annotated[UnsignedMoney, Field(le=MAX_MINIMUM_TRANSFER)] = MAX_MINIMUM_TRANSFER
    settlement_days: Annotated[Count, Field(le=30)] = 1
    include_legacy: Flag = False
    variation_on_physical_fx: Flag = False
    exclude_paid_options: Flag = False
    cross_currency_swaps: tuple[Id, ...] = ()


class Rehypothecation(Part):
    """The conditions of 5(v). One that is not stated is not met."""

    third_party: Id
    times: Annotated[Count, Field(ge=1)] = 1
    permitted_by_law: Flag = False
    buy_side_customer: Flag = False
    hedges_customer_positions: Flag = False
    written_consent: Flag = False
    collector_liquidity_regulated: Flag = False
    segregated_by_third_party: Flag = False
    apart_from_non_consenting: Flag = False
    individual_segregation_respected: Flag = False
    protected_in_insolvency: Flag = False
    further_use_prohibited: Flag = False
    customer_notified: Flag = False
    third_party_regulated: Flag = False
    third_party_unaffiliated: Flag = False
    records_kept: Flag = False


class Collateral(Identified):
    """A holding at its market value, restated under the same id as it changes."""

    type: Literal["collateral"]
    netting_set: Id
    direction: Literal["received", "posted"]
    purpose: Literal["variation", "initial"]
    asset: CollateralAsset
    market_value: UnsignedMoney
    currency: Currency = "EUR"
    issuer: Id | None = None
    maturity_date: Date | None = None
    high_quality: Flag | None = None
    main_index: Flag | None = None
    segregated: Flag | None = None
    rehypothecation: Rehypothecation | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        bond, equity = self.asset in BONDS, self.asset is CollateralAsset.EQUITY
        if bond:
            self.require(
                "issuer", "maturity_date", "high_quality", because=Phrase("asset {asset}", asset=self.asset)
            )
        if equity:
            self.require("issuer", "main_index", because=Phrase("asset equity"))
        if self.purpose == "initial":
            self.require("segregated", because=Phrase("initial margin"))
        self.only_if(bond, Phrase("a bond"), "maturity_date", "high_quality")
        self.only_if(equity, Phrase("asset equity"), "main_index")
        return self


class ModelMargin(Identified):
    """A model's initial margin for one asset class of one netting set, 3.3 and 3.4."""

    type: Literal["model_margin"]
    netting_set: Id
    asset_class: ModelClass
    approved: Flag
    collect: UnsignedMoney
    post: UnsignedMoney
    currency: Currency = "EUR"


MARGIN_MODELS = (MarginGroup, MarginTerms, Collateral, ModelMargin)
