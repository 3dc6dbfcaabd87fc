from typing import Annotated

from fastapi import APIRouter
from pydantic import AfterValidator, BaseModel, StringConstraints

from alerts.basics.messages import Filing, Notice, published
from alerts.basics.plain_text import one_line
from alerts.letters import Authority
from solvwatch.api.parameters import CallerName, Entity, RunningMonitor
from solvwatch.api.published import PublishedBacktestNotice, PublishedBankNotice, PublishedNotice, read_notice
from streams.basics.health import reaching_servers
from streams.basics.views import Announcement
from streams.store import filings

router = APIRouter(prefix="/v1/entities/{entity}/notices/{notice_id}", tags=["notices"])

Words = Annotated[
    str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200), AfterValidator(one_line)
]
Answer = PublishedBankNotice | PublishedNotice | PublishedBacktestNotice


class Sent(BaseModel, extra="forbid"):
    authority: Authority
    how: Words
    by: Words | None = None
    """Counts only for a caller whose token has no name."""


class Slip(BaseModel, extra="forbid"):
    authority: Authority
    reason: Words
    by: Words | None = None


@router.post("/filed")
async def record_filing(
    monitor: RunningMonitor, entity: Entity, notice_id: str, name: CallerName, stated: Sent
) -> Answer:
    """Record that a § 6 or back-test notice has gone to one authority. The first record stands."""
    async with reaching_servers():
        filing = Filing(at=monitor.clock.now(), by=name or stated.by, how=stated.how)
        return _answer(await filings.record(monitor.store, entity, notice_id, stated.authority, filing))


@router.post("/unfiled")
async def take_filing_back(
    monitor: RunningMonitor, entity: Entity, notice_id: str, name: CallerName, stated: Slip
) -> Answer:
    """Take back a person's record of filing that was a slip. The archive keeps both."""
    async with reaching_servers():
        by, now = name or stated.by, monitor.clock.now()
        return _answer(
            await filings.take_back(
                monitor.store, entity, notice_id, stated.authority, by=by, reason=stated.reason, now=now
            )
        )


def _answer(found: Announcement) -> Answer:
    fields = published(*found)
    if isinstance(found.message, Notice):
        return read_notice(fields)
    return PublishedBacktestNotice.model_validate(fields)
