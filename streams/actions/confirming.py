"""A person's word that held notices are right."""

from functools import partial

from alerts.basics.messages import AnyNotice, NoticeState
from alerts.policy import holds
from streams.basics.health import reaching_servers
from streams.basics.views import Announcement
from streams.store import signing
from streams.worker.monitor import Monitor


@reaching_servers()
async def confirm(monitor: Monitor, entity: str, id: str, name: str | None) -> Announcement:
    change = partial(holds.confirmed, name=name, now=monitor.clock.now())
    return await signing.amend(monitor.store, entity, id, "hold", change)


async def confirm_all(monitor: Monitor, entity: str, name: str | None) -> list[Announcement]:
    """Every held notice of a day that has ended."""
    listed = [*await monitor.notices(entity), *await monitor.backtest_notices(entity)]
    return [
        await confirm(monitor, entity, notice.id, name)
        for notice, _ in listed
        if isinstance(notice, AnyNotice)
        and notice.state is NoticeState.HELD
        and notice.close.cutoff <= monitor.clock.now()
    ]
