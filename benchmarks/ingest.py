"""From Kafka until durable in Redis and visible in the status, beside plainer consumers of the same topic."""

import sys
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass

from benchmarks import processes
from benchmarks.book import BUILD, DATE, ENTITY, book_lines
from benchmarks.installation import Installation, installation, require, result_in
from benchmarks.measuring import Report, Row, Sample
from benchmarks.plain_consumers import PLAIN_JOURNAL
from core.assessment.full import assess
from core.engine.result import Result
from core.events import parse_event
from streams.kafka.topics import EVENTS, PARTITIONS
from streams.store import keys

# Only the comparison with fetch and validation is made at the largest size.
MOST_POSITIONS = 100_000
PLAIN_PREFIX = 3000
_SHARING_SECONDS = 30
_RATE = "events/s"


@dataclass(frozen=True)
class Load:
    lines: list[bytes]
    expected: Result

    @classmethod
    def of(cls, positions: int, entity: str = ENTITY) -> "Load":
        lines = list(book_lines(positions, entity))
        return cls(lines, assess(map(parse_event, lines), entity, DATE))


def _wait_for_group(site: Installation, workers: int) -> None:
    group = f"solvwatch-{(site.redis.hget(keys.META, 'id') or b'').decode()}"
    deadline = time.monotonic() + _SHARING_SECONDS
    while True:
        (answer,) = site.kafka.administer(lambda admin: admin.describe_consumer_groups([group]))
        _, _, state, _, _, members, *_ = answer.groups[0]
        if state == "Stable" and len(members) == workers:
            return
        require(time.monotonic() < deadline, "every worker takes part")
        time.sleep(0.1)


def monitor_rate(site: Installation, loads: list[Load], workers: int) -> float:
    site.empty()
    with ExitStack() as running:
        services = [running.enter_context(site.worker()) for _ in range(workers)]
        _wait_for_group(site, workers)
        counts = {load.expected.entity: len(load.lines) for load in loads}
        started = site.burst({load.expected.entity: load.lines for load in loads})
        site.wait_until_stored(counts)
        site.wait_until_published(load.expected for load in loads)
        seconds = time.perf_counter() - started
        expected = loads[0].expected
        status = services[0].get(f"/v1/entities/{expected.entity}/status")
        require(result_in(status) == expected, "the API shows the full recompute")
    return sum(counts.values()) / seconds


def plain_rate(site: Installation, kind: str, count: int, *more: object) -> float:
    """Of the records that the monitor has just read."""
    module = "benchmarks.plain_consumers"
    return float(processes.run(sys.executable, "-m", module, kind, site.kafka.address, count, *more)[1])


def rates(report: Report, site: Installation, positions: int, repeats: int) -> None:
    book, partitions = Load.of(positions), PARTITIONS[EVENTS]
    books = [Load.of(positions // partitions, f"{ENTITY}-{number}") for number in range(partitions)]
    prefix, found = min(PLAIN_PREFIX, len(book.lines)), defaultdict(list)
    for _ in range(repeats):
        found["monitor"].append(monitor_rate(site, [book], workers=1))
        found["faust"].append(plain_rate(site, "record-by-record", prefix, site.redis_url, site.directory))
        require(site.redis.xlen(PLAIN_JOURNAL) == prefix, "the plain agent has stored its events")
        for workers in (1, 2):
            found[workers].append(monitor_rate(site, books, workers))
    rate = {name: Sample(values, _RATE) for name, values in found.items()}

    def compare(what: str, ours: Sample, beside: Sample, at_least: float | None = None) -> None:
        report.add(Row(what, ours, beside, ours.median / beside.median, at_least=at_least))

    what = f"Ingest of {positions:,} positions"
    compare(f"{what}, beside a Faust agent that writes record by record", rate["monitor"], rate["faust"], 4)
    compare(f"{what} in {partitions} entities, two workers beside one", rate[2], rate[1])


def beside_validation(report: Report, site: Installation, positions: int, repeats: int) -> None:
    book, ours, plain = Load.of(positions), [], []
    for _ in range(repeats):
        ours.append(monitor_rate(site, [book], workers=1))
        plain.append(plain_rate(site, "validate-only", len(book.lines)))
    rate, beside = Sample(ours, _RATE), Sample(plain, _RATE)
    what = f"Ingest of {positions:,} positions, beside fetch and validation alone"
    report.add(Row(what, rate, beside, rate.median / beside.median, at_least=0.8))


def burst_peak(site: Installation, book: Load, copies: int) -> float:
    """The same book again and again under new event ids, so that only the backlog grows."""

    def lines() -> Iterator[bytes]:
        for copy in range(copies):
            renamed = b'"event_id":"%04d-' % copy
            yield from (line.replace(b'"event_id":"', renamed) for line in book.lines)

    site.empty()
    with site.worker() as service:
        site.burst({ENTITY: lines()})
        site.wait_until_stored({ENTITY: copies * len(book.lines)})
        status = service.get(f"/v1/entities/{ENTITY}/status")
        require(result_in(status) == book.expected, "after a burst, the status is the full recompute")
        return processes.peak(service.process) / 1e6


def bursts(report: Report, site: Installation, positions: int) -> None:
    book, few, many = Load.of(max(positions // 10, 1000)), 5, 25
    short, long = (Sample([burst_peak(site, book, copies)], "MB") for copies in (few, many))
    what = f"Peak memory in a burst of {many * len(book.lines):,} events, beside {few * len(book.lines):,}"
    report.add(Row(what, long, short, long.median / short.median))


def main() -> None:
    sizes, repeats = processes.sizes_and_repeats(__doc__)
    report, positions = Report(), min(sizes[-1], MOST_POSITIONS)
    with installation() as site:
        beside_validation(report, site, sizes[-1], repeats)
        rates(report, site, positions, repeats)
        bursts(report, site, positions)
    report.write_json(BUILD / "ingest.json")


if __name__ == "__main__":
    main()
