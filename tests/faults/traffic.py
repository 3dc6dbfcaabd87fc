"""Days of events for entities that go in and out of breach. It also moves the clock."""

import asyncio
import datetime as dt
import random
from contextlib import suppress

import httpx
from aiokafka import AIOKafkaProducer
from aiokafka.errors import KafkaError

from core.basics.dates import BERLIN, ONE_DAY
from core.book.groups.membership import with_members
from streams.kafka.topics import EVENTS, PARTITIONS
from tests.faults.installation import START
from tests.support.books import Books

PUNCTUAL = ("nord-eg", "sued-eg", "mitte-eg")
"""Fed through Kafka. A day ends only once the broker has acknowledged their events, so none is late."""
TARDY = ("west-eg", "ost-eg")
"""Fed through HTTP. Nothing waits for them, so an outage makes their events late and restates closes."""
CARELESS = PUNCTUAL[-1]
"""It also gets the wrong loads."""
GROUP, MEMBERS = "verbund", (CARELESS, TARDY[0])
"""Its copies come late, and are undone. Its own funds bear even a wrong load, so it sends no notice."""

_HOURS = range(4, 24, 2)
_SECONDS_A_STEP = 0.35
_TRY_SECONDS = 3


class Traffic:
    def __init__(self, site, seed):
        self.books = {
            entity: Books(entity, consolidated_in=[GROUP] if entity in MEMBERS else [])
            for entity in (*PUNCTUAL, *TARDY)
        }
        group = self.books[GROUP] = Books(GROUP, regime="solvv", members=MEMBERS)
        group.without("own_funds").add("own_funds", member_capital=10**10, reserves=0)
        self.days = []
        self.days_down = []
        self.calendar = asyncio.Lock()
        """Whoever holds it stops time, in the first hour of a day."""
        self._site = site
        self._amounts = random.Random(f"amounts {seed}")
        self._routes = random.Random(f"routes {seed}")
        self._for_kafka, self._for_http = asyncio.Queue(), asyncio.Queue()

    def sent(self):
        return [event for books in self.books.values() for event in books.parsed()]

    def due_in_journal(self, entity):
        """The ids of its own events and, for the group, of one copy of each that it needs of its members."""
        events = with_members(entity, self.sent()) if entity == GROUP else self.books[entity].parsed()
        return [event.event_id for event in events]

    async def send(self):
        """Like a careful client: whatever is not acknowledged is sent again."""
        async with (
            AIOKafkaProducer(bootstrap_servers=self._site.kafka, acks="all") as producer,
            httpx.AsyncClient(trust_env=False, timeout=_TRY_SECONDS) as http,
            asyncio.TaskGroup() as senders,
        ):
            senders.create_task(_drain(self._for_kafka, lambda body: self._produce(producer, body)))
            for _ in range(2):
                senders.create_task(_drain(self._for_http, lambda body: self._post(http, body)))

    async def open_books(self):
        """Through HTTP, so that each entity is first seen on the first day."""
        for books in self.books.values():
            self._for_http.put_nowait(books.news())
        await self._for_http.join()

    async def pass_days(self, until):
        """Whole days; the clock is left in the first hour of the next."""
        while not until():
            async with self.calendar:
                for hour in _HOURS:
                    now = self._today(dt.time(hour))
                    self._site.clock.set(now)
                    self._trade(now - dt.timedelta(minutes=1))
                    await asyncio.sleep(_SECONDS_A_STEP)
                await self._end_day()

    async def pass_days_down(self, count):
        """The events for HTTP are kept for `send_backlog`."""
        for _ in range(count):
            self._trade(self._today(dt.time(12)), sent=PUNCTUAL)
            await self._end_day(sent=PUNCTUAL)
        self.days_down += self.days[-count:]

    async def send_backlog(self):
        for entity in TARDY:
            self._for_http.put_nowait(self.books[entity].news())
        await self._for_http.join()

    def _today(self, time):
        return dt.datetime.combine(START.date() + ONE_DAY * len(self.days), time, BERLIN)

    async def _end_day(self, sent=PUNCTUAL + TARDY):
        # The last events of the day are still on their way to Redis when it ends.
        last_second = self._today(dt.time(23, 59, 59))
        self._trade(last_second, sent)
        await self._for_kafka.join()
        self.days.append(last_second.date())
        self._site.clock.set(self._today(START.time()))

    async def all_acknowledged(self):
        await self._for_kafka.join()
        await self._for_http.join()

    def _trade(self, at, sent=PUNCTUAL + TARDY):
        """Each new flat changes the requirement, so that a lost one shows and no two shortfalls are equal."""
        for entity in PUNCTUAL + TARDY:
            books = self.books[entity]
            cents = self._amounts.randrange(100, 10_000)
            flat = f"{cents // 100}.{cents % 100:02}"
            books.position(f"flat-{len(books.events)}", "property", flat, at=at.isoformat())
            if self._amounts.random() < 0.25:
                # Own funds carry EUR 12,500,000 of property.
                houses = self._amounts.choice(["5000000", "20000000"])
                books.position("houses", "property", houses, at=at.isoformat())
            if entity in sent:
                (self._for_kafka if entity in PUNCTUAL else self._for_http).put_nowait(books.news())

    async def _produce(self, producer, body):
        with suppress(KafkaError, TimeoutError):
            async with asyncio.timeout(_TRY_SECONDS):
                partition = self._routes.randrange(PARTITIONS[EVENTS])
                return await producer.send_and_wait(EVENTS, body, partition=partition)

    async def _post(self, http, body):
        urls = [worker.url for worker in self._site.workers if worker.is_alive and worker.url]
        if not urls:
            return False
        try:
            response = await http.post(f"{self._routes.choice(urls)}/v1/events", content=body)
        except httpx.TransportError:
            return False
        assert response.status_code in (200, 503), response.text
        if response.is_success:
            receipt = response.json()
            assert receipt["accepted"] + receipt["duplicates"] == len(body.splitlines()), receipt
        return response.is_success


async def _drain(queue, try_sending):
    while True:
        bodies = [await queue.get()]
        bodies += [queue.get_nowait() for _ in range(queue.qsize())]
        while not await try_sending(b"\n".join(bodies)):  # noqa: ASYNC110
            await asyncio.sleep(0.1)
        for _ in bodies:
            queue.task_done()
