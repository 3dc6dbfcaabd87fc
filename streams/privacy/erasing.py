"""The one write that erases counterparties' names, and the record of it."""

import datetime as dt
import json
from collections.abc import Mapping

import structlog

from streams.basics.views import Erasure, ErasureReason
from streams.privacy.traces import Traces
from streams.store import keys, loads
from streams.store.scripts import nonce, script
from streams.store.server.connection import Store

log = structlog.get_logger()


async def erase(
    store: Store,
    entity: str,
    names: Mapping[str, Mapping[str, str]],
    reason: ErasureReason | None,
    now: dt.datetime,
) -> list[Erasure]:
    """`names` is as `held_names` gives it. Without a reason nothing is recorded, not even the id."""
    own, unattributed = keys.EntityKeys(entity), keys.EntityKeys("")
    traces = Traces(names.keys(), {name for held in names.values() for name in held.values()})
    erasures = [Erasure(counterparty=id, erased_at=now, reason=reason) for id in names] if reason else []
    await loads.drop_parts(store, traces.is_named_in)
    summaries = [each for at in (own, unattributed) for each in await store.redis.lrange(at.rejects, 0, -1)]
    queued = await store.redis.xrange(keys.REJECT_QUEUE)
    fields = {
        "entity": entity,
        "nonce": nonce(),
        "named": [key for held in names.values() for key in held],
        "summaries": {old.decode(): new for old in summaries if (new := traces.removed_from(old))},
        "records": {
            place.decode(): new
            for place, reject in queued
            if reject[b"entity"].decode() in (entity, "") and (new := traces.removed_from(reject[b"record"]))
        },
        "entries": [erasure.model_dump_json() for erasure in erasures],
    }
    shared = (keys.HEADS, keys.REJECT_QUEUE, keys.REWRITES_DUE)
    declared = (*shared, own.journal, own.names, own.erasures, own.rejects, unattributed.rejects)
    await store.redis.eval(script("erase"), len(declared), *declared, json.dumps(fields, ensure_ascii=False))
    log.info("erased", entity=entity, counterparties=len(erasures), reason=reason and str(reason))
    return erasures


async def recorded(store: Store, entity: str) -> list[Erasure]:
    held = await store.redis.lrange(keys.EntityKeys(entity).erasures, 0, -1)
    return [Erasure.model_validate_json(erasure) for erasure in held]
