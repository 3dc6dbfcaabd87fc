"""Credit risk mitigation by collateral and guarantees, SolvV §§ 40, 94 and 154 to 205."""

from core.law.solvv.mitigation.lines import credit_lines, stray_protection_lines, unprotected_lines
from core.law.solvv.mitigation.links import is_mitigated_position, widen

__all__ = ["credit_lines", "is_mitigated_position", "stray_protection_lines", "unprotected_lines", "widen"]
