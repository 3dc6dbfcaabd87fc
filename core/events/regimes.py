"""The regimes that an entity can choose, and the event types and fields that they add to the common ones.

The order of a class's bases is the order of its fields in the canonical JSON, which is hashed.
"""

from typing import Literal

from core.events.bank import (
    capital,
    group,
    irb,
    mitigation,
    netting,
    operational,
    options,
    risk_model,
    securitisation,
    standardised,
    trading,
)

RegimeName = Literal["wusolvv", "solvv"]

ADDED_MODELS = (
    *mitigation.MODELS,
    *netting.MODELS,
    *risk_model.MODELS,
    *operational.MODELS,
    *group.MODELS,
)


class AddedToPosition(
    standardised.OnPosition,
    irb.OnPosition,
    mitigation.OnPosition,
    netting.OnPosition,
    securitisation.OnPosition,
    trading.OnPosition,
    options.OnPosition,
):
    pass


class AddedToDerivative(
    standardised.OnDerivative,
    irb.OnDerivative,
    netting.OnDerivative,
    securitisation.OnDerivative,
    trading.OnDerivative,
    options.OnDerivative,
):
    pass


class AddedToSpotTrade(trading.OnSpotTrade):
    pass


class AddedToCounterparty(standardised.OnCounterparty, group.OnCounterparty):
    pass


class AddedToEntity(
    standardised.OnEntity,
    mitigation.OnEntity,
    netting.OnEntity,
    trading.OnEntity,
    options.OnEntity,
    risk_model.OnEntity,
    operational.OnEntity,
    capital.OnEntity,
    group.OnEntity,
):
    pass


class AddedToAsset(standardised.OnAsset):
    pass


class AddedToBasket(standardised.OnBasket):
    pass


class AddedToSecuritisation(securitisation.OnSecuritisation):
    pass


class AddedToValuation(options.OnValuation):
    pass


class AddedToOwnFunds(capital.OnOwnFunds):
    pass
