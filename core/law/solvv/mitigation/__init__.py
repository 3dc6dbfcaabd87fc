"""Credit risk mitigation by collateral and guarantees, SolvV §§ 40, 94 and 154 to 205."""

from core.law.solvv.mitigation.lines import mitigated_position_lines, stray_protection_lines
from core.law.solvv.mitigation.links import is_mitigated_position, widen

__all__ = ["is_mitigated_position", "mitigated_position_lines", "stray_protection_lines", "widen"]
