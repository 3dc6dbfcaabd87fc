"""§§ 3(5) to (8), 62 to 67: the shared market risk mechanisms, with this regulation's figures."""

from fractions import Fraction

from core.law.common.market.commodities import CommodityRules
from core.law.common.market.currency_position import CurrencyRules
from core.law.common.market.linked_currencies import LinkTest
from core.law.common.market.market_risk import MarketRisk
from core.law.common.market.other_market import OtherMarketRules
from core.law.wusolvv.allowed_options import may_be_structural
from core.law.wusolvv.form import Row

CURRENCY_RULES = CurrencyRules(
    row=Row.CURRENCY_POSITION,
    paragraph="§ 62",
    items_paragraph="§ 63",
    stocks_paragraph="§ 3(5)",
    stock_limit=128_000_00,  # § 3(5), in cents
    charge_pct=8,  # § 62(3)
    free_net_pct=2,  # § 62(3)
    free_gross_pct=100,  # § 62(3)
    linked_pct=50,  # § 62(4)
    link_test=LinkTest(business_days=10, loss_pct=4, confidence_pct_by_years={3: 99, 5: 95}),  # § 62(5)
    may_be_structural=may_be_structural,
)
COMMODITY_RULES = CommodityRules(
    row=Row.COMMODITY_POSITION,
    paragraph="§ 65",
    ladder_paragraph="§ 66",
    stocks_paragraph="§ 3(7)",
    stock_limit=26_000_00,  # § 3(7), in cents
    net_pct=15,  # § 65(5)
    gross_pct=3,  # § 65(5)
    matched_pct=3,  # § 66(2)
    carry_pct=Fraction("0.6"),  # § 66(3)
    band_months=(1, 3, 6, 12, 24, 36),  # Anlage 1, table 7
)
OTHER_MARKET_RULES = OtherMarketRules(
    row=Row.OTHER_MARKET_RISK,
    paragraph="§ 67",
    deviations=Fraction("7.5"),  # § 67(4)
    cumulated_days=10,  # § 67(4)
)
MARKET_RISK = MarketRisk(
    CURRENCY_RULES,
    COMMODITY_RULES,
    OTHER_MARKET_RULES,
    structural_row=Row.STRUCTURAL_CURRENCY,
    structural_paragraph="§ 3(6)",
    conversion_paragraph="§ 4",
)
