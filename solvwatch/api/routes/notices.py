import asyncio

from fastapi import APIRouter, Response
from fastapi.responses import PlainTextResponse
from pydantic import BaseModel, ConfigDict

from alerts.basics.messages import AnyNotice, Notice, published
from alerts.letters import Authority, letter_id, letter_pdf, letter_text
from alerts.letters.combined import Notices, sharing_a_letter
from core.basics.language import Phrase
from solvwatch.api.parameters import CallerName, Entity, RunningMonitor
from solvwatch.api.published import (
    PublishedAlert,
    PublishedBacktestNotice,
    PublishedBankNotice,
    PublishedNotice,
    read_notice,
)
from streams.actions import confirming
from streams.actions.measures_passage import state_measures
from streams.basics.errors import NotFound
from streams.basics.views import Announcement

router = APIRouter(prefix="/v1/entities/{entity}", tags=["notices"])


class PdfResponse(Response):
    media_type = "application/pdf"


@router.get("/notices")
async def list_notices(
    monitor: RunningMonitor, entity: Entity
) -> list[PublishedBankNotice | PublishedNotice]:
    """The § 6 notices (a bank's: SolvV § 7), oldest first, each with its deliveries."""
    notices = await monitor.notices(entity)
    return [read_notice(published(each.message, each.deliveries)) for each in notices]


@router.get("/notices/{notice_id}/{authority}.pdf", response_class=PdfResponse)
async def get_letter_as_pdf(
    monitor: RunningMonitor, entity: Entity, notice_id: str, authority: Authority, joint: bool = False
) -> Response:
    """The letter to one authority, ready to sign. With `joint`, the one for all notices in `together`."""
    return await _pdf(_covered(await monitor.notices(entity), entity, notice_id, joint), authority)


@router.get("/notices/{notice_id}/{authority}.txt", response_class=PlainTextResponse)
async def get_letter_as_text(
    monitor: RunningMonitor, entity: Entity, notice_id: str, authority: Authority, joint: bool = False
) -> str:
    """The letter to one authority, as text."""
    return letter_text(_covered(await monitor.notices(entity), entity, notice_id, joint), authority)


@router.post("/notices/{notice_id}/release")
async def release_notice(
    monitor: RunningMonitor, entity: Entity, notice_id: str, name: CallerName
) -> PublishedNotice | PublishedBacktestNotice:
    """Release a § 6 or back-test notice in the token's name. It leaves once two different people have."""
    return _shown(await monitor.release(entity, notice_id, name))


@router.get("/backtest-notices")
async def list_backtest_notices(monitor: RunningMonitor, entity: Entity) -> list[PublishedBacktestNotice]:
    """The § 67(5) notices (a bank's: SolvV §§ 312(5), 318(1)), oldest first, each with its deliveries."""
    notices = await monitor.backtest_notices(entity)
    return [
        PublishedBacktestNotice.model_validate(published(each.message, each.deliveries)) for each in notices
    ]


@router.get("/backtest-notices/{notice_id}/{authority}.pdf", response_class=PdfResponse)
async def get_backtest_letter_as_pdf(
    monitor: RunningMonitor, entity: Entity, notice_id: str, authority: Authority
) -> Response:
    """The letter to one authority, ready to sign."""
    return await _pdf(_find(await monitor.backtest_notices(entity), entity, notice_id), authority)


@router.get("/backtest-notices/{notice_id}/{authority}.txt", response_class=PlainTextResponse)
async def get_backtest_letter_as_text(
    monitor: RunningMonitor, entity: Entity, notice_id: str, authority: Authority
) -> str:
    """The letter to one authority, as text."""
    return letter_text(_find(await monitor.backtest_notices(entity), entity, notice_id), authority)


@router.get("/alerts")
async def list_alerts(monitor: RunningMonitor, entity: Entity) -> list[PublishedAlert]:
    """The internal alerts, oldest first, each with its deliveries."""
    alerts = await monitor.alerts(entity)
    return [PublishedAlert.model_validate(published(each.message, each.deliveries)) for each in alerts]


@router.post("/alerts/{alert_id}/acknowledge")
async def acknowledge_alert(
    monitor: RunningMonitor, entity: Entity, alert_id: str, name: CallerName
) -> PublishedAlert:
    """Record that an internal alert has been seen. A notice cannot be acknowledged."""
    return PublishedAlert.model_validate(published(*await monitor.acknowledge(entity, alert_id, name)))


def _find(announcements: list[Announcement], entity: str, notice_id: str) -> AnyNotice:
    for message, _ in announcements:
        if isinstance(message, AnyNotice) and message.id == notice_id:
            return message
    raise NotFound(Phrase("{entity!r} has no notice {notice_id!r}", entity=entity, notice_id=notice_id))


def _covered(announcements: list[Announcement], entity: str, notice_id: str, joint: bool) -> Notices:
    notice = _find(announcements, entity, notice_id)
    return sharing_a_letter(notice, (each.message for each in announcements)) if joint else notice


async def _pdf(notice: Notices, authority: Authority) -> Response:
    return PdfResponse(
        await asyncio.to_thread(letter_pdf, notice, authority),
        headers={"Content-Disposition": f'inline; filename="{letter_id(notice)}-{authority}.pdf"'},
    )


@router.post("/notices/{notice_id}/confirm")
async def confirm_notice(
    monitor: RunningMonitor, entity: Entity, notice_id: str, name: CallerName
) -> PublishedNotice | PublishedBacktestNotice:
    """Let a held § 6 or back-test notice leave. One that needs two people still waits for them."""
    return _shown(await confirming.confirm(monitor, entity, notice_id, name))


@router.post("/notices/confirm")
async def confirm_all_notices(
    monitor: RunningMonitor, entity: Entity, name: CallerName
) -> list[PublishedNotice | PublishedBacktestNotice]:
    """Let all held notices leave, as one letter to each authority."""
    return [_shown(each) for each in await confirming.confirm_all(monitor, entity, name)]


def _shown(announcement: Announcement) -> PublishedNotice | PublishedBacktestNotice:
    shape = PublishedNotice if isinstance(announcement.message, Notice) else PublishedBacktestNotice
    return shape.model_validate(published(*announcement))


class Measures(BaseModel):
    """An empty text leaves blank lines in the letter."""

    model_config = ConfigDict(extra="forbid")

    text: str | None


@router.post("/notices/{notice_id}/measures")
async def set_measures(
    monitor: RunningMonitor, entity: Entity, notice_id: str, measures: Measures
) -> PublishedBankNotice | PublishedNotice:
    """Fill in the letter's passage on measures. 409 once the notice is neither held nor waiting."""
    return read_notice(published(*await state_measures(monitor, entity, notice_id, measures.text or "")))
