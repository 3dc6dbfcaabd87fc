"""The operator's mishaps. Each begins after midnight and is mended before the next day, so within a hold."""

import asyncio
import datetime as dt
import itertools
import json
import shutil

import httpx
from redis.asyncio import Redis

from core.basics.dates import BERLIN
from tests.faults.traffic import CARELESS, TARDY
from tests.support.monitors import eventually
from tests.support.service import solvwatch

_BACK_DATED_DAYS = 5
_DAYS_DOWN = 10  # more than three business days, also at Easter
_THREE_ZEROS_TOO_MANY = 20_000_000_000
_TRIES_OF_A_LOAD = 5


class Operator:
    def __init__(self, site, traffic, staff):
        self._site = site
        self._traffic = traffic
        self._staff = staff
        # The same amount again, right after its correction, would restate nothing.
        self._wrong_amounts = map(str, itertools.count(_THREE_ZEROS_TOO_MANY, 1000))

    async def wrong_load(self, seconds):
        await eventually(lambda: len(self._traffic.days) >= _BACK_DATED_DAYS, None)
        async with self._traffic.calendar:
            books, at = self._traffic.books[CARELESS], self._back_dated()
            id = f"slip-{len(books.events)}"
            books.position(id, "property", next(self._wrong_amounts), at=at.isoformat())
            await self._load_in_error(books.news(), seconds)
            await self._load(books.position(id, "property", "0", at=at.replace(minute=1).isoformat()).news())

    async def undone_load(self, seconds):
        await eventually(lambda: len(self._traffic.days) >= _BACK_DATED_DAYS, None)
        async with self._traffic.calendar:
            path = f"/v1/entities/{CARELESS}/loads"
            earlier = len(await self._ask("GET", path))
            slip = {"event_id": f"undone-{earlier}", "entity": CARELESS, "at": self._back_dated().isoformat()}
            slip |= {
                "type": "position",
                "id": "slip",
                "kind": "property",
                "amount": next(self._wrong_amounts),
            }
            await self._load_in_error(json.dumps(slip).encode(), seconds)
            for load in (await self._ask("GET", path))[earlier:]:
                await self._ask("POST", f"{path}/{load['id']}/undo")

    def _back_dated(self):
        return dt.datetime.combine(self._traffic.days[-_BACK_DATED_DAYS], dt.time(13), BERLIN)

    async def _load_in_error(self, body, seconds):
        """It is noticed only after it has brought notices."""
        path = f"/v1/entities/{CARELESS}/notices"
        known = {notice["id"] for notice in await self._ask("GET", path)}
        await self._load(body)

        async def has_brought_notices():
            await asyncio.sleep(0.3)
            fresh = [notice for notice in await self._ask("GET", path) if notice["id"] not in known]
            return any(float(notice["shortfall"]) > 1e9 for notice in fresh)

        await eventually(has_brought_notices, self._staff.patience)
        await asyncio.sleep(seconds)

    async def _load(self, body):
        """A try whose answer was lost may have used the parts up. The receipt then asks for them again."""
        for _ in range(_TRIES_OF_A_LOAD):
            parts = await self._ask("POST", "/v1/loads/parts", content=body)
            receipt = await self._ask("POST", "/v1/loads", json=parts)
            if not any("send the files again" in each["message"] for each in receipt["rejected"]):
                break
        assert not receipt["rejected"], receipt

    async def clock_ahead(self, seconds):
        await self._jump(14, seconds)

    async def clock_behind(self, seconds):
        await self._jump(-3, seconds)

    async def _jump(self, days, seconds):
        # To a process that starts meanwhile, it would be no jump.
        async with self._traffic.calendar, self._staff.starting_none():
            self._site.clock.jump(days=days)
            await asyncio.sleep(1 + seconds)
            self._site.clock.jump(days=-days)

    async def long_downtime(self, seconds):
        """The backlog that goes through HTTP comes only after the days were caught up on without it."""
        traffic = self._traffic
        async with traffic.calendar:
            await traffic.all_acknowledged()
            async with self._staff.all_away():
                await traffic.pass_days_down(_DAYS_DOWN)
            for entity in TARDY:
                await self._await_close(entity, traffic.days[-1])
            await asyncio.sleep(seconds)
            await traffic.send_backlog()

    async def restore(self, _seconds):
        """Redis and all archives are lost, and a backup of the newest archive takes their place."""
        # Without a close, a rebuild dates an entity by Redis's clock, which the test does not set.
        await eventually(lambda: self._traffic.days, None)
        for entity in self._traffic.books:
            await self._await_close(entity, self._traffic.days[0])
        async with self._traffic.calendar, self._staff.all_away(orderly=True) as last:
            backup = last.data_dir.with_name("backup")
            await self._command("backup", backup, "--data-dir", last.data_dir)
            async with Redis.from_url(self._staff.redis.primary.url) as redis:
                await redis.flushall()
            await self._command("rebuild", "--data-dir", backup, redis=self._site.redis)
            for worker in self._site.workers:
                shutil.rmtree(worker.data_dir / "archive", ignore_errors=True)
                shutil.copytree(backup / "archive", worker.data_dir / "archive")
            shutil.rmtree(backup)

    async def confirm_held(self, entity):
        await self._ask("POST", f"/v1/entities/{entity}/notices/confirm")

    async def _await_close(self, entity, day):
        await self._ask("GET", f"/v1/entities/{entity}/closes/{day}", also_wait_on=404)

    async def _command(self, *words, **settings):
        done = await asyncio.to_thread(solvwatch, *words, **settings)
        assert done.returncode == 0, done.stdout + done.stderr

    async def _ask(self, method, path, also_wait_on=503, **request):
        """No request is given up on: a frozen worker would carry it out after its undoing."""
        async with (
            asyncio.timeout(self._staff.patience),
            httpx.AsyncClient(trust_env=False, timeout=None) as http,
        ):
            while True:
                for url in self._staff.urls():
                    try:
                        response = await http.request(method, url + path, **request)
                    except httpx.TransportError:
                        continue
                    if response.status_code not in (503, also_wait_on):
                        assert response.is_success, f"{path}: {response.text}"
                        return response.json()
                await asyncio.sleep(0.2)
