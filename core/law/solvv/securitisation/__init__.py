"""SolvV §§ 225 to 268."""

from core.law.solvv.securitisation.derivatives import derivative_lines
from core.law.solvv.securitisation.transaction import (
    is_securitisation,
    securitisation_lines,
    with_transactions,
)

__all__ = ["derivative_lines", "is_securitisation", "securitisation_lines", "with_transactions"]
