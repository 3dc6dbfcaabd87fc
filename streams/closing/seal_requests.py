"""A person's request to seal a day, which the entity's assessor answers."""

import asyncio
import datetime as dt
from collections.abc import Callable
from functools import partial
from uuid import uuid4

from core.assessment.full import check_date
from core.basics.dates import BERLIN
from core.basics.errors import Refused
from core.basics.language import Phrase
from streams.basics.errors import TooEarly
from streams.basics.polling import poll
from streams.closing.clock_status import check_clock
from streams.live.ended_entities import ended, is_after_end
from streams.live.follower import Follower
from streams.resources import WorkerResources
from streams.store import closes, keys, retirements

_SEAL_SECONDS = 600


async def request_seal(
    resources: WorkerResources, follower: Follower, entity: str, day: dt.date, wake: Callable[[], None]
) -> int:
    """Returns the revision that stands for the day."""
    store = resources.store
    await check_clock(store, resources.clock, entity)
    if entity not in await retirements.in_use(store):
        raise Refused(Phrase("{entity!r} is retired, so none of its days is sealed", entity=entity))
    if refusal := await follower.read(lambda live: ended(live) if is_after_end(live, day) else None):
        raise Refused(refusal)
    running, cutoff = await follower.read(lambda live: (live.date, live.schedule.cutoff(live.date)))
    if day < running:
        request = uuid4().hex
        await closes.request(store, request, entity, check_date(day))
        wake()
        async with asyncio.timeout(_SEAL_SECONDS):
            revision = int(await poll(partial(store.redis.getdel, keys.answer(request))))
        if revision:
            return revision
    ends = cutoff.astimezone(BERLIN).isoformat()
    raise TooEarly(
        Phrase(
            "the cut-off of {day} has not passed; the running day, {running}, ends at {ends}",
            day=day,
            running=running,
            ends=ends,
        )
    )
