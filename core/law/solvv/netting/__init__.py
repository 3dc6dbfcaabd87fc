"""Netting and the exposure methods that work on netting sets, SolvV §§ 12 and 206 to 224."""

from core.law.solvv.netting.dependants import widen
from core.law.solvv.netting.lines import derivative_lines, netted_position_lines

__all__ = ["derivative_lines", "netted_position_lines", "widen"]
