"""From a result to the bytes of its form."""

from core.engine.result import Institution, Result
from core.law.liqv.result import LiquidityResult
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


def write_liquidity_report(
    liquidity: LiquidityResult, close: Result, institution: Institution, format: Format
) -> bytes:
    """Forms LV 1 and LV 2. `close` is the same day's result for capital."""
    from solvwatch.reports.liquidity import content
    from solvwatch.reports.liquidity.as_csv import liquidity_csv
    from solvwatch.reports.liquidity.as_pdf import liquidity_pdf
    from solvwatch.reports.liquidity.as_xlsx import liquidity_xlsx

    write = {Format.XLSX: liquidity_xlsx, Format.PDF: liquidity_pdf, Format.CSV: liquidity_csv}[format]
    return write(content.compose(liquidity, close, institution))
