"""Many entities over many simulated days: memory, Redis and the time per close must stay flat."""

import argparse
import asyncio
import datetime as dt
import json
import logging
import random
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from itertools import count
from pathlib import Path

import structlog

from benchmarks.book import BUILD
from benchmarks.measuring import Report, Row, Sample
from core.assessment.full import assess
from core.basics.dates import BERLIN, ONE_DAY
from core.events import Event, parse_event
from streams.basics.clock import ManualClock
from streams.basics.config import MonitorConfig
from streams.basics.polling import poll
from streams.embedded import embedded_broker, embedded_redis
from streams.store import keys
from streams.worker.monitor import Monitor

FIRST_DAY = dt.date(2026, 1, 5)
POSITIONS = 40
FLAT = 1.25
"""The most that the last quarter of the run may be of the second; the first fills the window of history."""


class Cooperative:
    """Each day: four balances, a rate and a price. Each week: a new trade that settles."""

    def __init__(self, entity: str) -> None:
        self.entity = entity
        self._random = random.Random(entity)
        self._numbers = count()

    def lines(self, day: dt.date) -> Iterator[bytes]:
        for minute, (type, fields) in enumerate(self._events(day)):
            at = dt.datetime.combine(day, dt.time(8), BERLIN) + dt.timedelta(minutes=minute)
            envelope = {"event_id": f"e{next(self._numbers)}", "entity": self.entity, "at": at, "type": type}
            yield json.dumps(envelope | fields, default=str).encode()

    def _loan(self, number: int) -> tuple[str, dict[str, object]]:
        terms = {"counterparty": f"c{number % 5}", "currency": "EUR" if number % 10 else "USD"}
        return "position", {
            "id": f"p{number}",
            "kind": "loan",
            "amount": self._random.randrange(10**5),
            **terms,
        }

    def _events(self, day: dt.date) -> Iterator[tuple[str, dict[str, object]]]:
        if day == FIRST_DAY:
            yield "entity", {"name": self.entity}
            yield "own_funds", {"member_capital": 10**6, "reserves": 0}
            savings = {"savings_deposits": [10**6] * 4, "savings_interest": 10**4}
            yield (
                "operating_year",
                {"year": 2025, **savings, "bank_liabilities": [100] * 4, "bank_interest": 3},
            )
            yield from (("counterparty", {"id": f"c{n}", "sector": "sme", "country": "DE"}) for n in range(5))
            yield from map(self._loan, range(POSITIONS))
        yield "fx_rates", {"date": day, "rates": {"USD": f"1.{self._random.randrange(2000):04}"}}
        yield "price", {"id": "share", "date": day, "price": self._random.randrange(90, 110)}
        yield from map(self._loan, self._random.sample(range(POSITIONS), 4))
        if day.weekday() == 0:
            terms = {"product": "security", "side": "buy", "counterparty": "c0", "instrument": "share"}
            dates = {"trade_date": day, "settlement_date": day, "position": "depot", "account": "giro"}
            yield "trade", {"id": f"t{day}", "quantity": 10, "price": 100, **terms, **dates}
            yield "settlement", {"id": f"s{day}", "trade": f"t{day}", "leg": "both"}
            yield "position", {"id": "depot", "kind": "equity", "amount": 50_000}
            yield "position", {"id": "giro", "kind": "cash", "amount": 50_000}


def _resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * 4096 / 1e6


def _yardstick(events: list[Event]) -> float:
    """The machine's speed drifts over so long a run; work that never changes shows by how much."""
    started = time.thread_time()
    for _ in range(10):
        assess(events, "fixed", FIRST_DAY)
    return (time.thread_time() - started) / 10


async def _sealed(monitor: Monitor, entities: list[str], day: dt.date) -> None:
    for entity in entities:
        await poll(partial(monitor.store.redis.hget, keys.EntityKeys(entity).revisions, str(day)))


async def _check(monitor: Monitor, entity: str, days: list[dt.date]) -> None:
    """Old closes come from the archive and new ones from checkpoints; both must equal the full recompute."""
    again = Cooperative(entity)
    events = [parse_event(line) for day in days for line in again.lines(day)]
    for day in (days[0], days[len(days) // 2], days[-1]):
        sealed, expected = await monitor.close(entity, day), assess(events, entity, day)
        assert (sealed.rows, sealed.gaps, sealed.revision) == (expected.rows, [], 1), (entity, day)
    assert not [alert for alert, _ in await monitor.alerts(entity) if alert.kind == "totals_mismatch"]


async def soak(
    monitor: Monitor, clock: ManualClock, entities: int, days: int
) -> dict[tuple[str, str], list[float]]:
    books = [Cooperative(f"eg-{number}") for number in range(entities)]
    dates = [FIRST_DAY + ONE_DAY * number for number in range(days)]
    measured: dict[tuple[str, str], list[float]] = {}
    fixed_book = [parse_event(line) for line in Cooperative("fixed").lines(FIRST_DAY)]
    for day in dates:
        started = time.process_time()
        receipt = await monitor.submit(b"\n".join(line for book in books for line in book.lines(day)))
        assert not receipt.rejected, receipt.rejected[0]
        clock.set(dt.datetime.combine(day + ONE_DAY, dt.time(0, 2), BERLIN))
        await _sealed(monitor, [book.entity for book in books], day)
        per_entity = (time.process_time() - started) / entities
        figures = {
            ("Processor time for one entity's day and close", "s"): per_entity,
            ("The same, over a fixed assessment timed that day", "×"): per_entity / _yardstick(fixed_book),
            ("Resident memory of the worker", "MB"): _resident_megabytes(),
            ("Data in Redis", "MB"): (await monitor.store.redis.info("memory"))["used_memory_dataset"] / 1e6,
        }
        for name, value in figures.items():
            measured.setdefault(name, []).append(value)
        if (day - FIRST_DAY).days % 25 == 0:
            print(day, *(f"{value:.4g} {unit}" for (_, unit), value in figures.items()), sep="  ", flush=True)
    for book in books[:5]:
        await _check(monitor, book.entity, dates)
    return measured


async def run(folder: Path, kafka: str, redis: str, entities: int, days: int) -> Report:
    clock = ManualClock(dt.datetime.combine(FIRST_DAY, dt.time(0, 2), BERLIN))
    async with Monitor(MonitorConfig(kafka, redis, folder / "archive"), clock) as monitor:
        measured = await soak(monitor, clock, entities, days)
    report, quarter = Report(), days // 4
    for (name, unit), values in measured.items():
        late, early = Sample(values[-quarter:], unit), Sample(values[quarter : 2 * quarter], unit)
        report.add(
            Row(
                f"{name}, last quarter beside the second",
                late,
                early,
                late.median / early.median,
                at_most=None if unit == "s" else FLAT,
            )
        )
    return report


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--entities", type=int, default=50)
    parser.add_argument("--days", type=int, default=400)
    arguments = parser.parse_args()
    structlog.configure(wrapper_class=structlog.make_filtering_bound_logger(logging.WARNING))
    with (
        tempfile.TemporaryDirectory() as scratch,
        embedded_broker(Path(scratch)) as broker,
        embedded_redis(Path(scratch)) as redis,
    ):
        report = asyncio.run(run(Path(scratch), broker.address, redis, arguments.entities, arguments.days))
    report.write_json(BUILD / "soak.json")
    raise SystemExit(bool(report.missed))


if __name__ == "__main__":
    main()
