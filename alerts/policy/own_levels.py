"""Alerts at the levels that an entity sets for itself above 8.4 %. They change no status."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal

from alerts.basics.messages import AlertKind, InternalAlert
from core.basics.language import Phrase
from core.engine.result import Result, Status
from core.law.common.adequacy import ratio_pct


def own_level_alert(
    before: Decimal | None, levels: Sequence[Decimal], result: Result, sequence: int, now: dt.datetime
) -> tuple[Decimal | None, InternalAlert | None]:
    """The lowest level that the unrounded ratio is below, to remember, and the alert if that changed."""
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
    if result.gaps:
        message += Phrase(" Inputs are missing, so the figures are provisional.")
    return below, InternalAlert.of(
        result.entity, result.date, AlertKind.OWN_LEVEL, sequence, message, now, ratio_pct=result.ratio_pct
    )
