"""The trading book, SolvV §§ 298 to 307."""

from core.law.solvv.trading.book import is_traded, is_traded_spot, widen
from core.law.solvv.trading.calculation import position_lines, steps, trade_lines, without_securities

__all__ = [
    "is_traded",
    "is_traded_spot",
    "position_lines",
    "steps",
    "trade_lines",
    "widen",
    "without_securities",
]
