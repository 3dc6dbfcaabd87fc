"""The disclosure tables of SolvV §§ 324 to 336."""

from core.law.solvv.disclosure.disclosing import Disclosure, disclose

__all__ = ["Disclosure", "disclose"]
