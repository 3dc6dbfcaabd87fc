from typing import Literal

from fastapi import APIRouter, Request, Response
from fastapi.responses import PlainTextResponse
from pydantic import BaseModel

from solvwatch.api.parameters import RunningMonitor
from streams.basics.errors import Unavailable

router = APIRouter(tags=["health"])

OPEN_PATHS = ("/healthz", "/readyz")
_PROMETHEUS_TEXT = "text/plain; version=0.0.4; charset=utf-8"


class Health(BaseModel):
    status: Literal["alive", "ready"]


@router.get("/healthz")
async def liveness() -> Health:
    """The process answers."""
    return Health(status="alive")


@router.get("/readyz")
async def readiness(monitor: RunningMonitor, request: Request) -> Health:
    """Kafka, Redis, the worker and the tokens file are in order; else 503 with what is not."""
    if problems := await monitor.problems() + request.app.state.keyring.problems():
        raise Unavailable("; ".join(problems))
    return Health(status="ready")


@router.get("/metrics", response_class=PlainTextResponse)
async def metrics(monitor: RunningMonitor, request: Request) -> Response:
    """Prometheus metrics."""
    return Response(await monitor.metrics(request.app.state.keyring.problems()), media_type=_PROMETHEUS_TEXT)
