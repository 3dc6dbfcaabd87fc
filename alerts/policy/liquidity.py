"""Which liquidity alerts are due. The LiqV asks for no notice, so none of them leads to a letter."""

import datetime as dt
from collections.abc import Iterable

from alerts.basics.messages import AlertKind, InternalAlert
from alerts.policy.capital import Level
from alerts.policy.internal import quoted_gaps
from alerts.policy.states import Alerting, Announced, News
from core.answers.sealed_liquidity import headline, is_missing_record
from core.basics.language import Phrase
from core.engine.result import Close
from core.law.liqv.measure import LIQUIDITY
from core.law.liqv.result import LiquidityResult


class LiquidityStanding(Announced):
    level: Level = Level.OK
    incomplete: bool = False


def _level(result: LiquidityResult, before: Level) -> Level:
    """A result with gaps can make matters worse, but proves no recovery."""
    if result.shortfall:
        return Level.BREACH
    if result.gaps and before is not Level.OK:
        return before
    return Level.WARNING if result.below_level else Level.OK


def _change_of_level(before: Level, level: Level, result: LiquidityResult) -> News:
    if level is Level.BREACH:
        kind = AlertKind.LIQUIDITY_BREACH
        message = Phrase(
            "The liquidity ratio is below {required}: {ratio}, rounded. Band 1 lacks means of EUR "
            "{shortfall:,.2f} (LiqV § 2(1)).",
            required=result.required_ratio,
            ratio=result.ratio,
            shortfall=result.shortfall,
        )
    elif level is Level.OK:
        kind = AlertKind.LIQUIDITY_RECOVERY
        message = Phrase("Liquidity is sufficient again, and its ratio is not below the warning level.")
    else:
        kind = AlertKind.LIQUIDITY_WARNING
        message = Phrase(
            "The liquidity ratio is below the institution's own level of {level}: {ratio}, rounded.",
            level=result.warning_ratio,
            ratio=result.ratio,
        )
        if before is Level.BREACH:
            kind = AlertKind.LIQUIDITY_RECOVERY
            message = Phrase("The shortfall of liquidity has ended. ") + message
    if result.gaps:
        message += Phrase(" Inputs are missing, so the figures are provisional.")
    return News(kind, message, shortfall=result.shortfall or None)


def _news(result: LiquidityResult, before: LiquidityStanding) -> tuple[LiquidityStanding, list[News]]:
    # A rejected or lost record has an alert of its own.
    gaps = [gap for gap in result.gaps if not is_missing_record(gap)]
    level, news = _level(result, before.level), []
    if level is not before.level:
        news.append(_change_of_level(before.level, level, result))
    if gaps and not before.incomplete:
        message = Phrase(
            "Inputs for liquidity are missing, so it is not proved. {gaps}", gaps=quoted_gaps(gaps)
        )
        news.append(News(AlertKind.LIQUIDITY_INCOMPLETE, message))
    incomplete = bool(result.gaps if before.incomplete else gaps)
    if before.incomplete and not incomplete and not news and level is Level.OK:
        message = Phrase("The inputs for liquidity are complete, and it is sufficient.")
        news.append(News(AlertKind.LIQUIDITY_RECOVERY, message))
    return LiquidityStanding(level=level, incomplete=incomplete), news


def restated_alert(revised: Iterable[tuple[Close, Close]], now: dt.datetime) -> InternalAlert | None:
    """One for all closes, each before and after, that late events have left short. Today may look fine."""
    short = [
        (new, after.shortfall)
        for old, new in revised
        if (after := headline(new)) and after.shortfall and not ((was := headline(old)) and was.shortfall)
    ]
    if not short:
        return None
    first, shortfall = short[0]
    message = Phrase(
        "After late events, the close of {date} is EUR {shortfall:,.2f} short of liquidity.",
        date=first.date,
        shortfall=shortfall,
    )
    if len(short) > 1:
        message += Phrase(
            " Further closes that are short: {count}, the last on {last}.",
            count=len(short) - 1,
            last=short[-1][0].date,
        )
    return InternalAlert.of(
        first.entity,
        first.date,
        AlertKind.LIQUIDITY_RESTATED,
        first.revision,
        message,
        now,
        shortfall=shortfall,
    )


_FAILURE = Phrase("Liquidity cannot be calculated, so no shortfall is announced. See the log.")
LIQUIDITY_ALERTS = Alerting(LIQUIDITY, LiquidityStanding, _news, News(AlertKind.LIQUIDITY_FAILED, _FAILURE))
