"""What the monitor adds to an answer on margin or netting: lost and rejected records, and the open calls."""

from typing import TypeVar

from alerts.margin import OpenCall
from core.law.margin.models import Margin
from core.law.netting.result import Netting
from streams.store import keys, outside
from streams.store.progress import margin_standing
from streams.worker.monitor import Monitor, reaching_servers

Found = TypeVar("Found", Margin, Netting)


@reaching_servers()
async def with_losses(monitor: Monitor, found: Found) -> Found:
    return found.model_copy(update={"gaps": [*await outside.gaps(monitor.store, found.entity), *found.gaps]})


@reaching_servers()
async def open_calls(monitor: Monitor, entity: str) -> list[OpenCall]:
    return margin_standing(await monitor.store.redis.hget(keys.EntityKeys(entity).progress, "margin")).calls
