"""The faults of a run. The seed fixes their kinds, order, pauses and lengths."""

import asyncio
import random
import signal
import time
from collections import Counter, defaultdict
from contextlib import AsyncExitStack, asynccontextmanager

import pytest
from redis.asyncio import Redis
from redis.exceptions import OutOfMemoryError

from streams.kafka.group import SESSION_SECONDS
from tests.faults.mishaps import Operator
from tests.support.monitors import eventually

# The slow ones are rare. A restart of the broker alone takes ten seconds or more.
WEIGHTS = {
    "kill_worker": 14,
    "freeze_worker": 7,
    "add_worker": 6,
    "remove_worker": 6,
    "kill_redis": 14,
    "kill_broker": 3,
    "fill_redis": 14,
    "fail_webhook": 18,
    "fail_smtp": 18,
    "fail_over": 3,
}
MISHAPS = {
    "wrong_load": 2,
    "undone_load": 2,
    "clock_ahead": 2,
    "clock_behind": 2,
    "long_downtime": 1,
    "restore": 1,
}
WEIGHTS |= MISHAPS
SHORT_RUN = 27
_LONGEST_PAUSE_SECONDS = 3
_BALLAST = "ballast"


def plan(seed, count):
    """Each fault as its kind, the pause before it and its length. Every kind comes at least once."""
    chance = random.Random(f"faults {seed}")
    kinds = [*WEIGHTS, *chance.choices(list(WEIGHTS), list(WEIGHTS.values()), k=max(count - len(WEIGHTS), 0))]
    chance.shuffle(kinds)
    return [(kind, chance.uniform(0, _LONGEST_PAUSE_SECONDS), chance.uniform(0.2, 2.5)) for kind in kinds]


class Mayhem:
    """Faults overlap, unless they hit the same process."""

    def __init__(self, site, broker, redis, traffic, seed, patience):
        self.patience = patience
        self.counts = Counter()
        self.timeline = []
        self.operator = Operator(site, traffic, self)
        self.redis = redis
        self._site = site
        self._broker = broker
        self._chance = random.Random(f"victims {seed}")
        self._turns = defaultdict(asyncio.Lock)
        self._in_service = list(site.workers[:2])
        self._afflicted = set()
        self._may_start = True

    async def supervise(self):
        """Starts what should run. A worker may refuse to start during an outage, but never end by itself."""
        while True:
            for worker in self._in_service:
                if self._may_start and worker not in self._afflicted and not worker.is_alive:
                    if worker.process and worker.url:
                        assert worker.process.exitcode in (0, -signal.SIGKILL), worker.last_words()
                    worker.start()
            await asyncio.sleep(0.5)

    async def all_in_service(self):
        await eventually(
            lambda: all(worker.is_alive and worker.url for worker in self._in_service), self.patience
        )

    def urls(self):
        running = [worker for worker in self._in_service if worker.is_alive and worker.url]
        return [worker.url for worker in sorted(running, key=self._afflicted.__contains__)]

    @asynccontextmanager
    async def starting_none(self):
        self._may_start = False
        await eventually(
            lambda: all(worker.url for worker in self._in_service if worker.is_alive), self.patience
        )
        yield
        self._may_start = True

    @asynccontextmanager
    async def all_away(self, *, orderly=False):
        """If `orderly`, Redis stays up and the last worker gets SIGTERM, so that its archive is whole."""
        async with self._turns["staff"], AsyncExitStack() as stack:
            last = None
            if orderly:
                await stack.enter_async_context(self._turns[id(self.redis)])
                last = await stack.enter_async_context(self._victim())
            self._may_start = False
            for worker in self._in_service:
                if worker is not last:
                    worker.kill()
            if last:
                await last.stop()
            yield last
            self._may_start = True

    async def run(self, faults):
        await self.redis.sit_out_restarts()
        async with asyncio.TaskGroup() as under_way:
            for kind, pause, seconds in faults:
                await asyncio.sleep(pause)
                under_way.create_task(self._inflict(kind, seconds))

    async def _inflict(self, kind, seconds):
        began = time.strftime("%H:%M:%S", time.gmtime())
        await getattr(self.operator if kind in MISHAPS else self, kind)(seconds)
        self.counts[kind] += 1
        self.timeline.append(f"{began} to {time.strftime('%H:%M:%S', time.gmtime())} {kind}")

    @asynccontextmanager
    async def _victim(self):
        def candidates():
            free = (worker for worker in self._in_service if worker not in self._afflicted)
            return [worker for worker in free if worker.is_alive and worker.url]

        worker = self._chance.choice(await eventually(candidates, self.patience))
        self._afflicted.add(worker)
        yield worker
        self._afflicted.remove(worker)

    async def kill_worker(self, seconds):
        async with self._victim() as worker:
            worker.kill()
            await asyncio.sleep(seconds)

    async def freeze_worker(self, seconds):
        async with self._victim() as worker:
            worker.signal(signal.SIGSTOP)
            await asyncio.sleep(SESSION_SECONDS + 1 + seconds)
            worker.signal(signal.SIGCONT)

    async def add_worker(self, seconds):
        async with self._turns["staff"]:
            if len(self._in_service) == len(self._site.workers):
                await self._dismiss()
                await asyncio.sleep(seconds)
            self._hire()

    async def remove_worker(self, seconds):
        async with self._turns["staff"]:
            await self._dismiss()
            if len(self._in_service) < 2:
                await asyncio.sleep(seconds)
                self._hire()

    def _hire(self):
        idle = [worker for worker in self._site.workers if worker not in self._in_service]
        self._in_service.append(self._chance.choice(idle))

    async def _dismiss(self):
        async with self._victim() as worker:
            await worker.stop()
            self._in_service.remove(worker)

    async def kill_redis(self, seconds):
        await self._kill(self.redis, seconds)

    async def kill_broker(self, seconds):
        await self._kill(self._broker, seconds)

    async def _kill(self, server, seconds):
        async with self._turns[id(server)]:
            await asyncio.to_thread(server.kill)
            await asyncio.sleep(seconds)
            await asyncio.to_thread(server.start)

    async def fail_over(self, _seconds):
        async with self._turns[id(self.redis)]:
            await self.redis.fail_over()

    async def fill_redis(self, seconds):
        async with self._turns[id(self.redis)], Redis.from_url(self.redis.primary.url) as redis:
            used = (await redis.info("memory"))["used_memory"]
            await redis.setrange(_BALLAST, 16 * 2**20, "x")
            await redis.config_set("maxmemory", used)
            with pytest.raises(OutOfMemoryError):
                await redis.append(_BALLAST, "x")
            await asyncio.sleep(seconds)
            await redis.delete(_BALLAST)
            await redis.config_set("maxmemory", 0)

    async def fail_webhook(self, seconds):
        async with self._turns["webhook"]:
            self._site.webhook.status = self._chance.choice([404, 429, 500, 503])
            self._site.webhook.stalled = self._chance.random() < 0.1
            await asyncio.sleep(2 * seconds)
            self._site.webhook.status, self._site.webhook.stalled = 200, False

    async def fail_smtp(self, seconds):
        async with self._turns["smtp"]:
            self._site.smtp.failing = True
            await asyncio.sleep(2 * seconds)
            self._site.smtp.failing = False
