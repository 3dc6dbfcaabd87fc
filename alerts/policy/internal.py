"""Early warnings for the institution's own people, once per change of state."""

import datetime as dt
from collections.abc import Sequence
from enum import StrEnum

from alerts.basics.messages import AlertKind, InternalAlert
from core.basics.language import Phrase, cited
from core.engine.result import Close, Result, Status
from core.law.common.adequacy import WARNING_RATIO_PCT, is_thin

ITEMS_QUOTED = 5


class Level(StrEnum):
    OK = "ok"
    WARNING = "warning"
    BREACH = "breach"


def _is_thin(result: Result) -> bool:
    return result.own_funds is not None and is_thin(
        int(result.own_funds * 100), int(result.requirement * 100)
    )


def level_of(result: Result) -> Level | None:
    """None where the result proves nothing: own funds are unknown, or it looks fine but has gaps."""
    if result.own_funds is None:
        return None
    if result.status is Status.INCOMPLETE:
        return Level.WARNING if _is_thin(result) or result.missed_floor else None
    levels = {Status.COMPLIANT: Level.OK, Status.WARNING: Level.WARNING, Status.BREACH: Level.BREACH}
    return levels[result.status]


def intraday_alert(
    before: Level, result: Result, sequence: int, now: dt.datetime
) -> tuple[Level, InternalAlert | None]:
    """The level to remember, and the alert if it changed. `sequence` makes the alert's id unique."""
    level = level_of(result)
    unproven_recovery = before is Level.BREACH and result.status is Status.INCOMPLETE
    if level is None or level is before or unproven_recovery:
        return before, None
    kind, message = _describe_change(before, level, result)
    if result.gaps:
        message += Phrase(" Inputs are missing, so the figures are provisional.")
    shortfall = result.shortfall if level is Level.BREACH else None
    return level, InternalAlert.of(
        result.entity,
        result.date,
        kind,
        sequence,
        message,
        now,
        shortfall=shortfall,
        ratio_pct=result.ratio_pct,
    )


def close_alert(close: Close, previous: Close | None, now: dt.datetime) -> InternalAlert | None:
    """`previous` is the revision that `close` replaces or, for a first revision, the sealed day before."""
    already_known = previous is not None and previous.status is Status.INCOMPLETE
    if close.status is not Status.INCOMPLETE or already_known:
        return None
    gaps = _quote([f"{gap.subject}: " + gap.message for gap in close.gaps])
    message = Phrase(
        "The close of {date} lacks inputs and does not prove compliance. {gaps}", date=close.date, gaps=gaps
    )
    return InternalAlert.of(
        close.entity,
        close.date,
        AlertKind.INCOMPLETE_CLOSE,
        close.revision,
        message,
        now,
        ratio_pct=close.ratio_pct,
    )


def mismatch_alert(
    entity: str, date: dt.date, differences: Sequence[str], sequence: int, now: dt.datetime
) -> InternalAlert:
    message = Phrase(
        "The running totals for {date} differed from the full recompute, which is the one that "
        "counts. {differences}",
        date=date,
        differences=_quote(differences),
    )
    return InternalAlert.of(entity, date, AlertKind.TOTALS_MISMATCH, sequence, message, now)


def _describe_change(before: Level, level: Level, result: Result) -> tuple[AlertKind, Phrase]:
    threshold = Phrase("{pct} %", pct=float(WARNING_RATIO_PCT))
    if level is Level.BREACH:
        tests = Phrase.joined(
            Phrase(" and "),
            (
                Phrase(
                    "EUR {shortfall:,.2f} under {paragraph}",
                    shortfall=each.shortfall,
                    paragraph=cited(each.paragraph),
                )
                for each in result.failed_tests
            ),
        )
        return AlertKind.INTRADAY_BREACH, (
            Phrase(
                "Own funds are EUR {shortfall:,.2f} short of the requirement{tests}. A "
                "notice to the authorities falls due if they are still short at the close.",
                shortfall=result.shortfall,
                tests=tests and ": " + tests,
            )
        )
    if level is Level.OK:
        return AlertKind.RECOVERY, Phrase(
            "Own funds cover the requirement, and the ratio is not below {threshold}.", threshold=threshold
        )
    if floor := result.missed_floor:
        missed = Phrase(
            "EUR {shortfall:,.2f} below the floor of {paragraph}",
            shortfall=floor.shortfall,
            paragraph=cited(floor.paragraph),
        )
        missed += (
            Phrase(", and the ratio is below {threshold}", threshold=threshold) if _is_thin(result) else ""
        )
        if before is Level.BREACH:
            return AlertKind.RECOVERY, Phrase(
                "The shortfall has ended, but own funds are {missed}.", missed=missed
            )
        return AlertKind.RATIO_WARNING, Phrase(
            "Own funds are {missed}. No notice falls due for that.", missed=missed
        )
    if before is Level.BREACH:
        return AlertKind.RECOVERY, Phrase(
            "The shortfall has ended, but the ratio is still below {threshold}.", threshold=threshold
        )
    return AlertKind.RATIO_WARNING, Phrase(
        "The ratio is below {threshold}: {ratio_pct} %, rounded.",
        threshold=threshold,
        ratio_pct=result.ratio_pct,
    )


def _quote(items: Sequence[str]) -> str:
    quoted = Phrase.joined("; ", items[:ITEMS_QUOTED])
    return (
        quoted
        if len(items) <= ITEMS_QUOTED
        else Phrase("{quoted}; and {count} more", quoted=quoted, count=len(items) - ITEMS_QUOTED)
    )
