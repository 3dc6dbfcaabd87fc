"""From a result to the bytes of its form."""

from core.engine.result import Institution, Result
from solvwatch.reports.as_csv import report_csv
from solvwatch.reports.as_pdf import report_pdf
from solvwatch.reports.as_xlsx import report_xlsx
from solvwatch.reports.content import compose
from solvwatch.reports.form import Sheets
from solvwatch.reports.formats import Format

_WRITERS = {Format.PDF: report_pdf, Format.CSV: report_csv}


def write_report(
    result: Result, institution: Institution, format: Format, disclosure: Sheets | None = None
) -> bytes:
    """A result that is not a `Close` is marked as not sealed."""
    report = compose(result, institution)
    return report_xlsx(report, disclosure) if format is Format.XLSX else _WRITERS[format](report)
