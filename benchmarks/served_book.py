"""One book in an installation of its own, and the things that are timed on it."""

import datetime as dt
import json
import time
from collections.abc import Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from decimal import Decimal
from functools import cache
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import Any

from benchmarks import processes
from benchmarks.book import BANK, BUILD, DATE, ENTITY, RARE_INSTRUMENT, book_file, book_lines
from benchmarks.installation import EVENING, OUR_PYTHON, Installation, installation, require
from benchmarks.peers.release import COMMIT, release_command
from benchmarks.processes import Cost
from core.engine.result import Result
from tests.support.service import COMMAND

NEXT_MORNING = EVENING + dt.timedelta(hours=9)
_PATH = f"/v1/entities/{ENTITY}"
# After the cut-off, so that an added event restates no close.
_AT = (NEXT_MORNING - dt.timedelta(hours=1)).isoformat()
_PROBE_PAUSE_SECONDS = 0.1
# A worker begins its forecast a second after a change, and gives memory back after a second of rest.
_SETTLING_SECONDS = 1.5
_TIDYING_SECONDS = 3
_EVENTS_PER_FORECAST = 50
_FIGURES = (
    "date",
    "status",
    "own_funds",
    "requirement",
    "surplus",
    "ratio_pct",
    "components",
    "rows",
    "gaps",
)

Answer = Mapping[str, Any]


def _line(id: str, fields: dict[str, object], entity: str = ENTITY) -> bytes:
    return json.dumps({"event_id": id, "entity": entity, "at": _AT, "id": id} | fields).encode() + b"\n"


def _property(id: str, entity: str = ENTITY) -> bytes:
    return _line(id, {"type": "position", "kind": "property", "amount": "1000"}, entity)


_LATE_TRADE = _line(
    "proposed",
    {
        "type": "trade",
        "product": "security",
        "counterparty": BANK,
        "side": "buy",
        "instrument": RARE_INSTRUMENT,
        "quantity": "1000",
        "price": "80",
        "trade_date": str(DATE - dt.timedelta(days=32)),
        "settlement_date": str(DATE - dt.timedelta(days=30)),
    },
)


@cache
def _assessed(positions: int, date: dt.date, added: bytes) -> Answer:
    with NamedTemporaryFile(suffix=".jsonl") as more:
        Path(more.name).write_bytes(added)
        files = [book_file(positions), *([more.name] if added else [])]
        _, output = processes.run(*COMMAND, "assess", *files, "--date", date, "--json")
    require(output.startswith("{"), "`assess` gives a result")
    return json.loads(output)


