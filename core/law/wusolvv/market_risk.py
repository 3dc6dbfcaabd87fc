"""§§ 3(5) to (8), 62 to 67: the shared market risk mechanisms, with this regulation's figures."""

from core.law.common.market.market_risk import MarketRisk
from core.law.wusolvv.form import Row
from core.law.wusolvv.parameters import COMMODITY_RULES, CURRENCY_RULES, OTHER_MARKET_RULES

MARKET_RISK = MarketRisk(
    CURRENCY_RULES,
    COMMODITY_RULES,
    OTHER_MARKET_RULES,
    structural_row=Row.STRUCTURAL_CURRENCY,
    structural_paragraph="§ 3(6)",
    conversion_paragraph="§ 4",
)
market_lines_of_positions = MARKET_RISK.position_lines
market_lines_of_trades = MARKET_RISK.trade_lines
market_risk = MARKET_RISK.steps
