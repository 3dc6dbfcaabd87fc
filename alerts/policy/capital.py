"""Capital's states between closes: the law's levels, and those that an entity sets itself above 8.4 %."""

import datetime as dt
from collections.abc import Mapping, Sequence
from decimal import Decimal
from enum import StrEnum
from typing import Any, Self

from alerts.basics.messages import AlertKind
from alerts.policy.internal import mismatch
from alerts.policy.states import Alerting, Announced, News
from core.basics.language import Phrase, cited
from core.engine.result import Result, Status
from core.law.capital import CAPITAL
from core.law.common.adequacy import WARNING_RATIO_PCT, is_thin, ratio_pct

CHANGES_OF_LEVEL = (AlertKind.RATIO_WARNING, AlertKind.INTRADAY_BREACH, AlertKind.RECOVERY)


class Level(StrEnum):
    OK = "ok"
    WARNING = "warning"
    BREACH = "breach"


class Levels(Announced):
    """Each is a field of the progress by itself, as format 1 stored them."""

    level: Level = Level.OK
    own_level: Decimal | None = None

    @classmethod
    def restored(cls, name: str, progress: Mapping[str, Any]) -> Self:
        return cls.model_validate(progress)

    def in_progress(self, name: str) -> dict[str, Any]:
        return self.model_dump(exclude={"failed"})


def capital_alerts(
    own_levels: Sequence[Decimal], drift: Sequence[tuple[dt.date, list[str]]]
) -> Alerting[Result, Levels]:
    def news(result: Result, before: Levels) -> tuple[Levels, list[News]]:
        level, change = level_news(before.level, result)
        own_level, own = own_level_news(before.own_level, own_levels, result)
        graver = change and level is not Level.OK  # it says it all
        found = [*(mismatch(*each) for each in drift), change, None if graver else own]
        return Levels(level=level, own_level=own_level), [each for each in found if each]

    return Alerting(CAPITAL, Levels, news)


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


def level_news(before: Level, result: Result) -> tuple[Level, News | None]:
    """The level to remember, and the news if it changed."""
    level = level_of(result)
    unproven_recovery = before is Level.BREACH and result.status is Status.INCOMPLETE
    if level is None or level is before or unproven_recovery:
        return before, None
    shortfall = result.shortfall if level is Level.BREACH else None
    return level, _about(result, *_describe_change(before, level, result), shortfall)


def own_level_news(
    before: Decimal | None, levels: Sequence[Decimal], result: Result
) -> tuple[Decimal | None, News | None]:
    """The lowest level that the unrounded ratio is below, to remember, and the news if that changed."""
    if result.own_funds is None:
        return before, None
    ratio = ratio_pct(int(result.own_funds * 100), int(result.requirement * 100))
    below = min((level for level in levels if ratio is not None and ratio < level), default=None)
    if below == before:
        return before, None
    if below is not None and (before is None or below < before):
        message = Phrase(
            "The ratio is below the institution's own warning level of {level} %: {ratio_pct} %, rounded.",
            level=below,
            ratio_pct=result.ratio_pct,
        )
    elif before not in levels:
        return below, None  # the level was moved, not the ratio
    elif result.gaps or result.status is Status.INCOMPLETE:
        return before, None
    else:
        regained = max(level for level in levels if below is None or level < below)
        message = Phrase(
            "The ratio is no longer below the institution's own warning level of {level} %.", level=regained
        )
    return below, _about(result, AlertKind.OWN_LEVEL, message)


def _about(result: Result, kind: AlertKind, message: Phrase, shortfall: Decimal | None = None) -> News:
    if result.gaps:
        message += Phrase(" Inputs are missing, so the figures are provisional.")
    return News(kind, message, result.ratio_pct, shortfall)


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
