"""The trading book under a price shock."""

from core.law.solvv.revaluation.calculation import revalue, traded_instruments

__all__ = ["revalue", "traded_instruments"]
