"""§§ 26 no. 1a, 29 no. 3, 33 no. 1, 36(1) no. 1: the classes in which a debt or a debtor can be rated."""

from core.basics.exact import Mask
from core.basics.language import Phrase
from core.events.vocabulary import Kind, Sector
from core.law.common.credit.class_weights import class_weights
from core.law.common.credit.credit_rules import CreditRules, Weights
from core.law.common.credit.exposures import Exposures
from core.law.solvv.form import Row
from core.law.solvv.standardised import tables
from core.law.solvv.standardised.ratings import Scale, rated_weights
from core.law.solvv.standardised.states import STATE_SCALE, STATES

_CORPORATES = Scale(
    "corporates", Row.CORPORATES, Phrase("corporate"), "§ 33 no. 1b", tables.CORPORATE_BY_STEP, "§ 33 no. 1a"
)
_DEVELOPMENT_BANKS = Scale(
    "banks", Row.DEVELOPMENT_BANKS, Phrase("development bank"), "§ 29 no. 3", tables.DEVELOPMENT_BANK_BY_STEP
)
_FUNDS = Scale("funds", Row.FUND_SHARES, Phrase("fund share"), "§ 36(1) no. 1", tables.CORPORATE_BY_STEP)


def _rated(scale: Scale, exposures: Exposures, weights: Weights, which: Mask) -> Weights:
    places = (which & weights.array(lambda weight: weight.row == scale.row)).nonzero()[0]
    if not len(places):
        return weights
    rated = rated_weights(scale, exposures.where(places), weights.where(places), scale is not _FUNDS)
    return weights.replacing(places, rated)


def state_weights(exposures: Exposures) -> Weights:
    """§ 26 no. 1. The rating of a debt counts only where the central government itself owes it."""
    own_debt = exposures.counterparty.sector == Sector.CENTRAL_GOVERNMENT.code
    return _rated(STATE_SCALE, exposures, STATES(exposures), own_debt)


def rated_class_weights(rules: CreditRules, exposures: Exposures) -> Weights:
    weights, debtors = class_weights(rules, exposures), exposures.counterparty
    weights = _rated(_CORPORATES, exposures, weights, debtors.live)
    weights = _rated(_DEVELOPMENT_BANKS, exposures, weights, debtors.sector == Sector.DEVELOPMENT_BANK.code)
    return _rated(_FUNDS, exposures, weights, exposures.kind == Kind.FUND_SHARE.code)
