"""Operational risk, SolvV §§ 269 to 293."""

from core.law.solvv.operational.approaches import chosen_options, steps

__all__ = ["chosen_options", "steps"]
