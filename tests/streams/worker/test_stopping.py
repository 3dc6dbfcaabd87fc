"""Before Python 3.12, a client that gets its answer just as it is cancelled carries on."""

import asyncio
from contextlib import suppress

import pytest
from aiokafka.consumer.group_coordinator import GroupCoordinator

from streams.kafka.feed import Feed


@pytest.mark.parametrize(("owner", "request_name"), [(GroupCoordinator, "_do_heartbeat"), (Feed, "fetch")])
async def test_the_monitor_stops_though_a_client_swallows_the_cancellation(
    site, monkeypatch, owner, request_name
):
    is_waiting, request = asyncio.Event(), getattr(owner, request_name)

    async def deaf_once(self):
        if not is_waiting.is_set():
            is_waiting.set()
            with suppress(asyncio.CancelledError):
                await asyncio.Event().wait()
        return await request(self)

    async def run():
        async with site.monitor():
            await is_waiting.wait()

    monkeypatch.setattr(owner, request_name, deaf_once)
    running = asyncio.create_task(run())
    await asyncio.wait([running], timeout=60)
    assert running.done()
    running.result()
