"""What the monitor adds to an answer on margin or netting: lost and rejected records, and the open calls."""

from typing import TypeVar

from alerts.margin import OpenCall
from core.margin.models import Margin
from core.netting.result import Netting
from streams.monitor import Monitor, reaching_servers
from streams.store import keys, outside
from streams.store.progress import margin_standing

Found = TypeVar("Found", Margin, Netting)


@reaching_servers()
async def with_losses(monitor: Monitor, found: Found) -> Found:
    return found.model_copy(update={"gaps": [*await outside.gaps(monitor.store, found.entity), *found.gaps]})


@reaching_servers()
async def open_calls(monitor: Monitor, entity: str) -> list[OpenCall]:
    return margin_standing(await monitor.store.redis.hget(keys.EntityKeys(entity).progress, "margin")).calls
