"""Netting and the exposure methods that work on netting sets, SolvV §§ 12 and 206 to 224."""

from core.law.solvv.netting.dependants import widen
from core.law.solvv.netting.lines import netted_derivative_lines, netted_position_lines
from core.law.solvv.netting.sets import is_netted_derivative, is_netted_position

__all__ = [
    "is_netted_derivative",
    "is_netted_position",
    "netted_derivative_lines",
    "netted_position_lines",
    "widen",
]
