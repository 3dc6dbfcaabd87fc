"""The answer to Prometheus: this process's counters, and gauges that are read from the store."""

import asyncio

from prometheus_client import CollectorRegistry, Gauge, generate_latest
from redis.exceptions import RedisError

from core.answers.sealed_liquidity import Headline
from core.engine.result import Result, Status
from streams.resources import WorkerResources
from streams.store import keys, losses, messages, open_rejects, outside, retirements, vitals

_PING_SECONDS = 3
_SILENCE = {
    "feed_quiet_seconds": "Time since an event last arrived",
    "feed_quiet": "1 while that is longer than quiet_after_minutes",
    "close_delay_seconds": "How long the next close has been due",
    "close_overdue": "1 while that is longer than its limit",
    "overdue_notices": "Notices undelivered for longer than their limit",
    "unreleased_notices": "Notices that wait for their release",
    "escalated_releases": "Notices that have waited for their release until its escalation",
}


async def _silence_of(entity: str, resources: WorkerResources) -> dict[str, float]:
    state, limits = await vitals.read(resources.store, entity, resources.clock.now()), resources.oversight
    delay = state.close_delay(resources.close_grace)
    waited = [(state.now - notice.issued_at).total_seconds() for notice in state.unreleased]
    return {
        "feed_quiet_seconds": state.quiet_seconds,
        "feed_quiet": state.is_quiet,
        "close_delay_seconds": delay,
        "close_overdue": delay > limits.close_overdue,
        "overdue_notices": sum(each.seconds > limits.delivery_overdue for each in state.undelivered),
        "unreleased_notices": len(waited),
        "escalated_releases": sum(seconds >= limits.release_escalation for seconds in waited),
    }


async def exposition(resources: WorkerResources, is_ready: bool = True) -> bytes:
    """Also without Redis, since that is when readiness matters."""
    metrics = resources.metrics
    try:
        async with asyncio.timeout(_PING_SECONDS):
            await resources.store.redis.ping()
        stored = await _from_store(resources)
    except (RedisError, OSError):
        stored = b""
    metrics.store_up.set(bool(stored))
    metrics.ready.set(is_ready and bool(stored))
    return generate_latest(metrics.registry) + stored


async def _from_store(resources: WorkerResources) -> bytes:
    store, lag = resources.store, await resources.lag.lag()
    current = CollectorRegistry()

    def gauge(name: str, meaning: str, *labels: str) -> Gauge:
        return Gauge(f"solvwatch_{name}", meaning, labels, registry=current)

    gauge("lag_seconds", "Age of the oldest record not yet applied").set(lag.seconds)
    if lag.events is not None:
        gauge("lag_records", "Records not yet applied").set(lag.events)
    gauge("lag_limit_seconds", "The lag that raises an alert").set(resources.oversight.lag_limit)
    gauge("broker_up", "1 while the broker answers").set(lag.events is not None)
    gauge("open_losses", "Stretches of the topic that were never applied").set(
        len(await losses.open_gaps(store))
    )
    gauge("open_unattributed_rejects", "Rejects that name no entity and are not dismissed").set(
        await open_rejects.count(store, None)
    )
    rejects = gauge("open_rejects", "Rejects that are neither mended nor dismissed", "entity")
    silence = {name: gauge(name, meaning, "entity") for name, meaning in _SILENCE.items()}
    ratio = gauge("ratio_percent", "The intraday ratio", "entity")
    surplus = gauge("surplus_euros", "Own funds less the requirement, intraday", "entity")
    status = gauge("status", "1 for the intraday status", "entity", "status")
    undelivered = gauge("undelivered_messages", "Notices and alerts not delivered everywhere", "entity")
    liquidity: dict[str, Headline] = {}
    for entity in await retirements.in_use(store):
        undelivered.labels(entity).set(await messages.undelivered(store, entity))
        rejects.labels(entity).set(await open_rejects.count(store, entity))
        for name, reading in (await _silence_of(entity, resources)).items():
            silence[name].labels(entity).set(reading)
        stored = await store.redis.get(keys.EntityKeys(entity).status)
        if stored and not await vitals.has_ended(store, entity):
            result = await outside.for_result(store, Result.model_validate_json(stored))
            for each in Status:
                status.labels(entity, each).set(result.status is each)
            for figure, value in ((ratio, result.ratio_pct), (surplus, result.surplus)):
                if value is not None:
                    figure.labels(entity).set(float(value))
            if stored := await store.redis.get(keys.EntityKeys(entity).liquidity):
                found = Headline.model_validate_json(stored)
                liquidity[entity] = (
                    found.lacking_records() if await outside.some_gaps(store, entity) else found
                )
    if liquidity:
        ratio = gauge("liquidity_ratio", "The liquidity ratio of band 1", "entity")
        status = gauge("liquidity_status", "1 for the status of liquidity", "entity", "status")
        for entity, found in liquidity.items():
            for each in Status:
                status.labels(entity, each).set(found.status is each)
            if found.ratio is not None:
                ratio.labels(entity).set(float(found.ratio))
    return generate_latest(current)
