"""The weights and factors of the standardised approach, each with its place in the text.

The text is the SolvV in force from 1 January 2007 (§ 340), as last amended on 19 December 2012.
"""

from core.basics.language import Phrase
from core.engine.treatments import Factor
from core.events.vocabulary import Kind, RiskClass
from core.law.common.credit.add_ons import AddOnTable, ByYear

# Anlage 1, by credit quality step from 1 to 6
STATE_BY_STEP = (0, 20, 50, 100, 100, 150)  # table 3
DEVELOPMENT_BANK_BY_STEP = (20, 50, 50, 100, 100, 150)  # table 5
INSTITUTION_BY_STEP = (20, 50, 100, 100, 100, 150)  # table 6, by the step of its state
SHORT_TERM_BY_STEP = (20, 50, 100, 150, 150, 150)  # table 8
CORPORATE_BY_STEP = (20, 50, 100, 100, 150, 150)  # table 9, also for fund shares
SECURITISATION_BY_STEP = (20, 50, 100, 350, 1250, 1250)  # table 11, also for baskets
POOR_SHORT_TERM_STEP = 4  # § 45(1)

# Anlage 1, by the country's category from 0 to 7. Basel II annex 9 nos. 2 and 8 have the same figures.
STATE_BY_CATEGORY = (0, 0, 20, 50, 100, 100, 100, 150)  # table 4
INSTITUTION_BY_CATEGORY = (20, 20, 50, 100, 100, 100, 100, 150)  # table 6

LENDING_VALUE_PCT = 60  # § 35(1) sentence 3
MARKET_VALUE_PCT = 50  # § 35(1) sentence 5

CANCELLABLE_LINE = Factor(0, "§ 50(1) no. 1, § 51", Phrase("credit line that can be cancelled at once"))
SHORT_LINE = Factor(20, "§ 50(1) no. 2", Phrase("credit line with an original term of at most a year"))
LONG_LINE = Factor(50, "§ 50(1) no. 3", Phrase("credit line with a longer or an open term"))
CONVERSION_FACTORS = {
    Kind.COMMITMENT: LONG_LINE,
    Kind.SECURED_DOCUMENTARY_CREDIT: Factor(
        20, "§ 50(1) no. 4a", Phrase("documentary credit secured by the goods")
    ),
    Kind.DOCUMENTARY_CREDIT: Factor(50, "§ 50(1) no. 4b", Phrase("documentary credit")),
    Kind.PERFORMANCE_GUARANTEE: Factor(50, "§ 50(1) no. 5", Phrase("performance guarantee")),
    Kind.UNDERWRITING_FACILITY: Factor(50, "§ 50(1) no. 7", Phrase("underwriting facility")),
}

# Anlage 1, table 1: up to 1 year, up to 5 years, longer
ADD_ONS = AddOnTable(
    "§ 20(1)",
    years=(1, 5),
    pct={
        RiskClass.INTEREST_RATE: ("0", "0.5", "1.5"),
        RiskClass.FX: ("1", "5", "7.5"),
        RiskClass.GOLD: ("1", "5", "7.5"),
        RiskClass.EQUITY: ("6", "8", "10"),
        RiskClass.PRECIOUS_METAL: ("7", "7", "8"),
        RiskClass.COMMODITY: ("10", "12", "15"),
        RiskClass.OTHER: ("10", "12", "15"),
    },
)
QUALIFYING_CREDIT_ADD_ON = Factor(
    5, "§ 20(2) no. 2", Phrase("add-on for a credit derivative on a qualifying debt")
)
CREDIT_ADD_ON = Factor(10, "§ 20(2) no. 3", Phrase("add-on for a credit derivative"))
# Anlage 1, table 2: the first year, the second, and each further one
ORIGINAL_EXPOSURE_INTEREST = ByYear("§ 23", "0.5", "1", "1")
ORIGINAL_EXPOSURE_EXCHANGE = ByYear("§ 23", "2", "5", "3")
