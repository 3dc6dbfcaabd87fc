"""Explains any measure's form, a row, a position or a trade, from its own lines and parts."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from core.answers.explanation.describing import Input, entry_lines, exempt_line, part_line, rounding_line
from core.answers.explanation.models import (
    PAGE_LINES,
    About,
    Explanation,
    Line,
    LineKind,
    Question,
    UnknownSubject,
)
from core.answers.explanation.ranking import Ranking, selected
from core.basics.errors import Refused
from core.basics.exact import round_half_up, to_cents
from core.basics.language import Phrase
from core.book.index import distinct
from core.book.rows import Rows
from core.engine.day import Day, Scope, whole_book
from core.engine.findings import findings_in, listed
from core.engine.lines import Doubt, Gap, Lines, Totals
from core.engine.measure import Measure, Summed
from core.engine.result import Finding
from core.engine.treatments import Charged, Weighted
from core.law.capital import CAPITAL
from core.law.measures import MEASURES
from core.law.regimes import regime_of

_BATCH = 2000


@dataclass(frozen=True)
class Answer:
    """All lines of an explanation, made when they are asked for. Valid until the book next changes."""

    day: Day
    question: Question
    sections: Sequence[Sequence[Line] | Ranking]
    gaps: list[Finding]
    warnings: list[Finding]
    label: Phrase | None = None
    value: Decimal | None = None
    unit: str = "EUR"

    def __len__(self) -> int:
        return sum(map(len, self.sections))

    def __iter__(self) -> Iterator[Line]:
        for start in range(0, len(self), _BATCH):
            yield from self._lines(start, start + _BATCH)

    def page(self, offset: int = 0, limit: int = PAGE_LINES) -> Explanation:
        if offset < 0 or limit < 1:
            raise Refused(Phrase("a page needs an offset of at least 0 and a limit of at least 1"))
        return Explanation(
            entity=self.day.entity,
            date=self.day.date,
            regime=regime_of(self.day).name,
            about=self.question.about,
            id=self.question.id,
            label=self.label,
            value=self.value,
            unit=self.unit,
            total_lines=len(self),
            offset=offset,
            next_offset=offset + limit if offset + limit < len(self) else None,
            lines=list(self._lines(offset, offset + limit)),
            gaps=self.gaps,
            warnings=self.warnings,
        )

    def _lines(self, start: int, stop: int) -> Iterator[Line]:
        for section in self.sections:
            if isinstance(section, Ranking):
                alike = _measure_of(self.question).alike
                yield from entry_lines(self.day, regime_of(self.day), section.entries(start, stop), alike)
            else:
                yield from section[start:stop]
            start, stop = max(start - len(section), 0), max(stop - len(section), 0)


def explain(day: Day, question: Question, offset: int = 0, limit: int = PAGE_LINES) -> Explanation:
    return answer(day, question).page(offset, limit)


def _measure_of(question: Question) -> Measure[Any]:
    name, known = question.measure, {each.name: each for each in (CAPITAL, *MEASURES)}
    if (measure := known.get(name)) is None:
        raise Refused(Phrase("measure: {name!r} is none of {known}", name=name, known=", ".join(known)))
    return measure


def answer(day: Day, question: Question, measured: Callable[[Measure[Any]], Any] | None = None) -> Answer:
    """Results that the caller keeps spare the form a full calculation."""
    measure = _measure_of(question)
    if question.about is About.FORM:
        return _form(day, question, measure, measured(measure) if measured else measure.of(day))
    return (_row if question.about is About.ROW else _subject)(day, question, measure)


def _form(day: Day, question: Question, measure: Measure[Any], result: Any) -> Answer:
    lines = [
        Line(
            kind=LineKind.ROW,
            row=row.number,
            amount=figure,
            amount_currency=row.unit,
            reason=row.label,
            why=row.label,
        )
        for row, figure in measure.form(day, result).items()
    ]
    return Answer(day, question, [lines], result.gaps, result.warnings)


def _row(day: Day, question: Question, measure: Measure[Any]) -> Answer:
    lines = list(measure.lines(day, whole_book(day.book))) if isinstance(measure, Summed) else []
    totals = Totals(lines)
    result = measure.result(day, totals) if isinstance(measure, Summed) else measure.of(day)
    form = measure.form(day, result)
    row = next((row for row in form if row.number == question.id), None)
    if row is None:
        numbers = [row.number for row in form] or ["-"]
        raise Refused(
            Phrase(
                "row: the form has no row {id!r}; its rows are {first} to {last}",
                id=question.id,
                first=numbers[0],
                last=numbers[-1],
            )
        )
    parts = [part for part in measure.parts(day, totals, result) if part.row == row.number]
    charges, inputs = _ranked(day, _itemised(lines), lambda number: number == row.number)
    value = form[row]
    shown = charges.total + sum(round_half_up(part.cents or 0) for part in parts if not part.input_of)
    left = 0 if value is None else to_cents(value) - shown
    if 2 * abs(left) > len(charges) + len(parts) + 1:
        raise ArithmeticError(f"the lines of row {row.number} miss its figure by more than their rounding")
    rounding = [rounding_line(row.number, left)] if left else []
    sections: list[Sequence[Line] | Ranking] = [[*map(part_line, parts)], charges, rounding, inputs]
    return Answer(day, question, sections, result.gaps, result.warnings, row.label, value, row.unit)


def _subject(day: Day, question: Question, measure: Measure[Any]) -> Answer:
    table = question.about.value
    subject = day.book.rows(table, np.array(day.book.tables[table].ids.known([question.id or ""]), np.int64))
    if not subject.live.any():
        raise UnknownSubject(
            Phrase(
                "{entity!r} has {none} {id!r} on {date}",
                entity=day.entity,
                none=Phrase("no position") if question.about is About.POSITION else Phrase("no trade"),
                id=question.id,
                date=day.date,
            )
        )
    if not isinstance(measure, Summed):
        result, name = measure.of(day), f"{table}:{question.id}"
        steps = [part_line(part) for part in measure.parts(day, Totals(), result) if part.input_of == name]
        return Answer(day, question, [steps or _exempt(day, measure, subject)], result.gaps, result.warnings)
    lines = _itemised(measure.lines(day, _scope_of(day, subject)))
    own = [
        selected(part, part.rows.index == subject.index[0])
        for part in lines
        if part.rows.table is subject.table
    ]
    findings = [*findings_in(day, Totals([*own, *(part for part in lines if part.is_finding)]))]
    charges, inputs = _ranked(day, own, lambda _: True)
    first: Sequence[Line] | Ranking = charges if len(charges) else _exempt(day, measure, subject)
    return Answer(day, question, [first, inputs], listed(findings, Gap), listed(findings, Doubt))


def _exempt(day: Day, measure: Measure[Any], subject: Rows) -> list[Line]:
    return [exempt_line(day, subject, measure.exemption(day, subject), measure.alike)]


def _itemised(lines: Iterable[Lines]) -> list[Lines]:
    return [each for part in lines for each in part.itemised()]


def _scope_of(day: Day, subject: Rows) -> Scope:
    """Itself, and any securitisation whose rules it falls under."""
    scope = dict.fromkeys(day.book.tables, np.zeros(0, np.int64)) | {subject.table.name: subject.index}
    for column in day.book.columns_naming(subject.table.name, "securitisation"):
        named = getattr(subject, column)
        scope["securitisation"] = distinct(np.concatenate([scope["securitisation"], named[named > 0]]))
    return scope


def _ranked(day: Day, lines: Sequence[Lines], wanted: Callable[[str], bool]) -> tuple[Ranking, Ranking]:
    """Of the wanted rows, the lines that count by themselves, and those that feed steps."""
    share_to_hold = regime_of(day).share_to_hold

    def counts(treatment: Hashable) -> bool:
        return isinstance(treatment, Weighted | Charged) and wanted(share_to_hold(treatment)[0])

    def feeds(treatment: Hashable) -> bool:
        return isinstance(treatment, Input) and wanted(treatment.row)

    def share(treatment: Hashable) -> Fraction:
        return share_to_hold(treatment)[1] if isinstance(treatment, Weighted | Charged) else Fraction(0)

    def those(test: Callable[[Hashable], bool]) -> Iterable[Lines]:
        return (selected(part, part.treatment.array(test)) for part in lines)

    return Ranking(day, those(counts), share), Ranking(day, those(feeds), share)
