"""§§ 25 to 38: the class and the weight of an exposure, before any mortgage or other protection."""

from core.law.common.credit.credit_rules import Weights
from core.law.common.credit.exposures import Exposures
from core.law.solvv.standardised.rules import rules_of


def risk_weights(exposures: Exposures) -> Weights:
    return rules_of(exposures.day).risk_weights(exposures)
