import asyncio
from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import BeforeValidator

from solvwatch.api.parameters import Date, Entity, First, Last, Revision, RunningMonitor
from solvwatch.basics.dates import parse_date
from solvwatch.reports.archive import write_archive
from solvwatch.reports.formats import MEDIA_TYPES, Format, FormName, archive_name, file_name, refuse_xml
from solvwatch.reports.records import Period, collect
from solvwatch.reports.sealed import sealed_liquidity_reports, sealed_report

router = APIRouter(prefix="/v1/entities/{entity}", tags=["reports"])

_FILE = {"schema": {"type": "string", "format": "binary"}}
_ZIP = "application/zip"


@router.get(
    "/closes/{date}/report.{format}",
    response_class=Response,
    responses={200: {"content": dict.fromkeys(MEDIA_TYPES.values(), _FILE)}},
)
async def get_report(
    monitor: RunningMonitor,
    entity: Entity,
    date: Date,
    format: Annotated[Format, BeforeValidator(refuse_xml)],
    revision: Revision = None,
    form: Annotated[FormName, Query(description="`lv` gives LV 1 and LV 2.")] = FormName.CAPITAL,
) -> Response:
    """The supervisory form of a sealed close; 404 if the day is not sealed.

    A bank gets the summary of SolvV § 6, and in xlsx the disclosure tables too.

    With `form=lv` it is LV 1 and LV 2; 404 if the day was sealed without liquidity.
    """
    close = await monitor.close(entity, date, revision)
    if form is FormName.LV:
        content = (await sealed_liquidity_reports(monitor, close, [format]))[format]
    else:
        content = await sealed_report(monitor, close, format)
    return _download(content, MEDIA_TYPES[format], file_name(close, format, form))


@router.get("/export.zip", response_class=Response, responses={200: {"content": {_ZIP: _FILE}}})
async def get_export(
    monitor: RunningMonitor, entity: Entity, first: First = None, last: Last = None
) -> Response:
    """Reports, market data and calculations for an authority's request under § 5(3), or SolvV § 6(2)."""
    period = Period(*(None if day is None else parse_date(day) for day in (first, last)))
    content = await asyncio.to_thread(write_archive, await collect(monitor, entity, period))
    return _download(content, _ZIP, archive_name(entity, period.first, period.last))


def _download(content: bytes, media_type: str, name: str) -> Response:
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(content, media_type=media_type, headers=headers)
