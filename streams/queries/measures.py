"""What the monitor adds to a measure's result: lost and rejected records, and what was announced."""

from alerts.policy.states import Alerting, S
from core.engine.measure import Measure, R
from streams.basics.health import reaching_servers
from streams.store import keys, outside
from streams.worker.monitor import Monitor


@reaching_servers()
async def with_losses(monitor: Monitor, entity: str, measure: Measure[R], found: R) -> R:
    return measure.with_gaps(found, await outside.gaps(monitor.store, entity))


@reaching_servers()
async def announced(monitor: Monitor, entity: str, alerting: Alerting[R, S]) -> S:
    progress, name = keys.EntityKeys(entity).progress, alerting.measure.name
    return alerting.state.restored(name, {name: await monitor.store.redis.hget(progress, name)})
