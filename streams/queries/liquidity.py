"""An entity's liquidity, now or as a close sealed it."""

from core.answers.sealed_liquidity import headline, is_missing_record
from core.assessment.live import LiveAssessment
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.result import Close, Finding
from core.engine.rules_version import RULES
from core.law.liqv.measure import LIQUIDITY
from core.law.liqv.result import LiquidityResult
from streams.basics.errors import NotFound, Unavailable
from streams.worker.monitor import Monitor


def live_liquidity(live: LiveAssessment) -> LiquidityResult:
    if not LIQUIDITY.is_on(live.day):
        raise NotFound(
            Phrase(
                "liquidity is not switched on for {entity!r}; state liquidity: true in its entity event",
                entity=live.entity,
            )
        )
    return live.measured(LIQUIDITY)


def _refuse_unless_sealed(close: Close) -> None:
    if LIQUIDITY.name not in close.measures:
        raise NotFound(Phrase("the close of {date} was sealed without liquidity", date=close.date))


def as_sealed(day: Day, close: Close) -> LiquidityResult:
    """From the book behind the close. Figures that it no longer gives must not pass for the sealed ones."""
    _refuse_unless_sealed(close)
    found = LIQUIDITY.of(day)
    figures = LIQUIDITY.figures(found)
    if {name: value for name, value in figures.items() if value != 0} != close.measures[LIQUIDITY.name]:
        if close.rules == RULES:
            raise Unavailable(
                Phrase(
                    "the journal no longer gives the liquidity that was sealed for {date}", date=close.date
                )
            )
        found = found.model_copy(update={"warnings": [_under_other_rules(close), *found.warnings]})
    return LIQUIDITY.with_gaps(found, [*filter(is_missing_record, close.gaps)])


def _under_other_rules(close: Close) -> Finding:
    sealed = headline(close)
    message = Phrase(
        "These figures follow rules {installed} and differ from those sealed under rules {sealed}, whose "
        "liquidity ratio was {ratio}.",
        installed=RULES,
        sealed=close.rules,
        ratio=sealed.ratio if sealed and sealed.ratio is not None else "-",
    )
    return Finding(subject="rules", code="other_rules", message=message)


async def sealed_liquidity(monitor: Monitor, close: Close) -> LiquidityResult:
    _refuse_unless_sealed(close)
    return await monitor.look_back(close, lambda day: as_sealed(day, close))
