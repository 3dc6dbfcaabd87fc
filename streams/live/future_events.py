"""Events dated so far ahead that the date is likely a slip. They count for nothing until then."""

import datetime as dt
import heapq

from core.assessment.live import LiveAssessment
from core.basics.dates import BERLIN
from core.basics.language import Phrase
from core.engine.result import Finding

_AHEAD = dt.timedelta(days=7)
_LISTED = 20
_CODE = "future_event"


def future_events(live: LiveAssessment) -> list[Finding]:
    limit = live.now + _AHEAD
    ahead = [event for event in live.held_back() if event.at > limit]
    warnings = [
        Finding(
            subject=f"event:{event.event_id}",
            message=Phrase(
                "The event {id} is dated {date}, more than {days} days ahead, and does not count until then.",
                id=event.event_id,
                date=event.at.astimezone(BERLIN).date(),
                days=_AHEAD.days,
            ),
            code=_CODE,
        )
        for event in heapq.nsmallest(_LISTED, ahead, key=lambda event: (event.at, event.event_id))
    ]
    if len(ahead) > _LISTED:
        message = Phrase("Further events that are dated ahead: {count:,}.", count=len(ahead) - _LISTED)
        warnings.append(Finding(subject="more:events", message=message, code=_CODE))
    return warnings
