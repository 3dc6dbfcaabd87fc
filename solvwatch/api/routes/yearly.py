import asyncio
from typing import Annotated

from fastapi import APIRouter, Path, Response

from core.basics.dates import FIRST_YEAR, LAST_YEAR
from solvwatch.api.parameters import Entity, RunningMonitor
from solvwatch.reports.formats import MEDIA_TYPES, Format
from solvwatch.reports.yearly.names import yearly_name

router = APIRouter(prefix="/v1/entities/{entity}", tags=["reports"])

_PDF = MEDIA_TYPES[Format.PDF]


@router.get(
    "/years/{year}/report.pdf",
    response_class=Response,
    responses={200: {"content": {_PDF: {"schema": {"type": "string", "format": "binary"}}}}},
)
async def get_yearly_report(
    monitor: RunningMonitor, entity: Entity, year: Annotated[int, Path(ge=FIRST_YEAR, le=LAST_YEAR)]
) -> Response:
    """A cooperative's yearly report for the board and the auditor (PrüfbV § 22); 404 if no day is sealed."""
    # reportlab would slow the monitor's start.
    from solvwatch.reports.yearly.as_pdf import yearly_pdf
    from solvwatch.reports.yearly.collecting import collect_year
    from solvwatch.reports.yearly.content import compose

    collected = await collect_year(monitor, entity, year)
    content = await asyncio.to_thread(lambda: yearly_pdf(compose(collected)))
    headers = {"Content-Disposition": f'attachment; filename="{yearly_name(entity, year)}"'}
    return Response(content, media_type=_PDF, headers=headers)
