"""An explanation in the terminal."""

from collections.abc import Iterator

from core.answers.explanation.models import About, Explanation, Line, LineKind
from core.basics.dates import BERLIN
from core.basics.language import Phrase
from solvwatch.cli.basics.output import number, say, say_table

_NO_FIGURE = Phrase("no figure")
_WITHOUT_CONTRIBUTION = {
    LineKind.INPUT: Phrase("feeds steps"),
    LineKind.EXEMPT: Phrase.worded("none", "entfällt"),
}


def say_explanation(page: Explanation) -> None:
    if page.as_of:
        say(
            Phrase(
                "{entity}, as of {berlin:%Y-%m-%d %H:%M:%S %Z}",
                entity=page.entity,
                berlin=page.as_of.astimezone(BERLIN),
            )
        )
    else:
        say(
            Phrase("{entity}, close of {date}", entity=page.entity, date=page.date)
            + (Phrase(", revision {revision}", revision=page.revision) if page.revision else "")
        )
    if page.about is About.FORM:
        say()
        figures = (_NO_FIGURE if line.amount is None else number(line.amount) for line in page.lines)
        say_table(
            ((line.row or "", line.why, figure) for line, figure in zip(page.lines, figures, strict=True)),
            "<<>",
        )
    else:
        value = _NO_FIGURE if page.value is None else number(page.value) + f" {page.unit}"
        say(
            Phrase("Row {id}, {label}: {value}", id=page.id, label=page.label, value=value)
            if page.label
            else f"{page.about.capitalize()} {page.id}"
        )
        say()
        _say_lines(page.lines)
    if len(page.lines) < page.total_lines:
        more = (
            ""
            if page.next_offset is None
            else Phrase(" Go on with --offset {next_offset}, or use --csv.", next_offset=page.next_offset)
        )
        say()
        say(
            Phrase(
                "{count:,} of {total_lines:,} lines are shown.{more}",
                count=len(page.lines),
                total_lines=page.total_lines,
                more=more,
            )
        )
    elif not page.lines:
        say(Phrase("Nothing counts in this row."))
    for name, findings in ((Phrase("Gap"), page.gaps), (Phrase("Warning"), page.warnings)):
        for finding in findings:
            say(name + ": " + finding.message)


def _say_lines(lines: list[Line]) -> None:
    figures = [
        Phrase.of(_WITHOUT_CONTRIBUTION.get(line.kind) or number(line.contribution)).spoken for line in lines
    ]
    width = max(map(len, figures), default=0)
    for line, figure in zip(lines, figures, strict=True):
        name = f" ({line.name})" if line.name else ""
        subject = f"{line.subject_type} {line.subject}{name}: " if line.subject else ""
        say(f"{line.row or '':4}  {figure:>{width}}  {subject}" + line.why)
        for detail in _details(line):
            say(" " * (width + 8) + detail)


def _details(line: Line) -> Iterator[str]:
    facts = [Phrase("with {counterparty}", counterparty=line.counterparty)] if line.counterparty else []
    if line.amount is not None:
        facts.append(
            Phrase(
                "amount {amount_currency} {amount:,f}",
                amount_currency=line.amount_currency,
                amount=line.amount,
            )
        )
    if line.quantity is not None:
        facts.append(Phrase("quantity {quantity:,f}", quantity=line.quantity))
    if (line.base is not None and line.base != line.contribution) or line.kind is LineKind.CHARGE:
        rate = Phrase(" at {rate:f} per euro", rate=line.rate) if line.rate and line.currency != "EUR" else ""
        facts.append(
            Phrase("base {currency} {base:,f}{rate}", currency=line.currency, base=line.base, rate=rate)
        )
    if line.kind is LineKind.INPUT and line.factor_pct not in (None, 100):
        facts.append(Phrase("of which {factor_pct:f} %", factor_pct=line.factor_pct))
    if line.kind is LineKind.CHARGE:
        facts.append(Phrase("{charge_pct:f} % of it counts", charge_pct=line.charge_pct))
    if facts:
        yield Phrase.joined("; ", facts)
    if line.note:
        yield line.note
    if line.why_factor:
        yield Phrase("factor: {why_factor}", why_factor=line.why_factor)
    if line.events:
        yield Phrase("events: ") + ", ".join(f"{source.type} {source.event_id}" for source in line.events)
