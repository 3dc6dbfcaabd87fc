"""A report as one table."""

from collections.abc import Iterable, Iterator, Sequence

from solvwatch.reports.content import LABEL_HEADING, NUMBER_HEADING, Paper, Report
from solvwatch.reports.german_csv import Cells, csv_bytes


def report_csv(report: Report) -> bytes:
    return paper_csv(report, (NUMBER_HEADING, LABEL_HEADING, report.form.value_heading), _rows(report))


def paper_csv(paper: Paper, headings: Sequence[str], rows: Iterable[Cells]) -> bytes:
    title = [(paper.code, paper.title), ("Grundlage", paper.legal_basis)]
    notes = {"Anmerkung": paper.remarks, **paper.annexes}
    table: list[Cells] = [headings, *title, *paper.cautions.items(), *paper.details, *rows]
    table += [(label, entry) for label, entries in notes.items() for entry in entries]
    return csv_bytes([*row, *[""] * (len(headings) - len(row))] for row in table)


def _rows(report: Report) -> Iterator[Cells]:
    for section in report.sections:
        yield "", section.heading
        yield from ((line.number, line.label, report.value_of(line)) for line in section.lines)