class ServedBook:
    """It is loaded on the evening of its day. All else happens the next morning, after a restart."""

    def __init__(self, site: Installation, positions: int) -> None:
        self.positions = positions
        self._site = site
        self._running = ExitStack()
        self._added: list[bytes] = []
        self._created = time.monotonic()
        # The release words its warnings differently.
        self._compared = tuple(Result.model_fields) if site.python == OUR_PYTHON else _FIGURES

    def stop(self) -> None:
        self._running.close()

    def load(self) -> float:
        """Events a second."""
        site, events = self._site, sum(1 for _ in book_lines(self.positions))
        self._service = self._running.enter_context(site.worker())
        self._empty_worker, self._empty_redis = processes.resident(self._service.process), site.redis_bytes()
        started = site.burst({ENTITY: book_lines(self.positions)})
        site.wait_until_stored({ENTITY: events})
        shown = self._status()
        rate = events / (time.perf_counter() - started)
        self._check(shown, DATE, "the status after the load")
        self.settle()
        return rate

    def settle(self) -> None:
        """So that what the worker does by itself falls into nobody's time."""
        processes.wait_until_quiet(self._service.process, _SETTLING_SECONDS)

    def redis_bytes(self) -> float:
        return (self._site.redis_bytes() - self._empty_redis) / self.positions

    def worker_bytes(self) -> float:
        """For each position, over a worker without a book."""
        processes.wait_until_quiet(self._service.process, _TIDYING_SECONDS)
        return (processes.resident(self._service.process) - self._empty_worker) / self.positions

    def restart(self) -> Cost:
        """From the start of the process until it has answered with the status."""
        self.stop()
        now = NEXT_MORNING + dt.timedelta(seconds=time.monotonic() - self._created)
        started = time.perf_counter()
        self._service = self._running.enter_context(self._site.worker(now))
        self._shown = self._status()
        cost = Cost(time.perf_counter() - started, processes.peak(self._service.process))
        self.check_status()
        self.settle()
        return cost

    def seal(self) -> Cost:
        """A day that is sealed already is recomputed all the same, to see whether it needs a revision."""
        processes.forget_peak(self._service.process)
        started = time.perf_counter()
        close = self._service.post(f"{_PATH}/closes/{DATE}")
        cost = Cost(time.perf_counter() - started, processes.peak(self._service.process))
        self._check(close, DATE, "the close")
        alerts = json.dumps(self._service.get(f"{_PATH}/alerts"))
        require("totals_mismatch" not in alerts, "the reloaded book has the totals of the full recompute")
        self.settle()
        return cost

    def verify(self) -> Cost:
        command = self._site.python.with_name("solvwatch")
        cost, output = processes.run(command, "verify", "--data-dir", self._site.data_dir, "--json")
        verdict = json.loads(output)
        closes = sum(each["closes"] for each in verdict["entities"] if each["entity"] == ENTITY)
        require(verdict["sound"] and closes == 1, f"the archive recomputes to the sealed close: {verdict}")
        return cost

    def during_a_close(self) -> tuple[list[float], list[float]]:
        """The seconds of each status, and of each receipt for an event of another entity."""
        statuses: list[float] = []
        receipts: list[float] = []
        with ThreadPoolExecutor(1) as thread:
            sealing = thread.submit(self._service.post, f"{_PATH}/closes/{DATE}")
            while not (statuses and sealing.done()):
                started = time.perf_counter()
                self._status()
                answered = time.perf_counter()
                self._send(_property(f"n{len(receipts)}", "neighbour-eg"))
                statuses.append(answered - started)
                receipts.append(time.perf_counter() - answered)
                time.sleep(_PROBE_PAUSE_SECONDS)
        self._check(sealing.result(), DATE, "the close")
        return statuses, receipts

    def one_event(self) -> float:
        before, started = self._shown, time.perf_counter()
        self._add(_property(f"added{len(self._added)}"))
        seconds = time.perf_counter() - started
        # Property weighs 100 %, and the requirement is 8 % of that.
        rise = Decimal(self._shown["requirement"]) - Decimal(before["requirement"])
        require(rise == 80, "the status shows the event")
        return seconds

    def slowest_beside_forecasts(self, events: int) -> float:
        """The worker's own forecasts are too rare to be sure of meeting one, so more are asked for."""
        times: list[float] = []
        asked: list[Future[float]] = []
        with ThreadPoolExecutor(1) as thread:
            for number in range(events):
                if not number % _EVENTS_PER_FORECAST and all(each.done() for each in asked):
                    asked.append(thread.submit(self.forecast))
                times.append(self.one_event())
        for each in asked:
            each.result()
        self.settle()
        return max(times)

    def forecast(self) -> float:
        started = time.perf_counter()
        self._service.get(f"{_PATH}/forecast")
        return time.perf_counter() - started

    def what_if(self) -> float:
        started = time.perf_counter()
        self._promised = self._service.post(f"{_PATH}/what-if", _LATE_TRADE)["after"]
        return time.perf_counter() - started

    def make_the_trade(self) -> None:
        before = self._shown
        self._add(_LATE_TRADE)
        kept_promise = not self._differences(self._shown, self._promised)
        require(
            kept_promise and before["rows"] != self._shown["rows"], "the trade does what the what-if said"
        )

    def check_status(self) -> None:
        self._check(self._shown, NEXT_MORNING.date(), "the status", b"".join(self._added))

    def _check(self, answer: Answer, date: dt.date, what: str, added: bytes = b"") -> None:
        differences = self._differences(answer, _assessed(self.positions, date, added))
        require(not differences, f"{what} is what `assess` gives from the file: {differences}")

    def _differences(self, one: Answer, other: Answer) -> dict[str, object]:
        return {name: (one[name], other[name]) for name in self._compared if one[name] != other[name]}

    def _send(self, line: bytes) -> None:
        receipt = self._service.post("/v1/events", line)
        require(receipt["accepted"] == 1, f"the event is accepted: {receipt}")

    def _add(self, line: bytes) -> None:
        self._send(line)
        self._added.append(line)
        self._shown = self._status()

    def _status(self) -> Answer:
        return self._service.get(f"{_PATH}/status")


@contextmanager
def served(positions: int, python: Path = OUR_PYTHON, kept: Path | None = None) -> Iterator[ServedBook]:
    with installation(python, kept) as site:
        book = ServedBook(site, positions)
        try:
            yield book
        finally:
            book.stop()


def kept_release(positions: int) -> tuple[Path, Path]:
    """Its Python, and its servers' data with the book loaded. The load is slow, and so is done only once."""
    python = release_command().with_name("python")
    kept = BUILD / f"loaded-{COMMIT}-{book_file(positions).stem}"
    if not kept.exists():
        with installation(python) as site:
            book = ServedBook(site, positions)
            try:
                book.load()
            finally:
                book.stop()
            site.keep_as(kept)
    return python, kept
