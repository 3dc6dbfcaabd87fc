"""An entity's status as it is answered: the live result, with what lies outside the book."""

import datetime as dt

from core.assessment.live import LiveAssessment
from core.basics.dates import BERLIN, from_micros
from core.basics.language import Phrase
from core.engine.result import Finding
from streams.basics.views import LiveStatus
from streams.live.ended_entities import ending_warnings
from streams.live.follower import Follower
from streams.live.group_waits import read_with_members
from streams.resources import WorkerResources
from streams.store import outside, vitals

_AHEAD = dt.timedelta(days=7)
_LISTED = 20
_CODE = "future_event"


def future_events(live: LiveAssessment) -> list[Finding]:
    """Events dated so far ahead that the date is likely a slip. They count for nothing until then."""
    first, ahead = live.held_back.first_after(live.now + _AHEAD, _LISTED)
    warnings = [
        Finding(
            subject=f"event:{id}",
            message=Phrase(
                "The event {id} is dated {date}, more than {days} days ahead, and does not count until then.",
                id=id,
                date=from_micros(micros).astimezone(BERLIN).date(),
                days=_AHEAD.days,
            ),
            code=_CODE,
        )
        for micros, id in first
    ]
    if ahead > _LISTED:
        message = Phrase("Further events that are dated ahead: {count:,}.", count=ahead - _LISTED)
        warnings.append(Finding(subject="more:events", message=message, code=_CODE))
    return warnings


async def live_status(resources: WorkerResources, follower: Follower, entity: str) -> LiveStatus:
    store = resources.store
    lag = await resources.lag.lag()
    (result, as_of, ahead), behind = await read_with_members(
        store,
        follower,
        lambda live: (live.result(), live.now, [*ending_warnings(live), *future_events(live)]),
    )
    return LiveStatus(
        **dict(await outside.for_result(store, outside.with_warnings(result.with_gaps(behind), ahead))),
        as_of=as_of,
        lag=lag,
        **vars(await vitals.traffic(store, entity)),
    )
