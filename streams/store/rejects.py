"""Reading what was rejected."""

from streams.basics.views import ExplainedReject, Reject
from streams.store import keys, open_rejects
from streams.store.server.connection import Store


async def latest(store: Store, entity: str | None) -> list[Reject]:
    held = await store.redis.lrange(keys.EntityKeys(entity or "").rejects, 0, -1)
    return [Reject.model_validate_json(reject) for reject in held]


async def still_open(store: Store, entity: str | None) -> list[ExplainedReject]:
    """A line that is no valid JSON is listed as nobody's, even where its entity can be made out."""
    listed = [*await latest(store, None), *(await latest(store, entity) if entity else ())]
    causes = {(each.partition, each.offset, each.line, each.rejected_at): each.message for each in listed}
    return [
        ExplainedReject(
            **dict(each), message=causes.get((each.partition, each.offset, each.line, each.rejected_at))
        )
        for each in await open_rejects.read(store, entity)
    ]


async def queued(store: Store) -> dict[bytes, tuple[bytes, bytes]]:
    """The next rejects for the topic: entity and record, by place in the queue."""
    found = await store.redis.xrange(keys.REJECT_QUEUE, count=500)
    return {place: (fields[b"entity"], fields[b"record"]) for place, fields in found}


async def dequeue(store: Store, places: list[bytes]) -> None:
    await store.redis.xdel(keys.REJECT_QUEUE, *places)
