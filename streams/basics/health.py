"""What is wrong with this worker right now, and what has ended it for good."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager

import structlog
from aiokafka.errors import KafkaError
from redis.exceptions import OutOfMemoryError, ReadOnlyError, RedisError

from core.basics.language import Phrase
from streams.basics.disk_faults import lacks_room
from streams.basics.errors import DiskFull, MonitorError, NotPrimary, Unavailable

log = structlog.get_logger()

RETRY_SECONDS = 0.5


class Fatal(MonitorError):
    """Carrying on could lose an event or repeat a notice."""


def known_cause(error: BaseException) -> Phrase | None:
    """Where the words of a library would mislead."""
    if isinstance(error, DiskFull):
        return Phrase(
            "the disk of {folder} is full, and Redis has ended; make room and start again", folder=str(error)
        )
    if lacks_room(error):
        if isinstance(error, RedisError):
            return Phrase("the disk of the Redis server is full; make room on it")
        return Phrase("the disk of the data directory is full; make room on it")
    if isinstance(error, OutOfMemoryError):
        return Phrase("the memory of Redis is full; raise its maxmemory")
    if isinstance(error, NotPrimary | ReadOnlyError):
        return Phrase(
            "this Redis is a replica; unless a failover is under way, give the primary's address or those of "
            "the Sentinels"
        )
    return None


def describe(error: BaseException) -> str:
    while isinstance(error, BaseExceptionGroup):
        error = error.exceptions[0]
    if isinstance(error, MonitorError):
        return str(error)
    return known_cause(error) or f"{type(error).__name__}: {error}".rstrip(": ")


class Health:
    def __init__(self) -> None:
        self.problems: dict[str, str] = {}
        self.failure: asyncio.Future[str] = asyncio.get_running_loop().create_future()

    def report(self, part: str, error: BaseException) -> None:
        cause = describe(error)
        if self.problems.get(part) != cause:
            log.error("part_failed", part=part, cause=cause)
        self.problems[part] = cause
        if isinstance(error, Fatal) and not self.failure.done():
            self.failure.set_result(cause)

    def recover(self, part: str) -> None:
        if self.problems.pop(part, None):
            log.info("part_recovered", part=part)

    async def insist(self, part: str, step: Callable[[], Awaitable[None]]) -> None:
        """Try until the step succeeds. Faust would acknowledge and skip what an agent fails on."""
        while True:
            try:
                await step()
            except Exception as error:
                self.report(part, error)
                await asyncio.sleep(RETRY_SECONDS)
            else:
                self.recover(part)
                return

    async def repeat(self, part: str, step: Callable[[], Awaitable[None]], pause: float = 0) -> None:
        while True:
            await self.insist(part, step)
            await asyncio.sleep(pause)


@asynccontextmanager
async def reaching_servers() -> AsyncIterator[None]:
    try:
        yield
    except TimeoutError:
        raise Unavailable(
            Phrase("the monitor is not keeping up, or a server does not answer; try again")
        ) from None
    except (RedisError, KafkaError, OSError) as error:
        if cause := known_cause(error):
            raise Unavailable(cause) from None
        if isinstance(error, OSError) and error.filename:
            raise Unavailable(Phrase("a file cannot be used: {error}", error=error)) from None
        server = "Kafka" if isinstance(error, KafkaError) else "Redis"
        raise Unavailable(
            Phrase("{server} does not answer: {error}", server=server, error=describe(error))
        ) from None
