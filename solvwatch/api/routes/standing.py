from fastapi import APIRouter
from pydantic import TypeAdapter, ValidationError

from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.api.middleware.permissions import read_only
from solvwatch.api.parameters import Entity, RawBody, RunningMonitor
from solvwatch.files.common.standing import About, Standing, standing_in

router = APIRouter(prefix="/v1", tags=["files"])

_IDS = TypeAdapter(list[str])
_BODY = {"requestBody": {"required": True, "content": {"application/json": {"schema": _IDS.json_schema()}}}}


@router.post("/entities/{entity}/standing/{about}", openapi_extra=_BODY)
@read_only
async def get_standing(
    monitor: RunningMonitor, entity: Entity, about: About, body: RawBody
) -> dict[str, Standing]:
    """What stands under some ids, which a bank's statements and fills are compared with. Stores nothing.

    The body is a JSON list of ids, and `about` is `position` or `trade`.
    """
    try:
        ids = _IDS.validate_json(body)
    except ValidationError:
        raise Refused(Phrase("the body must be a JSON list of ids")) from None
    return await monitor.look(entity, lambda live: standing_in(live, about, ids))
