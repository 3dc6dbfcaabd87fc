"""Options, SolvV §§ 308 to 311."""

from core.law.solvv.options.calculation import position_lines, steps, trade_lines
from core.law.solvv.options.classes import OptionStep

__all__ = ["OptionStep", "position_lines", "steps", "trade_lines"]
