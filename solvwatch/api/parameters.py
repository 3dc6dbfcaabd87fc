"""What the routes take from a request."""

import datetime as dt
from typing import Annotated
from urllib.parse import unquote

from fastapi import Depends, Path, Query, Request

from solvwatch.access.callers import Caller
from solvwatch.api.middleware.bodies import json_lines
from solvwatch.basics.dates import parse_date
from streams.worker.monitor import Monitor


async def _monitor(request: Request) -> Monitor:
    monitor: Monitor = request.app.state.monitor
    return monitor


async def _caller(request: Request) -> Caller:
    caller: Caller = request.scope["caller"]
    return caller


async def _caller_name(request: Request) -> str | None:
    return (await _caller(request)).name


async def _entity(entity: Annotated[str, Path(description="The entity's id, percent-encoded.")]) -> str:
    return unquote(entity)


async def _date(date: Annotated[str, Path(json_schema_extra={"format": "date"})]) -> dt.date:
    return parse_date(date)


RunningMonitor = Annotated[Monitor, Depends(_monitor)]
CurrentCaller = Annotated[Caller, Depends(_caller)]
CallerName = Annotated[str | None, Depends(_caller_name)]
"""The token holder's name; None without credentials, and for the unnamed token."""
Entity = Annotated[str, Depends(_entity)]
Date = Annotated[dt.date, Depends(_date)]
RawBody = Annotated[bytes, Depends(json_lines)]
Revision = Annotated[int | None, Query(ge=1, lt=2**31, description="By default the latest.")]
First = Annotated[str | None, Query(alias="from", description="The first day, YYYY-MM-DD.")]
Last = Annotated[str | None, Query(alias="to", description="The last day, YYYY-MM-DD.")]
