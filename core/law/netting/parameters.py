"""The figures of the Basel text of July 1994."""

from core.events.netting import NettingWeights
from core.events.vocabulary import RiskClass
from core.law.common.credit.add_ons import AddOnTable, ByYear
from core.law.common.credit.net_to_gross import FORTY_SIXTY, HALF_AND_HALF

WEIGHTS = {NettingWeights.BASEL_1994: HALF_AND_HALF, NettingWeights.SOLVV: FORTY_SIXTY}

_OTHER_COMMODITIES = ("12", "12", "15")
# Under 1 year, 1 to 5 years, 5 years or more
MATRIX = AddOnTable(
    "Annex 3",
    years=(1, 5),
    pct={
        RiskClass.INTEREST_RATE: ("0", "0.5", "1.5"),
        RiskClass.FX: ("1", "5", "7.5"),
        RiskClass.GOLD: ("1", "5", "7.5"),
        RiskClass.EQUITY: ("6", "8", "10"),
        RiskClass.PRECIOUS_METAL: ("7", "7", "8"),
        RiskClass.COMMODITY: _OTHER_COMMODITIES,
        RiskClass.CREDIT: _OTHER_COMMODITIES,
        RiskClass.OTHER: _OTHER_COMMODITIES,
    },
    edge_goes_up=True,
)
WITHOUT_COLUMN = frozenset({RiskClass.CREDIT, RiskClass.OTHER})
"""The matrix does not name these, so they take its highest column."""

ORIGINAL_EXPOSURE_CLASSES = frozenset({RiskClass.INTEREST_RATE, RiskClass.FX, RiskClass.GOLD})  # IV.7
REDUCED_INTEREST = ByYear("Annex 1", "0.35", "0.75", "0.75", edge_goes_up=True)
REDUCED_EXCHANGE = ByYear("Annex 1", "1.5", "3.75", "2.25", edge_goes_up=True)
# Annex 1 refers to the 1988 factors without printing them; these are those of WuSolvV Anlage 1, table 2.
FULL_INTEREST = ByYear("Annex 1, unreduced", "0.5", "1", "1", edge_goes_up=True)
FULL_EXCHANGE = ByYear("Annex 1, unreduced", "2", "5", "3", edge_goes_up=True)
