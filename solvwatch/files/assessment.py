"""The close of a day from files, with no service."""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain

from core.assessment import full as assessment
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.result import Institution, Result
from core.events import Event
from core.events.columns.batch import Batch
from core.law.liqv.measure import LIQUIDITY
from core.law.liqv.result import LiquidityResult
from solvwatch.basics.entities import choose_entity
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.reading.events import FileName, Reading


def assess(
    *files: FileName, date: dt.date, entity: str | None = None, options: ReadOptions | None = None
) -> Result:
    """Raises `Refused` for any fault in any file, and unless it is clear which entity is meant.

    Each row skipped through `options` is a gap of the result.
    """
    reading = _reading(files, entity, options)
    return result_of(reading, day_of(reading, date))


def liquidity(
    *files: FileName, date: dt.date, entity: str | None = None, options: ReadOptions | None = None
) -> LiquidityResult:
    """As `assess`, for the ratios of the LiqV. The entity need not have switched them on."""
    reading = _reading(files, entity, replace(options or ReadOptions(), liquidity=True))
    return liquidity_of(reading, day_of(reading, date))


def _reading(files: Sequence[FileName], entity: str | None, options: ReadOptions | None) -> Reading:
    options = options or ReadOptions()
    return Reading(files, options if entity is None else replace(options, entity=entity))


def day_of(reading: Reading, date: dt.date, watch: Callable[[Event | Batch], None] = lambda _: None) -> Day:
    """`watch` sees each event or batch, with what the book does not hold of it."""
    entity = reading.options.entity
    events = reading.in_bulk()
    first = next(events, None)
    if first is None:
        raise Refused(Phrase("name at least one file"))

    def checking_the_entity() -> Iterator[Event | Batch]:
        for event in chain([first], events):
            watch(event)
            yield event
        choose_entity(entity, reading.entities, Phrase("the files"))

    chosen = first.entity if entity is None else entity
    return assessment.Replay(chosen, checking_the_entity(), date).close_of(date)


def result_of(reading: Reading, day: Day) -> Result:
    return assessment.full_result(day).with_gaps(reading.gaps())


def liquidity_of(reading: Reading, day: Day) -> LiquidityResult:
    return LIQUIDITY.with_gaps(LIQUIDITY.of(day), reading.gaps(), first=False)


def institution_of(day: Day) -> Institution:
    return Institution.of(day.entity, day.statement)
