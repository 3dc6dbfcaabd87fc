"""What a FIX message does to a trade, and which trade that is."""

import datetime as dt
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import Enum, auto

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.files.bank_messages.fix_messages import Message, Tag
from solvwatch.files.bank_messages.fix_terms import FixSection


class Action(Enum):
    FILL = auto()
    CORRECT = auto()
    CANCEL = auto()


_VERSIONS = {"FIX.4.2", "FIX.4.3", "FIX.4.4", "FIX4.4"}
_LONGEST_CHAIN = 1000
_BY_EXEC_TYPE = {
    "F": Action.FILL,
    "1": Action.FILL,
    "2": Action.FILL,
    "G": Action.CORRECT,
    "H": Action.CANCEL,
}
_ORDER_STATES = set("03456789ABCDEI")
_BY_EXEC_TRANS_TYPE = {"1": Action.CANCEL, "2": Action.CORRECT, "3": None}
_CAPTURE_ACTIONS: dict[Tag, Mapping[str, Action | None]] = {
    Tag.TradeReportTransType: {"0": Action.FILL, "1": Action.CANCEL, "2": Action.CORRECT, "4": Action.CANCEL},
    Tag.TradeReportType: {
        **dict.fromkeys("02", Action.FILL),
        **dict.fromkeys("13"),  # alleged or declined
        **dict.fromkeys("67", Action.CANCEL),
        "5": Action.CORRECT,
    },
    Tag.ExecType: _BY_EXEC_TYPE | {"0": Action.FILL, "4": Action.CANCEL, "5": Action.CORRECT, "8": None},
}


@dataclass(frozen=True)
class Report:
    message: Message
    action: Action
    id: str
    refers_to: str
    """A fill refers to itself."""
    executed: dt.datetime
    at: dt.datetime
    is_resent: bool
    execution: str | None
    """The ExecID that a trade capture report repeats."""
    trade_date: dt.date | None


def report_in(message: Message, section: FixSection) -> Report | None:
    """None for a message that changes no trade."""
    if not message.all(Tag.CheckSum):
        raise Refused(
            Phrase("the message is cut off: it must run from 8=FIX to {label}", label=Tag.CheckSum.label)
        )
    kind = message.required(Tag.MsgType)
    if kind not in ("8", "AE"):
        return None
    if message.version not in _VERSIONS:
        raise Refused(Phrase("{version} is not supported; use FIX.4.4", version=message.version))
    action = _execution_action(message) if kind == "8" else _capture_action(message)
    if action is None:
        return None
    own, earlier = (Tag.ExecID, Tag.ExecRefID) if kind == "8" else (Tag.TradeReportID, Tag.TradeReportRefID)
    id = refers_to = message.required(own)
    if action is not Action.FILL:
        # Some venues amend a trade capture report under its own id.
        refers_to = message.required(earlier) if kind == "8" else message.get(earlier) or id
    is_resent = "Y" in (message.get(Tag.PossDupFlag), message.get(Tag.PossResend))
    sent = message.time(Tag.OrigSendingTime) or (None if is_resent else message.time(Tag.SendingTime))
    executed = message.time(Tag.TransactTime) or sent
    if executed is None:
        raise Refused(Phrase("{label} is missing", label=Tag.TransactTime.label))
    # An amendment may repeat or move the time of its fill, and must still come after it.
    at = executed if action is Action.FILL else max(executed, sent or executed)
    prefix = section.prefixes.get(message.get(Tag.SenderCompID) or "", "")
    execution = message.get(Tag.ExecID) if kind == "AE" else None
    return Report(
        message,
        action,
        prefix + id,
        prefix + refers_to,
        executed,
        at,
        is_resent,
        execution and prefix + execution,
        message.date(Tag.TradeDate),
    )


def _execution_action(message: Message) -> Action | None:
    if (transaction := message.get(Tag.ExecTransType)) in _BY_EXEC_TRANS_TYPE:
        return _BY_EXEC_TRANS_TYPE[transaction]
    code = message.required(Tag.ExecType)
    if code not in _BY_EXEC_TYPE and code not in _ORDER_STATES:
        raise message.unsupported(Tag.ExecType)
    return _BY_EXEC_TYPE.get(code)


def _capture_action(message: Message) -> Action | None:
    actions: set[Action | None] = set()
    for tag, known in _CAPTURE_ACTIONS.items():
        if (code := message.get(tag)) is not None:
            if code not in known:
                raise message.unsupported(tag)
            actions.add(known[code])
    if None in actions:
        return None
    if Action.CANCEL in actions:
        return Action.CANCEL
    if Action.CORRECT in actions:
        return Action.CORRECT
    if message.get(Tag.TradeReportRefID) not in (None, message.get(Tag.TradeReportID)):
        raise Refused(
            Phrase(
                "a new report with {label} is not supported: it may repeat a trade",
                label=Tag.TradeReportRefID.label,
            )
        )
    return Action.FILL


def links_of(reports: Iterable[Report]) -> dict[str, str]:
    """Each report's id with the id that it refers to."""
    reports = list(reports)
    links = {report.id: report.refers_to for report in reports if report.refers_to != report.id}
    fills = [report for report in reports if report.action is Action.FILL]
    executions = {fill.id for fill in fills if fill.message.get(Tag.MsgType) == "8"}
    return links | {fill.id: fill.execution if fill.execution in executions else fill.id for fill in fills}


def origin_of(report: Report, links: Mapping[str, str]) -> tuple[str, int]:
    """The id at the start of an amendment's chain, and the number of steps to it."""
    id = report.refers_to
    for steps in range(1, _LONGEST_CHAIN):
        if links.get(id, id) == id:
            return id, steps
        id = links[id]
    raise Refused(
        Phrase(
            "the corrections before {id} form a circle, or number {longest_chain:,}",
            id=quoted(report.id),
            longest_chain=_LONGEST_CHAIN,
        )
    )
