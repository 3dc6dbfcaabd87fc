"""An entity's status as it is answered: the live result, with what lies outside the book."""

from streams.basics.views import LiveStatus
from streams.live.ended_entities import ending_warnings
from streams.live.follower import Follower
from streams.live.future_events import future_events
from streams.live.group_waits import read_with_members
from streams.resources import WorkerResources
from streams.store import messages, open_rejects, outside, rejects, vitals


async def live_status(resources: WorkerResources, follower: Follower, entity: str) -> LiveStatus:
    store = resources.store
    lag = await resources.lag.lag()
    (result, as_of, ahead), behind = await read_with_members(
        store,
        follower,
        lambda live: (live.result(), live.now, [*ending_warnings(live), *future_events(live)]),
    )
    rejected, unattributed = await rejects.counts(store, entity)
    return LiveStatus(
        **dict(await outside.for_result(store, outside.with_warnings(result.with_gaps(behind), ahead))),
        as_of=as_of,
        last_event_at=await vitals.last_event_at(store, entity),
        lag=lag,
        rejects=rejected,
        unattributed_rejects=unattributed,
        open_rejects=await open_rejects.count(store, entity),
        undelivered=await messages.undelivered(store, entity),
    )
