"""Codes in words. The English word is the code's own."""

from core.basics.language import Phrase
from core.engine.result import Status

_STATUS = {
    Status.COMPLIANT: "eingehalten",
    Status.WARNING: "Warnung",
    Status.INCOMPLETE: "unvollständig",
    Status.BREACH: "Unterschreitung",
}
_NOTICES = {
    "breach": "Unterschreitung",
    "correction": "Berichtigung",
    "withdrawal": "Rücknahme",
    "backtest_exception": "Ausnahme im Backtesting",
}


def status_name(status: Status) -> Phrase:
    return Phrase.worded(status.value, _STATUS[status])


def notice_name(kind: str) -> Phrase:
    return Phrase.worded(kind.replace("_", " "), _NOTICES[kind])
