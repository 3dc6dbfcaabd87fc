"""The regulation's figures, each with its place in the text. Amounts are cents."""

import datetime as dt
from fractions import Fraction

from core.basics.language import Phrase
from core.engine.treatments import Factor
from core.events.vocabulary import Kind, RiskClass
from core.law.common.credit.add_ons import AddOnTable, ByYear
from core.law.common.market.commodities import CommodityRules
from core.law.common.market.currency_position import CurrencyRules
from core.law.common.market.linked_currencies import LinkTest
from core.law.common.market.other_market import OtherMarketRules
from core.law.wusolvv.allowed_options import may_be_structural
from core.law.wusolvv.form import Row

CAPITAL_RATIO_PCT = 8  # § 13(2)
TAXABLE_RESERVES_PCT = 45  # KWG § 51a(7)

RETAIL_LIMIT = 1_000_000_00  # § 16(10) no. 4
PAST_DUE_AFTER_DAYS = 90  # § 16(15)
PAST_DUE_MINIMUM = 100_00  # § 16(15)
PROVISIONED_PCT = 25  # § 29(2)
SHORT_TERM_MONTHS = 3  # § 22(5), (6)
FULL_WEIGHT_PCT = 1250  # §§ 14(2), 56(1)

# Anlage 1, by the country's category from 0 to 7
CENTRAL_GOVERNMENT_PCT = (0, 0, 20, 50, 100, 100, 100, 150)  # table 3
INSTITUTION_PCT = (20, 20, 50, 100, 100, 100, 100, 150)  # table 4
COVERED_BOND_PCT = {20: 10, 50: 20, 100: 50, 150: 100}  # table 5, by the issuer's weight

WEIGHT_STEPS_PCT = (0, 20, 50, 100, 150)  # § 22(5)
ANY_EEA_CURRENCY_UNTIL = dt.date(2015, 12, 31)  # § 68
PAST_DUE_PCT = 150  # §§ 29(1), 57(2)
MEZZANINE_HELD_PCT = 50  # § 51(2)
ABCP_FLOOR_PCT = 100  # § 56(3)

IN_FULL = Factor(100, "§ 44(1)", Phrase("counted in full"))
CLEARED = Factor(0, "§ 36 no. 5", Phrase("made with a central counterparty"))
CONVERSION_FACTORS = {
    Kind.SECURED_DOCUMENTARY_CREDIT: Factor(
        20, "§ 44(2) no. 1a", Phrase("documentary credit secured by the goods")
    ),
    Kind.DOCUMENTARY_CREDIT: Factor(50, "§ 44(2) no. 1b", Phrase("documentary credit")),
    Kind.PERFORMANCE_GUARANTEE: Factor(50, "§ 44(2) no. 2", Phrase("performance guarantee")),
    Kind.UNDERWRITING_FACILITY: Factor(50, "§ 44(2) no. 4", Phrase("underwriting facility")),
}

CROSS_BORDER_BUSINESS_DAYS = 2  # § 11(1) no. 2: more than one has passed
FREE_DELIVERY_LATE_FROM = 5  # § 14(2), in business days
SETTLEMENT_RISK_PCT = {5: 8, 16: 50, 31: 75, 46: 100}  # § 15(2), from that business day on

OPERATIONAL_RISK_PCT = 15  # § 60(1)
OPERATING_YEARS = 3  # § 60(2)

# Anlage 1, table 1: up to 1 year, up to 5 years, longer
ADD_ONS = AddOnTable(
    "§ 40(1)",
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
CREDIT_ADD_ON = Factor(10, "§ 40(2) no. 2", Phrase("add-on for a credit derivative"))
# Anlage 1, table 2: the first year, the second, and each further one
ORIGINAL_EXPOSURE_INTEREST = ByYear("§ 43", "0.5", "1", "1")
ORIGINAL_EXPOSURE_EXCHANGE = ByYear("§ 43", "2", "5", "3")

CURRENCY_RULES = CurrencyRules(
    row=Row.CURRENCY_POSITION,
    paragraph="§ 62",
    items_paragraph="§ 63",
    stocks_paragraph="§ 3(5)",
    stock_limit=128_000_00,
    charge_pct=8,
    free_net_pct=2,
    free_gross_pct=100,
    linked_pct=50,
    link_test=LinkTest(business_days=10, loss_pct=4, confidence_pct_by_years={3: 99, 5: 95}),
    may_be_structural=may_be_structural,
)
COMMODITY_RULES = CommodityRules(
    row=Row.COMMODITY_POSITION,
    paragraph="§ 65",
    ladder_paragraph="§ 66",
    stocks_paragraph="§ 3(7)",
    stock_limit=26_000_00,
    net_pct=15,
    gross_pct=3,
    matched_pct=3,
    carry_pct=Fraction("0.6"),
    band_months=(1, 3, 6, 12, 24, 36),  # Anlage 1, table 7
)
OTHER_MARKET_RULES = OtherMarketRules(
    row=Row.OTHER_MARKET_RISK, paragraph="§ 67", deviations=Fraction("7.5"), cumulated_days=10
)
