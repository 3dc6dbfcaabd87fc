"""A failure at one step of the commit order, set inside a worker around its Kafka, Redis and HTTP clients."""

import json
import os
import signal
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Literal

import httpx
import redis.asyncio
from aiokafka import AIOKafkaProducer

from streams.kafka.topics import EVENTS
from streams.store.scripts import script

STEPS = ("produce", "ingest", "publish", "mark", "seal", "claim", "send", "note")
REDIS_STEPS = ("ingest", "publish", "seal", "claim", "note")
_IN_A_NOTICE_ID = "-r1-"


@dataclass(frozen=True)
class Trap:
    """It lies in a file, and springs once."""

    failure: Literal["death", "freeze", "lost connection"]
    moment: Literal["before", "after"]
    step: str

    def __str__(self) -> str:
        return f"{self.failure} {self.moment} {self.step}"

    def set(self, file: Path) -> None:
        draft = file.with_suffix(".draft")
        draft.write_text(json.dumps(asdict(self)))
        draft.replace(file)


def install(file: Path) -> None:
    def spring(moment, step):
        if step is None or not file.exists():
            return
        trap = Trap(**json.loads(file.read_text()))
        if (trap.moment, trap.step) == (moment, step):
            file.unlink()
            if trap.failure == "lost connection":
                raise redis.ConnectionError("Connection closed by server.")
            os.kill(os.getpid(), signal.SIGKILL if trap.failure == "death" else signal.SIGSTOP)

    def surround(client, method, step_of):
        call = getattr(client, method)

        async def trapped(self, *arguments, **options):
            step = step_of(*arguments, **options)
            spring("before", step)
            answer = await call(self, *arguments, **options)
            spring("after", step)
            return answer

        setattr(client, method, trapped)

    surround(AIOKafkaProducer, "send_and_wait", _kafka_step)
    surround(redis.asyncio.Redis, "execute_command", _redis_step)
    surround(httpx.AsyncClient, "send", _http_step)


def _kafka_step(topic, value=None, **_):
    if topic != EVENTS:
        return None
    return "produce" if value else "mark"


def _http_step(request, **_):
    return "send" if json.loads(request.content)["kind"] == "breach" else None


def _redis_step(command, *arguments, **_):
    if command != "EVAL":
        return None
    source, key_count, *rest = arguments
    if source == script("ingest"):
        return "ingest" if json.loads(rest[key_count])["books"] else None
    return _fenced_step(json.loads(rest[key_count])) if source == script("fenced") else None


def _fenced_step(write):
    for entry in write["entries"]:
        body = json.loads(entry["body"])
        if entry["kind"] == "close":
            return "seal"
        if entry["kind"] == "message" and body["message"]["kind"] == "intraday_breach":
            return "publish"
        if (
            entry["kind"] == "delivery"
            and body["channel"] == "webhook"
            and _IN_A_NOTICE_ID in body["message"]
        ):
            return "note"
    claims = (command[-1] for command in write["commands"] if "sending" in command)
    return "claim" if any(_IN_A_NOTICE_ID in id for id in claims) else None
