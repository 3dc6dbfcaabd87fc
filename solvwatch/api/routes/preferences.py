from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated

from fastapi import APIRouter
from pydantic import BaseModel, Field

from alerts.basics.preferences import PreferenceChange, Preferences
from alerts.channels import Addressed
from alerts.channels.addresses import checked_address
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.result import Value
from core.law.common.adequacy import WARNING_RATIO_PCT
from solvwatch.access.callers import Role
from solvwatch.api.middleware.permissions import needs
from solvwatch.api.parameters import CallerName, Entity, RunningMonitor
from streams.basics.errors import NotFound
from streams.basics.health import reaching_servers
from streams.store import preferences
from streams.worker.monitor import Monitor

router = APIRouter(prefix="/v1/entities/{entity}", tags=["set-up"])

Addresses = Annotated[list[Annotated[str, Field(max_length=254)]], Field(max_length=20)]
Level = Annotated[Decimal, Field(le=1000, decimal_places=2)]


class Wanted(BaseModel, extra="forbid"):
    """A field that is left out stays as it is, and null returns it to the default."""

    mail_bafin: Addresses | None = None
    mail_bundesbank: Addresses | None = None
    mail_internal: Addresses | None = None
    mail_to_office: bool | None = None
    warning_levels_pct: Annotated[list[Level], Field(max_length=5)] | None = None


class EntityPreferences(Value):
    own: Preferences
    defaults: Preferences
    has_mail_server: bool
    changes: list[PreferenceChange]


@router.get("/preferences")
async def get_preferences(monitor: RunningMonitor, entity: Entity) -> EntityPreferences:
    """The entity's own mail recipients and warning levels, the defaults, and every change.

    They are `own`, `defaults` and `changes`, each change with `number`, `by`, `at` and the `preferences`
    after it. `has_mail_server` says whether addresses can be used.
    """
    await _check_known(monitor, entity)
    async with reaching_servers():
        return _shown(monitor, await preferences.changes(monitor.store, entity))


@router.post("/preferences")
@needs(Role.MANAGE)
async def save_preferences(
    monitor: RunningMonitor, entity: Entity, name: CallerName, wanted: Wanted
) -> EntityPreferences:
    """Saves the fields that are given. With a fault in one it saves none."""
    await _check_known(monitor, entity)
    fields = wanted.model_dump(exclude_unset=True)
    for field in ("mail_bafin", "mail_bundesbank", "mail_internal"):
        if fields.get(field):
            fields[field] = _addresses(monitor, fields[field])
    if "warning_levels_pct" in fields:
        fields["warning_levels_pct"] = _levels(wanted.warning_levels_pct or [])
    async with reaching_servers():
        return _shown(
            monitor, await preferences.change(monitor.store, entity, fields, name, monitor.clock.now())
        )


async def _check_known(monitor: Monitor, entity: str) -> None:
    if entity not in await monitor.entities():
        raise NotFound(Phrase("no entity {entity!r} is known", entity=entity))


def _default_recipients(monitor: Monitor) -> dict[str, list[str]]:
    mail = (channel for channel in monitor.config.channels if isinstance(channel, Addressed))
    return {channel.name.replace("-", "_"): list(channel.recipients) for channel in mail}


def _addresses(monitor: Monitor, given: Sequence[str]) -> list[str]:
    if not _default_recipients(monitor):
        raise Refused(Phrase("no mail can leave, because the monitor has no SOLVWATCH_SMTP_HOST"))
    return list(dict.fromkeys(_address(each.strip()) for each in given))


def _address(text: str) -> str:
    try:
        return checked_address(text)
    except ValueError:
        raise Refused(Phrase("{text!r} is not a mail address of the form name@domain", text=text)) from None


def _levels(given: Sequence[Decimal]) -> list[Decimal]:
    for level in given:
        if level <= WARNING_RATIO_PCT:
            raise Refused(
                Phrase(
                    "an own warning level must lie above {floor} %, and {level} % does not",
                    floor=float(WARNING_RATIO_PCT),
                    level=level,
                )
            )
    return sorted({Decimal(f"{level.normalize():f}") for level in given})


def _shown(monitor: Monitor, changes: list[PreferenceChange]) -> EntityPreferences:
    recipients = _default_recipients(monitor)
    return EntityPreferences(
        own=preferences.standing(changes),
        defaults=Preferences.model_validate(
            {**recipients, "mail_to_office": monitor.config.oversight.mail_to_office}
        ),
        has_mail_server=bool(recipients),
        changes=changes,
    )
