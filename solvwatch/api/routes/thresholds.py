import asyncio
from typing import Annotated

from fastapi import APIRouter, Depends, Query
from fastapi.responses import PlainTextResponse, Response

from alerts.basics.authority import Authority
from alerts.basics.messages import InternalAlert
from alerts.letters.drafts import Draft
from core.basics.language import Phrase
from core.law.kwg.measure import THRESHOLDS
from core.law.kwg.models import Name, Thresholds
from solvwatch.api.asked_day import Asking
from solvwatch.api.routes.notices import PdfResponse
from streams.basics.errors import NotFound
from streams.queries.book_at import Basis

router = APIRouter(prefix="/v1/entities/{entity}/thresholds", tags=["thresholds"])


class ThresholdsAnswer(Basis, Thresholds):
    pass


@router.get("")
async def get_thresholds(asking: Annotated[Asking, Depends()]) -> ThresholdsAnswer:
    """The thresholds of KWG § 24(1) nos. 4 and 9 and § 35(2) no. 4: clear, crossed or not known."""
    return ThresholdsAnswer(**await asking.about(THRESHOLDS))


async def _draft(
    asking: Annotated[Asking, Depends()],
    name: Name,
    alert: Annotated[str | None, Query(description="With the figures of this alert.")] = None,
) -> Draft:
    result = await get_thresholds(asking)
    if alert is None:
        return Draft.of(result, name)
    for raised, _ in await asking.monitor.alerts(asking.entity):
        then = raised.threshold if isinstance(raised, InternalAlert) and raised.id == alert else None
        if then and then.name is name and then.needs_notice:
            now = result.named(name)
            is_outdated = (now.amount, now.limit) != (then.amount, then.limit)
            return Draft(result.entity, raised.date, result.institution, then, is_outdated)
    raise NotFound(
        Phrase("{entity!r} has no alert {alert!r} with that draft", entity=asking.entity, alert=alert)
    )


@router.get("/{name}/{authority}.pdf", response_class=PdfResponse)
async def get_draft_as_pdf(draft: Annotated[Draft, Depends(_draft)], authority: Authority) -> Response:
    """The draft of the notice to one authority. The monitor never sends it."""
    return PdfResponse(
        await asyncio.to_thread(draft.pdf, authority),
        headers={"Content-Disposition": f'inline; filename="{draft.file_name(authority, "pdf")}"'},
    )


@router.get("/{name}/{authority}.txt", response_class=PlainTextResponse)
async def get_draft_as_text(draft: Annotated[Draft, Depends(_draft)], authority: Authority) -> str:
    """The same draft, as text."""
    return draft.text(authority)
