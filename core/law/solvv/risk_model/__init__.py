"""A bank's own model of market risk, SolvV §§ 313 to 318e."""

from core.law.solvv.risk_model.coverage import with_model
from core.law.solvv.risk_model.notifying import backtest, baseline

__all__ = ["backtest", "baseline", "with_model"]
