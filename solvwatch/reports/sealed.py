"""The report of one revision of a sealed close."""

import asyncio
from collections.abc import Iterable

from core.engine.result import Close
from solvwatch.reports.formats import Format, disclosure_in
from solvwatch.reports.writing import write_liquidity_report, write_report
from streams.queries.liquidity import sealed_liquidity
from streams.worker.monitor import Monitor


async def sealed_report(monitor: Monitor, close: Close, format: Format) -> bytes:
    """Tables come from the book that this revision was calculated from, whatever has arrived since."""
    disclosure = None
    if tables := disclosure_in(close, format):
        disclosure = await monitor.look_back(close, lambda day: tables.of(day, close))
    return await asyncio.to_thread(write_report, close, close.institution, format, disclosure)


async def sealed_liquidity_reports(
    monitor: Monitor, close: Close, formats: Iterable[Format]
) -> dict[Format, bytes]:
    """LV 1 and LV 2. The day is replayed once for all formats."""
    liquidity = await sealed_liquidity(monitor, close)
    return {
        format: await asyncio.to_thread(write_liquidity_report, liquidity, close, close.institution, format)
        for format in formats
    }
