"""The trading book, SolvV §§ 298 to 307."""

from core.law.solvv.trading.calculation import position_lines, steps, trade_lines, without_securities

__all__ = ["position_lines", "steps", "trade_lines", "without_securities"]
