"""Kafka and Redis: the user's own where named, embedded otherwise."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, InvalidStateError
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from streams.embedded import embedded_broker, embedded_redis


@dataclass(frozen=True)
class Servers:
    kafka: str
    redis: str = field(repr=False)
    archive: Path
    death: Future[str]  # resolved with the cause if an embedded server ends early
    stop_broker: Callable[[], None] | None = None  # of the embedded one


@contextmanager
def start_servers(kafka: str | None, redis: str | None, data_dir: Path) -> Iterator[Servers]:
    death: Future[str] = Future()

    def report(cause: str) -> None:
        with suppress(InvalidStateError):  # only the first death matters
            death.set_result(cause)

    stop_broker = None
    with ExitStack() as stack:
        if redis is None:
            redis = stack.enter_context(embedded_redis(data_dir / "redis", report))
        if kafka is None:
            broker = stack.enter_context(embedded_broker(data_dir / "broker", report))
            kafka, stop_broker = broker.address, broker.stop
        yield Servers(kafka, redis, data_dir / "archive", death, stop_broker)
