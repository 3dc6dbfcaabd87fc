"""The figures of §§ 4(3) to (5), 294 to 297 and 312. Amounts are cents."""

from fractions import Fraction

from core.law.common.market.commodities import CommodityRules
from core.law.common.market.currency_position import CurrencyRules
from core.law.common.market.linked_currencies import LinkTest
from core.law.common.market.other_market import OtherMarketRules
from core.law.solvv.form import Row
from core.law.solvv.trading_book import is_traded

CURRENCY_RULES = CurrencyRules(
    row=Row.CURRENCY_POSITION,
    paragraph="§ 294",
    items_paragraph="§ 295",
    stocks_paragraph="§ 4(3)",
    stock_limit=128_000_00,
    charge_pct=8,
    free_net_pct=2,
    free_gross_pct=100,
    linked_pct=50,
    link_test=LinkTest(business_days=10, loss_pct=4, confidence_pct_by_years={3: 99, 5: 95}),
    is_traded=is_traded,
)
COMMODITY_RULES = CommodityRules(
    row=Row.COMMODITY_POSITION,
    paragraph="§ 296",
    ladder_paragraph="§ 297",
    stocks_paragraph="§ 4(5)",
    stock_limit=26_000_00,
    net_pct=15,
    gross_pct=3,
    matched_pct=3,
    carry_pct=Fraction("0.6"),
    band_months=(1, 3, 6, 12, 24, 36),  # Anlage 1, table 20
)
OTHER_MARKET_RULES = OtherMarketRules(
    row=Row.OTHER_MARKET_RISK, paragraph="§ 312", deviations=Fraction("7.5"), cumulated_days=10
)
