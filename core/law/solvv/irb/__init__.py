"""The internal ratings approach, SolvV §§ 55 to 105."""

from core.law.solvv.irb.claims import derivative_lines, position_lines, provision_lines
from core.law.solvv.irb.exposures import IrbExposures
from core.law.solvv.irb.findings import input_findings, position_findings
from core.law.solvv.irb.lines import irb_lines

__all__ = [
    "IrbExposures",
    "derivative_lines",
    "input_findings",
    "irb_lines",
    "position_findings",
    "position_lines",
    "provision_lines",
]
