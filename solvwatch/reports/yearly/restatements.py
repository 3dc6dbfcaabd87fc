"""Which sealed days were calculated again, and what that did to their results."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

from core.basics.dates import BERLIN
from core.engine.result import Close
from solvwatch.reports.yearly.course import Course
from solvwatch.reports.yearly.parts import NONE, Column, Grid, Heading, Part, Row, figure, span, spans
from solvwatch.reports.yearly.year import Year


def _cause(close: Close) -> str:
    if close.restatement is None:
        return "neu festgeschrieben nach ungültigem Abschluss"
    split, causes = close.restatement.rules_change, []
    if split and split.by_rules:
        causes.append(f"Rechenregeln {split.after} statt {split.before}")
    if close.restatement.late_event_count:
        causes.append("nachträgliche Daten")
    return " und ".join(causes) or "erneute Berechnung"


def _outcome(old: Close, new: Close, courses: Mapping[str, Course]) -> str:
    results = {name: (course.read(old).words, course.read(new).words) for name, course in courses.items()}
    changed = [f"{name}: von „{was}“ zu „{now}“" for name, (was, now) in results.items() if was != now]
    return "; ".join(changed) or "unverändert"


def _largest_change(pairs: list[tuple[Close, Close]]) -> str:
    changes = [
        new.surplus - old.surplus for old, new in pairs if old.surplus is not None and new.surplus is not None
    ]
    return figure(max(changes, key=abs)) if changes else NONE


def restatements(year: Year, courses: Mapping[str, Course]) -> Iterator[Part]:
    """Those of one month with the same cause and outcome share a line."""
    yield Heading("Berichtigte Tagesabschlüsse")
    pairs = [pair for revisions in year.revisions.values() for pair in pairwise(revisions)]
    if not pairs:
        yield "Kein Tagesabschluss wurde berichtigt."
        return
    alike = defaultdict(list)
    for old, new in sorted(pairs, key=lambda pair: pair[1].sealed_at):
        month = f"{new.sealed_at.astimezone(BERLIN):%Y-%m}"
        alike[month, _cause(new), _outcome(old, new, courses)].append((old, new))
    days = len({new.date for _, new in pairs})
    yield f"Berichtigte Tage: {days}. Neue Fassungen: {len(pairs)}. Jede frühere Fassung bleibt im Archiv."
    rows = [
        Row(
            [
                span(new.sealed_at.astimezone(BERLIN).date() for _, new in some),
                spans(new.date for _, new in some),
                cause,
                _largest_change(some),
                outcome,
            ]
        )
        for (_, cause, outcome), some in alike.items()
    ]
    columns = [
        Column("Berichtigt am", 14),
        Column("Stichtage", 22),
        Column("Grund", 17),
        Column("Größte Änderung der Zeile 0400 in EUR", 19, is_figure=True),
        Column("Ergebnis", 28),
    ]
    yield Grid(columns, rows)
