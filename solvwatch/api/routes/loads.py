from typing import Annotated

from fastapi import APIRouter, HTTPException
from pydantic import ConfigDict, Field, StringConstraints

from core.assessment.loads import Coverage
from core.basics.language import Phrase
from core.basics.value import Value
from core.events.fields import Id
from solvwatch.access.callers import Role
from solvwatch.api.middleware.permissions import minds_entities
from solvwatch.api.parameters import CallerName, CurrentCaller, Entity, RawBody, RunningMonitor
from solvwatch.api.routes.events import refuse_trespass
from streams.basics.views import Load, LoadDraft, LoadReceipt
from streams.ingest.load_records import MAX_PARTS, PartName

router = APIRouter(prefix="/v1", tags=["loads"])


class LoadParts(Value):
    parts: list[str]


class LoadRequest(Value):
    model_config = ConfigDict(extra="forbid", defer_build=False)

    parts: list[PartName] = Field(min_length=1, max_length=MAX_PARTS)
    files: list[Annotated[str, StringConstraints(max_length=1000)]] = Field([], max_length=10_000)
    source: Id | None = None
    snapshots: dict[Id, Coverage] = {}  # noqa: RUF012


@router.get("/entities/{entity}/loads")
async def list_loads(monitor: RunningMonitor, entity: Entity) -> list[Load]:
    """Each `send` or upload, oldest first."""
    return await monitor.loads(entity)


@router.post("/entities/{entity}/loads/{load_id}/undo")
async def undo_load(monitor: RunningMonitor, entity: Entity, load_id: str, name: CallerName) -> Load:
    """The load then counts as never sent. Sealed closes that this changes are restated.

    Answers with the load. Repeating it changes nothing.
    """
    return await monitor.undo(entity, load_id, name)


@router.post("/loads/parts")
@minds_entities
async def send_load_parts(monitor: RunningMonitor, caller: CurrentCaller, body: RawBody) -> LoadParts:
    """JSON Lines. They count for nothing until `POST /v1/loads` names their `parts`, within a day."""
    await refuse_trespass(caller, body)
    return LoadParts(parts=await monitor.send_parts(body))


@router.post("/loads")
@minds_entities
async def end_load(monitor: RunningMonitor, caller: CurrentCaller, request: LoadRequest) -> LoadReceipt:
    """Applies the parts as one load. With a rejected line nothing is applied.

    `snapshots` gives each entity's `at`, and also needs the role `read`, since it shows what it removes.
    Answers with `accepted`, `duplicates`, `rejected` and `loads`.
    """
    if request.snapshots and Role.READ not in caller.roles:
        raise HTTPException(
            403, Phrase("a snapshot shows what it removes, and the token lacks the role 'read'")
        )
    draft = LoadDraft(by=caller.name, files=request.files, source=request.source, snapshots=request.snapshots)
    return await monitor.end_load(draft, request.parts)
