import asyncio

from fastapi import APIRouter, HTTPException

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.parsing import read_fields
from solvwatch.access.callers import Caller
from solvwatch.api.middleware.permissions import minds_entities
from solvwatch.api.parameters import CurrentCaller, RawBody, RunningMonitor
from streams.basics.views import Receipt
from streams.ingest.reading import numbered_lines

router = APIRouter(prefix="/v1", tags=["events"])

_EXAMPLE = (
    '{"event_id":"e-1","entity":"example-eg","at":"2026-03-02T09:30:00+01:00",'
    '"type":"position","id":"till","kind":"cash","amount":"40000.00"}\n'
)
_JSON_LINES = {
    "requestBody": {
        "required": True,
        "description": "JSON Lines in UTF-8, one event a line, under any content type.",
        "content": {"application/x-ndjson": {"schema": {"type": "string"}, "example": _EXAMPLE}},
    }
}


def _first_trespass(body: bytes, entities: frozenset[str]) -> str | None:
    """Read as ingest reads it. A line without an entity would count as a reject of every entity."""
    for number, line in numbered_lines(body):
        try:
            entity = read_fields(line).get("entity")
        except Refused as refusal:
            return Phrase(
                "line {number} names no readable entity ({refusal})", number=number, refusal=refusal
            )
        if not isinstance(entity, str) or entity not in entities:
            return Phrase("line {number} does not name one of the token's entities", number=number)
    return None


async def refuse_trespass(caller: Caller, body: bytes) -> None:
    limit = caller.entities
    if limit is not None and (trespass := await asyncio.to_thread(_first_trespass, body, limit)):
        raise HTTPException(403, Phrase("{trespass}; nothing of the body was applied", trespass=trespass))


@router.post("/events", openapi_extra=_JSON_LINES)
@minds_entities
async def send_events(monitor: RunningMonitor, caller: CurrentCaller, body: RawBody) -> Receipt:
    """Answers once the events are durably applied. A bad line is listed in `rejected`; the rest count."""
    await refuse_trespass(caller, body)
    return await monitor.submit(body)
