"""The report of one revision of a sealed close."""

import asyncio

from core.engine.result import Close
from solvwatch.reports.formats import Format, disclosure_in
from solvwatch.reports.writing import write_report
from streams.worker.monitor import Monitor


async def sealed_report(monitor: Monitor, close: Close, format: Format) -> bytes:
    """Tables come from the book that this revision was calculated from, whatever has arrived since."""
    disclosure = None
    if tables := disclosure_in(close, format):
        disclosure = await monitor.look_back(close, lambda day: tables.of(day, close))
    return await asyncio.to_thread(write_report, close, close.institution, format, disclosure)
