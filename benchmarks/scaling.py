"""The service beside the first release, and how its times and memory grow with the book.

Each size, and the release at the largest, has its own Kafka, Redis and worker. They work in turns.
"""

import os
from collections import defaultdict
from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

from benchmarks import processes
from benchmarks.book import BUILD
from benchmarks.measuring import Report, Row, Sample, interleaved
from benchmarks.processes import Cost
from benchmarks.served_book import ServedBook, kept_release, served

_EVENTS = 400
_WHAT_IFS = 100
# Below this size, the fixed costs of a process outweigh the book, in time and in memory.
_TARGET_SIZE = 1_000_000
_ROWS = ("memory", "restart", "seal", "verify", "event", "forecasts", "what-if", "during-close")
_WITH_GROWTH = {"restart", "seal", "verify"}
_WITH_RELEASE = _WITH_GROWTH | {"event"}


@dataclass
class Comparison:
    report: Report
    books: list[ServedBook]
    """Ours, from the smallest to the largest."""
    release: ServedBook | None
    repeats: int

    def __post_init__(self) -> None:
        self.small, self.large = self.books[0], self.books[-1]
        self.sides = [*self.books, self.release] if self.release else self.books
        self._sizes = f"at {self.large.positions:,} positions beside {self.small.positions:,}"

    def whole_book(self, what: str, work: Callable[[ServedBook], Cost], faster: int) -> None:
        costs = defaultdict(list)
        for _ in range(self.repeats):
            for book in self.sides:
                costs[book].append(work(book))
        times = {book: Sample([cost.seconds for cost in each]) for book, each in costs.items()}
        peaks = {book: Sample([cost.peak_bytes / 1e6 for cost in each], "MB") for book, each in costs.items()}
        if self.release:
            ours, released = times[self.large], times[self.release]
            name = f"{what}, {self.large.positions:,} positions, beside the release"
            self.report.add(Row(name, ours, released, released.median / ours.median, self._target(faster)))
            self._ratio("Its peak memory, beside the release's", peaks[self.large], peaks[self.release])
        elif len(self.books) == 1:
            self.report.add(Row(f"{what}, {self.large.positions:,} positions", times[self.large]))
        for small, large in pairwise(self.books):
            sizes = f"{large.positions:,} positions beside {small.positions:,}"
            limit = 1.2 * large.positions / small.positions
            for name, found in (("time", times), ("peak memory", peaks)):
                self._ratio(f"{what}, {name}, {sizes}", found[large], found[small], limit)

    def memory(self, where: str, size: float, target: int) -> None:
        what = f"Memory for each of {self.large.positions:,} positions, {where}"
        self.report.add(Row(what, Sample([size], "B"), figure=size, at_most=self._target(target), unit=" B"))

    def one_event(self) -> None:
        books = [self.large, self.small, *([self.release] if self.release else [])]
        times = interleaved({book: book.one_event for book in books}, _EVENTS)
        what, ours, small = "One event until the status shows it", times[self.large], times[self.small]
        if self.release:
            name = f"{what}, {self.large.positions:,} positions, beside the release"
            self._ratio(name, ours, times[self.release], 1)
        self._ratio(f"{what}, {self._sizes}", ours, small, 2)
        self._ratio(f"The same, p99 of {_EVENTS}", *(Sample([s.percentile(99)]) for s in (ours, small)), 2)

    def forecasts(self) -> None:
        slowest = partial(ServedBook.slowest_beside_forecasts, events=_EVENTS)
        self._large_beside_small(
            f"The slowest status of {_EVENTS}, forecasts running", slowest, self.repeats, 2
        )
        self._large_beside_small("A forecast", ServedBook.forecast, self.repeats)

    def what_if(self) -> None:
        self._large_beside_small("A what-if through the API", ServedBook.what_if, _WHAT_IFS, 2)
        for book in {self.small, self.large}:
            book.make_the_trade()

    def during_a_close(self) -> None:
        for what, times in zip(("A status", "An event's receipt"), self.large.during_a_close(), strict=True):
            name = f"{what} during the close of {self.large.positions:,} positions; the figure is the slowest"
            self.report.add(Row(name, Sample(times), figure=max(times) * 1000, unit=" ms"))

    def _large_beside_small(
        self, what: str, work: Callable[[ServedBook], float], repeats: int, at_most: float | None = None
    ) -> None:
        times = interleaved({book: partial(work, book) for book in (self.large, self.small)}, repeats)
        self._ratio(f"{what}, {self._sizes}", times[self.large], times[self.small], at_most)

    def _ratio(self, what: str, ours: Sample, beside: Sample, at_most: float | None = None) -> None:
        self.report.add(Row(what, ours, beside, ours.median / beside.median, at_most=at_most))

    def _target(self, bound: int) -> int | None:
        return bound if self.large.positions >= _TARGET_SIZE else None


def measure(comparison: Comparison, rows: set[str]) -> None:
    """A step that a later row needs is taken once, untimed, if its own row is not asked for."""
    large = comparison.large

    def worker_memory(when: str) -> None:
        if "memory" in rows:
            comparison.memory(f"in the worker after {when}", large.worker_bytes(), 300)

    worker_memory("the load")
    if "memory" in rows:
        comparison.memory("in Redis", large.redis_bytes(), 600)
    if "restart" in rows:
        comparison.whole_book("Restart to ready", ServedBook.restart, faster=8)
    else:
        for book in comparison.sides:
            book.restart()
    worker_memory("a restart")
    if "seal" in rows:
        comparison.whole_book("Sealing from Redis", ServedBook.seal, faster=10)
    elif "verify" in rows:
        for book in comparison.sides:
            book.seal()
    elif "memory" in rows:
        large.seal()
    worker_memory("a close")
    for row, step in (
        ("verify", partial(comparison.whole_book, "`verify`", ServedBook.verify, faster=5)),
        ("event", comparison.one_event),
        ("forecasts", comparison.forecasts),
        ("what-if", comparison.what_if),
        ("during-close", comparison.during_a_close),
    ):
        if row in rows:
            step()
    for book in comparison.books:
        book.check_status()


def main() -> None:
    parser = processes.options(__doc__)
    parser.add_argument("--rows", nargs="+", choices=_ROWS, default=_ROWS, help="by default, all")
    parser.add_argument(
        "--alone", action="store_true", help="without the release, which takes most of the time"
    )
    parser.add_argument(
        "--prepare", action="store_true", help="only load the release and keep it for later runs"
    )
    arguments = parser.parse_args()
    sizes, rows = sorted(set(arguments.sizes)), set(arguments.rows)
    # An installed program has its bytecode.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    if arguments.prepare:
        kept_release(sizes[-1])
        return
    report, release, books = Report(), None, []
    with ExitStack() as parts:
        if rows & _WITH_RELEASE and not arguments.alone:
            release = parts.enter_context(served(sizes[-1], *kept_release(sizes[-1])))
        for size in sizes if rows & _WITH_GROWTH else sorted({sizes[0], sizes[-1]}):
            books.append(book := parts.enter_context(served(size)))
            report.add(Row(f"Loading {size:,} positions from Kafka", Sample([book.load()], "events/s")))
        measure(Comparison(report, books, release, arguments.repeats), rows)
    report.write_json(BUILD / "scaling.json")


if __name__ == "__main__":
    main()
