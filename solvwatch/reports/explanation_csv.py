"""An explanation's lines for a spreadsheet."""

from collections.abc import Iterable
from itertools import chain

from core.answers.explanation.models import Line
from solvwatch.reports.german_csv import Cells, csv_bytes

_COLUMNS = list(Line.model_fields)


def _cells(line: Line) -> Cells:
    events = ", ".join(f"{source.type} {source.event_id}" for source in line.events)
    fields = line.model_dump()  # with each phrase in the language asked for
    values = (events if column == "events" else fields[column] for column in _COLUMNS)
    return ["" if value is None else value for value in values]


def lines_as_csv(lines: Iterable[Line]) -> bytes:
    return csv_bytes(chain([[*_COLUMNS]], map(_cells, lines)))
