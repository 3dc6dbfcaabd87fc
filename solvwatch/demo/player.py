"""Plays the trading system and the passing of time, and watches the monitor through its API."""

import asyncio
import datetime as dt
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from aiokafka import AIOKafkaProducer

from alerts.basics.deliveries import DeliveryState
from core.engine.result import Close
from solvwatch.api.client import Client
from solvwatch.api.published import PublishedNotice
from solvwatch.basics.entities import entity_path
from solvwatch.basics.errors import Failed
from solvwatch.demo.story import Story, events_in, midnight_ending
from streams.basics.clock import ManualClock
from streams.kafka.topics import EVENTS

CLOSE_GRACE = dt.timedelta(seconds=60)
_PATIENCE_SECONDS = 60
_POLL_SECONDS = 0.03


@dataclass(frozen=True)
class Player:
    story: Story
    kafka: str
    clock: ManualClock
    api: Client
    letters: Path
    say: Callable[[str], None]
    say_close: Callable[[Close], None]

    @property
    def _path(self) -> str:
        return entity_path(self.story.entity)

    async def play(self) -> None:
        for line in ("", *self.story.introduction, ""):
            self.say(line)
        async with AIOKafkaProducer(bootstrap_servers=self.kafka) as producer:
            for day, events in self.story.events_by_day().items():
                for event in events:
                    await producer.send_and_wait(EVENTS, event, key=self.story.entity.encode())
                self.say_close(await self._pass_the_cut_off(day))
        await self._point_to_the_letters()

    async def play_and_stay(self, address: str) -> None:
        """With more to look at, and then on a clock that runs, so that what a visitor loads counts."""
        await self._load(self.story.neighbours)
        await self.play()
        self.clock.set(self.story.next_morning)
        await self._load(self.story.next_morning_events)
        await asyncio.to_thread(self.api.post, f"{self._path}/closes/{self.story.last_day}")
        for line in ("", *self.story.epilogue, "", f"The page is at {address}/", "Stop it with Ctrl-C."):
            self.say(line)
        started = time.monotonic()
        while True:
            self.clock.set(self.story.next_morning + dt.timedelta(seconds=time.monotonic() - started))
            await asyncio.sleep(_POLL_SECONDS)

    async def _load(self, events: str | None) -> None:
        if events:
            await asyncio.to_thread(self.api.post, "/v1/events", events_in(events))

    async def _pass_the_cut_off(self, day: dt.date) -> Close:
        # Days are sealed by themselves only from the one on which the monitor first sees the entity.
        await self._wait_for("see the example", "/v1/entities", lambda known: self.story.entity in known)
        self.clock.set(midnight_ending(day) + CLOSE_GRACE + dt.timedelta(seconds=1))
        closes = await self._wait_for(
            f"seal {day}",
            f"{self._path}/closes",
            lambda sealed: bool(sealed) and sealed[-1]["date"] == day.isoformat(),
        )
        return Close.model_validate(closes[-1])

    async def _point_to_the_letters(self) -> None:
        notices = await self._wait_for("file the letters", f"{self._path}/notices", _all_delivered)
        for line in ("", *self.story.on_notices):
            self.say(line)
        for notice in map(PublishedNotice.model_validate, notices):
            self.say("")
            self.say(f"Letters on {notice.date}:")
            for letter in sorted(self.letters.glob(f"{notice.id}-*.pdf")):
                self.say(f"  {_short(letter)}")

    async def _wait_for(self, action: str, path: str, is_done: Callable[[Any], bool]) -> Any:
        try:
            async with asyncio.timeout(_PATIENCE_SECONDS):
                while True:
                    answer = await asyncio.to_thread(self.api.get, path)
                    if is_done(answer):
                        return answer
                    await asyncio.sleep(_POLL_SECONDS)
        except TimeoutError:
            raise Failed(f"the monitor did not {action} within {_PATIENCE_SECONDS} seconds") from None


def _all_delivered(notices: list[Any]) -> bool:
    states = {delivery["state"] for notice in notices for delivery in notice["deliveries"]}
    return states == {DeliveryState.DELIVERED}


def _short(path: Path) -> Path:
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
