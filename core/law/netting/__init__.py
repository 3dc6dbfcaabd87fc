"""Bilateral netting by the Basel text of July 1994. It stands beside the capital requirement."""

from core.law.netting.assessment import netting
from core.law.netting.recognition import Recognition, recognition
from core.law.netting.result import Netting, NettingSet

__all__ = ["Netting", "NettingSet", "Recognition", "netting", "recognition"]
