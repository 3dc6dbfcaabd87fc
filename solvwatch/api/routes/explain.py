import datetime as dt
from collections.abc import Callable
from dataclasses import dataclass
from itertools import chain
from typing import Annotated, TypeVar

from fastapi import APIRouter, Depends, Query, Response

from core.answers.explanation.answers import Answer, answer
from core.answers.explanation.models import (
    MAX_PAGE_LINES,
    PAGE_LINES,
    About,
    Explanation,
    Line,
    LineKind,
    Question,
    UnknownSubject,
)
from core.answers.explanation.names import named_lines, named_page
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.result import Close, Figures, Finding
from core.engine.rules_version import RULES
from core.law.capital import CAPITAL
from solvwatch.api.asked_day import Asking
from solvwatch.basics.dates import parse_date
from solvwatch.reports.explanation_csv import lines_as_csv
from streams.basics.errors import NotFound, Unavailable
from streams.basics.health import reaching_servers
from streams.privacy.names import all_names, names_of_lines

router = APIRouter(prefix="/v1/entities/{entity}", tags=["explain"])

T = TypeVar("T")
_CSV = "text/csv; charset=utf-8"


@dataclass
class Explaining(Asking):
    row: Annotated[str | None, Query(description="A row of the form, such as 0200.")] = None
    position: Annotated[str | None, Query(description="A position's id.")] = None
    trade: Annotated[str | None, Query(description="A trade's id.")] = None
    measure: Annotated[str, Query(description="capital, liquidity or margin.")] = CAPITAL.name
    revision: Annotated[int | None, Query(ge=1, lt=2**31, description="By default the latest.")] = None

    async def answer(
        self, read: Callable[[Answer, list[Finding]], T]
    ) -> tuple[T, dict[str, int | dt.datetime]]:
        """What `read` takes from the answer and its caveats, and the revision or instant that it is of."""
        question = Question.of(self.row, self.position, self.trade, self.measure)
        try:
            if self.date is None:
                found, basis = await self.now(
                    lambda live: read(answer(live.day, question, live.measured), []),
                    is_long=question.about in (About.FORM, About.ROW) or question.measure != CAPITAL.name,
                )
                return found, {"as_of": basis.as_of}
            close = await self.monitor.close(self.entity, parse_date(self.date), self.revision)
            found = await self.monitor.look_back(close, lambda day: read(*_as_sealed(day, question, close)))
        except UnknownSubject as unknown:
            raise NotFound(str(unknown)) from None
        return found, {"revision": close.revision}


def _as_sealed(day: Day, question: Question, close: Close) -> tuple[Answer, list[Finding]]:
    """A figure that the journal no longer gives must not pass for the sealed one."""
    found = answer(day, question)
    rows = close.rows if question.measure == CAPITAL.name else close.measures.get(question.measure, {})
    if close.rules != RULES:
        return found, [_under_other_rules(question, close, rows)]
    figures = {question.id: found.value} if question.about is About.ROW else {}
    if question.about is About.FORM:
        figures = {line.row: line.amount for line in found}
    for row, sealed in rows.items():
        if figures.get(row, sealed) != sealed:
            raise Unavailable(
                Phrase(
                    "row {row} was sealed as {sealed}, but the journal now gives {figures}",
                    row=row,
                    sealed=sealed,
                    figures=figures[row],
                )
            )
    return found, []


def _under_other_rules(question: Question, close: Close, rows: Figures) -> Finding:
    message = Phrase(
        "This close was sealed under rules {sealed} and is explained under rules {installed}, "
        "so its figures may differ from the sealed ones.",
        sealed=close.rules,
        installed=RULES,
    )
    if question.about is About.ROW and (figure := rows.get(question.id or "")) is not None:
        message += " " + Phrase("Row {row} was sealed as {figure:,.2f}.", row=question.id, figure=figure)
    return Finding(subject="rules", code="other_rules", message=message)


def _with_caveats(page: Explanation, caveats: list[Finding]) -> Explanation:
    return page.model_copy(update={"warnings": [*caveats, *page.warnings]})


def _as_lines(caveats: list[Finding]) -> list[Line]:
    return [Line(kind=LineKind.INPUT, reason=each.message, why=each.message) for each in caveats]


@router.get("/explain")
async def get_explanation(
    asking: Annotated[Explaining, Depends()],
    offset: Annotated[int, Query(ge=0, lt=2**31)] = 0,
    limit: Annotated[int, Query(ge=1, le=MAX_PAGE_LINES)] = PAGE_LINES,
) -> Explanation:
    """A page of the lines behind a row, a position or a trade; with none of them, the form's rows."""
    page, version = await asking.answer(
        lambda found, caveats: _with_caveats(found.page(offset, limit), caveats)
    )
    async with reaching_servers():
        names = await names_of_lines(asking.monitor.store, asking.entity, page.lines)
    return named_page(page, names).model_copy(update=version)


@router.get(
    "/explain.csv",
    response_class=Response,
    responses={200: {"content": {_CSV: {"schema": {"type": "string"}}}}},
)
async def get_explanation_as_csv(asking: Annotated[Explaining, Depends()]) -> Response:
    """All lines of an explanation."""
    async with reaching_servers():
        names = await all_names(asking.monitor.store, asking.entity)
    content, _ = await asking.answer(
        lambda found, caveats: lines_as_csv(chain(_as_lines(caveats), named_lines(found, names)))
    )
    return Response(
        content, media_type=_CSV, headers={"Content-Disposition": 'attachment; filename="explain.csv"'}
    )
