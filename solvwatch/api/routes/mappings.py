from typing import Annotated, Any
from urllib.parse import unquote

from fastapi import APIRouter, Depends, HTTPException, Path, Response
from pydantic import BaseModel, ConfigDict

from core.basics.language import Phrase
from core.engine.result import Value
from solvwatch.access.callers import Role
from solvwatch.api.parameters import CurrentCaller, Entity, RunningMonitor
from solvwatch.bookkeeping.account_suggestions import Assignment
from solvwatch.bookkeeping.kept_mappings import KeptMapping, assigned, spelt_out
from solvwatch.bookkeeping.setup import store_events
from solvwatch.files.common.mapping import MappingFile
from streams.basics.errors import NotFound

router = APIRouter(prefix="/v1/entities/{entity}/mappings", tags=["set-up"])

_TOML = "application/toml"


class Assignments(Value):
    source: str
    accounts: dict[str, Any]


class AssignmentChange(BaseModel):
    """Null takes an entry out."""

    model_config = ConfigDict(extra="forbid")

    accounts: dict[str, Assignment | None]


async def _kept(
    monitor: RunningMonitor, entity: Entity, source: Annotated[str, Path(description="Percent-encoded.")]
) -> KeptMapping:
    kept = await KeptMapping.of(monitor, entity, unquote(source))
    if kept.event is None:
        raise NotFound(
            Phrase(
                "no mapping is kept for the source {source!r} of {entity!r}",
                source=kept.source,
                entity=entity,
            )
        )
    return kept


Kept = Annotated[KeptMapping, Depends(_kept)]


def _shown(source: str, mapping: MappingFile) -> Assignments:
    accounts = {key: spelt_out(entry) for key, entry in mapping.section("accounts").items()}
    return Assignments(source=source, accounts=accounts)


@router.get("/{source}")
async def get_assignments(kept: Kept) -> Assignments:
    """What each account, or range of accounts, is read as."""
    return _shown(kept.source, kept.file())


@router.post("/{source}")
async def change_assignments(
    monitor: RunningMonitor, caller: CurrentCaller, kept: Kept, change: AssignmentChange
) -> Assignments:
    """Changes entries for the next load, as in `{"accounts": {"2710": "cash", "2720": null}}`."""
    if Role.READ not in caller.roles:
        raise HTTPException(403, Phrase("a change shows the mapping, and the token lacks the role 'read'"))
    mapping = assigned(kept.file(), change.accounts)
    await store_events(monitor, kept.events_for(mapping, monitor.clock.now()))
    return _shown(kept.source, mapping)


@router.get(
    "/{source}/mapping.toml",
    response_class=Response,
    responses={200: {"content": {_TOML: {"schema": {"type": "string"}}}}},
)
async def export_mapping(kept: Kept) -> Response:
    """The mapping file, for `--mapping`."""
    disposition = {"Content-Disposition": 'attachment; filename="mapping.toml"'}
    return Response(kept.file().as_toml(), media_type=_TOML, headers=disposition)
