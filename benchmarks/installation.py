"""Apache Kafka, a Redis that syncs every write, and workers in processes of their own, all on loopback."""

import datetime as dt
import json
import shutil
import subprocess
import sys
import tempfile
import time
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

import httpx
import redis
from confluent_kafka import Producer

from benchmarks.book import DATE
from benchmarks.processes import PATIENCE_SECONDS, wait_for
from core.basics.dates import BERLIN
from core.engine.result import Result
from streams.kafka.topics import EVENTS, PARTITIONS
from streams.store import keys
from tests.support.servers import ApacheKafka, RedisServer
from tests.support.service import Service, environment

# After the book's last event and before its cut-off.
EVENING = dt.datetime.combine(DATE, dt.time(23), BERLIN)
OUR_PYTHON = Path(sys.executable)
_LAUNCHER = Path(__file__).with_name("launcher.py")


def result_in(answer: Mapping[str, object]) -> Result:
    """The part of a status or a close that a full recompute also gives."""
    return Result.model_validate(answer)


def require(holds: bool, claim: str) -> None:
    if not holds:
        raise SystemExit(f"the check failed: {claim}")


class Installation:
    def __init__(self, directory: Path, kafka: ApacheKafka, store: RedisServer, python: Path) -> None:
        self.python = python
        """Of the environment whose solvwatch runs here."""
        self._store = store
        self.directory = directory
        self.kafka = kafka
        self.redis_url = store.url
        self.redis = redis.Redis.from_url(store.url, socket_timeout=60)
        self.data_dir = directory / "data"

    def empty(self) -> None:
        """While no worker runs."""
        self.kafka.reset_topics()
        self.redis.flushall()
        self.data_dir = Path(tempfile.mkdtemp(dir=self.directory))

    def keep_as(self, place: Path) -> None:
        """While no worker runs. It ends the servers."""
        self.kafka.stop()
        self._store.stop()
        draft = place.with_name(f"{place.name}.draft")
        shutil.rmtree(draft, ignore_errors=True)
        shutil.copytree(self.directory, draft)
        draft.rename(place)

    @contextmanager
    def worker(self, now: dt.datetime = EVENING) -> Iterator[Service]:
        """One that is ready. The long grace leaves it to the benchmark when a day is sealed."""
        serve = ["serve", "--data-dir", str(self.data_dir), "--port", "0"]
        with (
            tempfile.NamedTemporaryFile(dir=self.directory, suffix=".log") as log,
            httpx.Client(timeout=PATIENCE_SECONDS, trust_env=False) as http,
        ):
            process = subprocess.Popen(
                # Isolated, so that the release imports nothing from this tree.
                [self.python, "-I", _LAUNCHER, now.isoformat(), *serve],
                env=environment(kafka=self.kafka.address, redis=self.redis_url, close_grace=86_400),
                stdout=log,
                stderr=log,
            )
            service = Service(process, self.data_dir, Path(log.name), http)
            told: list[dict[str, object]] = []

            def tell_failures() -> None:
                for entry in service.log():
                    if entry["event"] == "part_failed" and entry not in told:
                        told.append(entry)
                        print("the worker logged:", json.dumps(entry), file=sys.stderr)

            def is_ready() -> bool:
                tell_failures()
                return http.get("/readyz").is_success

            try:
                service.wait_until_ready()
                wait_for(is_ready, "/readyz", pause=0.05)
                yield service
            finally:
                service.stop()
                tell_failures()

    def burst(self, books: Mapping[str, Iterable[bytes]]) -> float:
        """One record for each event, and one partition for each book. Returns when they became readable.

        They are one transaction, so that producing is over before the worker sees the first of them.
        """
        producer = Producer(
            {
                "bootstrap.servers": self.kafka.address,
                "transactional.id": "benchmark",
                "transaction.timeout.ms": 600_000,
                "linger.ms": 50,
                "log_level": 3,
            }
        )
        producer.init_transactions(60)
        producer.begin_transaction()
        for number, (entity, lines) in enumerate(books.items()):
            partition = (zlib.crc32(entity.encode()) if len(books) == 1 else number) % PARTITIONS[EVENTS]
            for count, line in enumerate(lines, 1):
                producer.produce(EVENTS, line, entity, partition)
                if not count % 50_000:
                    producer.flush()
            producer.flush()
        started = time.perf_counter()
        producer.commit_transaction(60)
        return started

    def wait_until_stored(self, events: Mapping[str, int]) -> None:
        for entity, count in events.items():
            seen = keys.EntityKeys(entity).seen
            wait_for(lambda: self.redis.hlen(seen) == count, f"the events of {entity}")  # noqa: B023

    def wait_until_published(self, expected: Iterable[Result]) -> None:
        """Asking a worker that is not the entity's assessor would make it load the book."""

        def is_published(result: Result) -> bool:
            status = self.redis.get(keys.EntityKeys(result.entity).status)
            return bool(status) and Result.model_validate_json(status) == result

        pending = list(expected)
        wait_for(lambda: all(map(is_published, pending)), "a status that equals the full recompute")

    def redis_bytes(self) -> int:
        return int(self.redis.info("memory")["used_memory"])


@contextmanager
def installation(python: Path = OUR_PYTHON, kept: Path | None = None) -> Iterator[Installation]:
    """An empty one, or a copy of one that was kept."""
    with ExitStack() as parts:
        directory = Path(parts.enter_context(tempfile.TemporaryDirectory(prefix="solvwatch-benchmark-")))
        if kept:
            shutil.copytree(kept, directory, dirs_exist_ok=True)
        kafka = parts.enter_context(ApacheKafka(directory / "kafka"))
        yield Installation(directory, kafka, parts.enter_context(RedisServer(directory / "redis")), python)
