"""From a result to the bytes of its form."""

from core.engine.result import Institution, Result
from solvwatch.reports.as_csv import report_csv
from solvwatch.reports.content import compose
from solvwatch.reports.form import Sheets
from solvwatch.reports.formats import Format


def write_report(
    result: Result, institution: Institution, format: Format, disclosure: Sheets | None = None
) -> bytes:
    """A result that is not a `Close` is marked as not sealed."""
    # Their libraries would slow the monitor's start.
    from solvwatch.reports.as_pdf import report_pdf
    from solvwatch.reports.as_xlsx import report_xlsx

    report = compose(result, institution)
    if format is Format.XLSX:
        return report_xlsx(report, disclosure)
    return report_pdf(report) if format is Format.PDF else report_csv(report)
