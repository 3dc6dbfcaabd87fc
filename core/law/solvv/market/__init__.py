"""Currencies, commodities and other market risk, SolvV §§ 294 to 297 and 312."""

from core.law.solvv.market.differences import MARKET_RISK, funds_outside_the_model

__all__ = ["MARKET_RISK", "funds_outside_the_model", "position_lines", "steps", "trade_lines"]

position_lines = MARKET_RISK.position_lines
trade_lines = MARKET_RISK.trade_lines
steps = MARKET_RISK.steps
