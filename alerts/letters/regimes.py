"""Registers each regime's letters."""

from alerts.letters.bank.wording import BANK
from alerts.letters.wording import COOPERATIVE, Wording
from core.engine.result import Close

WORDING = {"wusolvv": COOPERATIVE, "solvv": BANK}


def wording_for(close: Close) -> Wording:
    wording = WORDING[close.regime]
    return wording.variant(close) or wording
