"""One book in an installation of its own, and the things that are timed on it."""

import datetime as dt
import json
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from decimal import Decimal
from typing import Any

from benchmarks import processes
from benchmarks.book import BANK, DATE, ENTITY, RARE_INSTRUMENT, book_file, book_lines
from benchmarks.installation import EVENING, Installation, require, result_in
from benchmarks.processes import Cost
from core.engine.result import Result
from tests.support.service import COMMAND

NEXT_MORNING = EVENING + dt.timedelta(hours=9)
_PATH = f"/v1/entities/{ENTITY}"
_AT = (EVENING - dt.timedelta(hours=1)).isoformat()
_PROBE_PAUSE_SECONDS = 0.1
_SETTLING_SECONDS = 4


def _line(id: str, fields: dict[str, object], entity: str = ENTITY, at: str = _AT) -> bytes:
    return json.dumps({"event_id": id, "entity": entity, "at": at, "id": id} | fields).encode() + b"\n"


def _property(id: str, **envelope: str) -> bytes:
    return _line(id, {"type": "position", "kind": "property", "amount": "1000"}, **envelope)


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


class ServedBook:
    def __init__(self, site: Installation, positions: int) -> None:
        self.positions = positions
        self.answer_seconds: list[float] = []
        self.ingest_seconds: list[float] = []
        """Both are taken while a close runs."""
        self._site = site
        self._running = ExitStack()
        self._added: list[bytes] = []

    def stop(self) -> None:
        self._running.close()

    def load(self) -> None:
        site, events = self._site, sum(1 for _ in book_lines(self.positions))
        self._service = self._running.enter_context(site.worker())
        self._empty_worker, empty_redis = processes.resident(self._service.process), site.redis_bytes()
        started = site.burst({ENTITY: book_lines(self.positions)})
        site.wait_until_stored({ENTITY: events})
        self._shown = self._status()
        self.load_rate = events / (time.perf_counter() - started)
        self.redis_bytes = (site.redis_bytes() - empty_redis) / self.positions

    def worker_bytes(self) -> float:
        """For each position, over a worker without a book."""
        processes.wait_until_quiet(self._service.process, _SETTLING_SECONDS)
        return (processes.resident(self._service.process) - self._empty_worker) / self.positions

    def one_event(self) -> float:
        before, started = self._shown, time.perf_counter()
        self._add(_property(f"added{len(self._added)}"))
        seconds = time.perf_counter() - started
        # Property weighs 100 %, and the requirement is 8 % of that.
        require(self._shown.requirement - before.requirement == Decimal(80), "the status shows the event")
        return seconds

    def what_if(self) -> float:
        started = time.perf_counter()
        self._promised = self._service.post(f"{_PATH}/what-if", _LATE_TRADE)["after"]
        return time.perf_counter() - started

    def forecast(self) -> float:
        started = time.perf_counter()
        self._service.get(f"{_PATH}/forecast")
        return time.perf_counter() - started

    def make_the_trade(self) -> None:
        before = self._shown
        self._add(_LATE_TRADE)
        require(before != self._shown == result_in(self._promised), "the trade does what the what-if said")

    def assess(self) -> Cost:
        added = self._site.directory / "added.jsonl"
        added.write_bytes(b"".join(self._added))
        files = [book_file(self.positions), *([added] if self._added else [])]
        cost, output = processes.run(*COMMAND, "assess", *files, "--date", DATE, "--json")
        require(Result.model_validate_json(output) == self._shown, "the status is the full recompute")
        return cost

    def restart(self) -> Cost:
        self.stop()
        started = time.perf_counter()
        self._service = self._running.enter_context(self._site.worker(NEXT_MORNING))
        self._status()
        return Cost(time.perf_counter() - started, processes.peak(self._service.process))

    def seal(self) -> Cost:
        """Meanwhile the status is read, and another entity's events go in."""

        def sealed() -> tuple[Any, float]:
            return self._service.post(f"{_PATH}/closes/{DATE}"), time.perf_counter() - started

        processes.forget_peak(self._service.process)
        started = time.perf_counter()
        with ThreadPoolExecutor(1) as thread:
            sealing = thread.submit(sealed)
            while not sealing.done():
                self._probe()
                time.sleep(_PROBE_PAUSE_SECONDS)
        close, seconds = sealing.result()
        require(result_in(close) == self._shown, "the close is the full recompute")
        alerts = json.dumps(self._service.get(f"{_PATH}/alerts"))
        require("totals_mismatch" not in alerts, "the reloaded book has the totals of the full recompute")
        return Cost(seconds, processes.peak(self._service.process))

    def verify(self) -> Cost:
        self.stop()
        cost, output = processes.run(*COMMAND, "verify", "--data-dir", self._site.data_dir, "--json")
        verdict = json.loads(output)
        closes = sum(each["closes"] for each in verdict["entities"] if each["entity"] == ENTITY)
        require(verdict["sound"] and closes == 1, "the archive recomputes to the sealed close")
        return cost

    def _probe(self) -> None:
        started = time.perf_counter()
        self._service.get(f"{_PATH}/status")
        answered = time.perf_counter()
        self._send(_property(f"n{len(self.ingest_seconds)}", entity="neighbour-eg"))
        self.answer_seconds.append(answered - started)
        self.ingest_seconds.append(time.perf_counter() - answered)

    def _send(self, line: bytes) -> None:
        receipt = self._service.post("/v1/events", line)
        require(receipt["accepted"] == 1, f"the event is accepted: {receipt}")

    def _add(self, line: bytes) -> None:
        self._send(line)
        self._added.append(line)
        self._shown = self._status()

    def _status(self) -> Result:
        return result_in(self._service.get(f"{_PATH}/status"))
