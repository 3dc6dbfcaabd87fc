"""An entity that has ended, as by a merger. `ended_on` is the last date that is closed."""

import datetime as dt
from collections.abc import Iterable

from core.assessment.live import LiveAssessment
from core.basics.language import Phrase
from core.engine.result import Finding
from core.events.institution import Entity


def statement_before(statements: Iterable[Entity], instant: dt.datetime) -> Entity | None:
    stated = (statement for statement in statements if statement.at < instant)
    return max(stated, key=lambda statement: statement.precedence, default=None)


def ended_on(live: LiveAssessment) -> dt.date | None:
    """By the latest statement. It does not touch the book, so it needs no turn at it."""
    latest = statement_before(live.statements, live.now)
    return latest.ended_on if latest else None


def is_after_end(live: LiveAssessment, date: dt.date) -> bool:
    return date > (ended_on(live) or dt.date.max)


def has_ended(live: LiveAssessment) -> bool:
    return is_after_end(live, live.date)


def ended(live: LiveAssessment) -> Phrase:
    return Phrase(
        "The entity ended on {date}. No later day is closed, and none brings a notice.", date=ended_on(live)
    )


def ending_warnings(live: LiveAssessment) -> list[Finding]:
    return [Finding(subject="entity", message=ended(live), code="entity_ended")] if has_ended(live) else []
