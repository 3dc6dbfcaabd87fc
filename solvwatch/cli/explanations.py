"""An explanation in the terminal."""

from collections.abc import Iterator

from core.dates import BERLIN
from core.explanation.models import About, Explanation, Line, LineKind
from solvwatch.cli.output import number, say, say_table

_NO_FIGURE = "no figure"
_WITHOUT_CONTRIBUTION = {LineKind.INPUT: "feeds steps", LineKind.EXEMPT: "none"}


def say_explanation(page: Explanation) -> None:
    if page.as_of:
        say(f"{page.entity}, as of {page.as_of.astimezone(BERLIN):%Y-%m-%d %H:%M:%S %Z}")
    else:
        say(f"{page.entity}, close of {page.date}" + (f", revision {page.revision}" if page.revision else ""))
    if page.about is About.FORM:
        say()
        figures = (_NO_FIGURE if line.amount is None else number(line.amount) for line in page.lines)
        say_table(
            ((line.row or "", line.why, figure) for line, figure in zip(page.lines, figures, strict=True)),
            "<<>",
        )
    else:
        value = _NO_FIGURE if page.value is None else f"{number(page.value)} {page.unit}"
        say(f"Row {page.id}, {page.label}: {value}" if page.label else f"{page.about.capitalize()} {page.id}")
        say()
        _say_lines(page.lines)
    if len(page.lines) < page.total_lines:
        more = "" if page.next_offset is None else f" Go on with --offset {page.next_offset}, or use --csv."
        say()
        say(f"{len(page.lines):,} of {page.total_lines:,} lines are shown.{more}")
    elif not page.lines:
        say("Nothing counts in this row.")
    for name, findings in (("Gap", page.gaps), ("Warning", page.warnings)):
        for finding in findings:
            say(f"{name}: {finding.message}")


def _say_lines(lines: list[Line]) -> None:
    figures = [_WITHOUT_CONTRIBUTION.get(line.kind) or number(line.contribution) for line in lines]
    width = max(map(len, figures), default=0)
    for line, figure in zip(lines, figures, strict=True):
        name = f" ({line.name})" if line.name else ""
        subject = f"{line.subject_type} {line.subject}{name}: " if line.subject else ""
        say(f"{line.row or '':4}  {figure:>{width}}  {subject}{line.why}")
        for detail in _details(line):
            say(" " * (width + 8) + detail)


def _details(line: Line) -> Iterator[str]:
    facts = [f"with {line.counterparty}"] if line.counterparty else []
    if line.amount is not None:
        facts.append(f"amount {line.amount_currency} {line.amount:,f}")
    if line.quantity is not None:
        facts.append(f"quantity {line.quantity:,f}")
    if (line.base is not None and line.base != line.contribution) or line.kind is LineKind.CHARGE:
        rate = f" at {line.rate:f} per euro" if line.rate and line.currency != "EUR" else ""
        facts.append(f"base {line.currency} {line.base:,f}{rate}")
    if line.kind is LineKind.INPUT and line.factor_pct not in (None, 100):
        facts.append(f"of which {line.factor_pct:f} %")
    if line.kind is LineKind.CHARGE:
        facts.append(f"{line.charge_pct:f} % of it counts")
    if facts:
        yield "; ".join(facts)
    if line.note:
        yield line.note
    if line.why_factor:
        yield f"factor: {line.why_factor}"
    if line.events:
        yield "events: " + ", ".join(f"{source.type} {source.event_id}" for source in line.events)
