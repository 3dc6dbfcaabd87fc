"""A bank's close, `assess` and one event, each beside a tenth of the size: `python -m benchmarks.bank`."""

import argparse
import datetime as dt
import json
import sys
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import count
from pathlib import Path

from benchmarks import processes
from benchmarks.bank_book import BONDS, DATE, ENTITY, SHARES, traded_position, write_book
from benchmarks.book import BUILD, Fields
from benchmarks.installation import require
from benchmarks.measuring import Report, Row, interleaved, seconds
from core.assessment.full import full_result
from core.assessment.live import LiveAssessment
from core.basics.dates import BERLIN
from core.engine.result import Result
from core.events import parse_event
from core.events.columns.stored_lines import read_lines
from core.law.regimes import ruled_day
from core.law.solvv.form import Row as FormRow

_NOW = dt.datetime.combine(DATE, dt.time(12), BERLIN)
_PROGRAM = Path(sys.executable).with_name("solvwatch")
_SMALLEST = 20 * (BONDS + SHARES)
_EVENTS = 30
_FILLED = (
    FormRow.INTEREST_GENERAL,
    FormRow.INTEREST_SPECIFIC,
    FormRow.EQUITY_GENERAL,
    FormRow.EQUITY_SPECIFIC,
    FormRow.OPTIONS,
)
# Each gives the fields of its n-th event.
_CHANGES: dict[str, Callable[[int], Fields]] = {
    "One loan under internal ratings": lambda n: {
        "type": "position",
        "id": f"new{n}",
        "kind": "loan",
        "amount": 50_000 + n,
        "counterparty": f"c{n}",
        "irb": {"class": "corporate", "pd": "0.01"},
    },
    "One pledge of cash": lambda n: {
        "type": "protection",
        "id": f"pledge{n}",
        "position": f"new{n}",
        "kind": "financial",
        "amount": 20_000,
        "asset": {"kind": "cash"},
        "revaluation_days": 1,
    },
    "One traded bond": lambda n: traded_position(SHARES + n, 70_000 + n),
}
_numbers = count()


class Bank:
    """Each method measures once, and checks its result against the running totals."""

    def __init__(self, positions: int) -> None:
        self._file = write_book(positions)
        self._live = LiveAssessment(ENTITY, _NOW)
        self._live.add(read_lines(self._file.read_bytes().splitlines()))
        self._opening = self._live.result()
        require(not self._opening.gaps, f"the book has no gap, unlike {self._opening.gaps[:1]}")
        require(all(self._opening.rows[row] for row in _FILLED), "the trading book needs capital")

    def close(self) -> float:
        results: list[Result] = []
        book = self._live.book
        book.net_movements.clear()
        elapsed = seconds(lambda: results.append(full_result(ruled_day(ENTITY, book, DATE))))
        require(results == [self._live.result()], "the running totals equal the full recompute")
        return elapsed

    def assess(self) -> float:
        cost, output = processes.run(_PROGRAM, "assess", self._file, "--date", DATE, "--json")
        require(output.startswith("{"), "assess gives a result")
        expected = self._opening.model_dump(mode="json")["rows"]
        require(json.loads(output)["rows"] == expected, "assess gives the rows of the book in memory")
        return cost.seconds

    def one_event(self, changes: Iterator[Fields]) -> float:
        at = _NOW - dt.timedelta(hours=1)
        envelope = {"event_id": f"n{next(_numbers):08}", "entity": ENTITY, "at": at.isoformat()}
        event, before = parse_event(json.dumps(envelope | next(changes))), self._live.result()
        results: list[Result] = []
        elapsed = seconds(lambda: self._live.add([event])) + seconds(
            lambda: results.append(self._live.result())
        )
        require(results[0].rows != before.rows and not results[0].gaps, "the event counts, without a gap")
        return elapsed


def _growth(
    what: str, runs: Mapping[int, Callable[[], float]], repeats: int, at_most: float | None = None
) -> Row:
    samples, small, large = interleaved(runs, repeats), min(runs), max(runs)
    ratio = samples[large].median / samples[small].median
    return Row(
        f"{what}, at {large:,} beside {small:,}", samples[large], samples[small], ratio, at_most=at_most
    )


def measure(positions: int, repeats: int, report: Report) -> None:
    banks = {size: Bank(size) for size in (positions // 10, positions)}
    report.add(_growth("A bank's close", {size: bank.close for size, bank in banks.items()}, repeats))
    report.add(
        _growth("`assess` from JSON Lines", {size: bank.assess for size, bank in banks.items()}, repeats)
    )
    for what, fields in _CHANGES.items():
        runs = {size: partial(bank.one_event, map(fields, count())) for size, bank in banks.items()}
        report.add(_growth(what, runs, _EVENTS, at_most=2))
    for bank in banks.values():
        bank.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=50_000, help="the positions of the larger book")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--json", type=Path, default=BUILD / "bank.json", help="where the measurements go")
    arguments = parser.parse_args()
    if arguments.size < _SMALLEST:
        parser.error(f"--size: at least {_SMALLEST}, so that a tenth holds every security and some loans")
    report = Report()
    measure(arguments.size, arguments.repeats, report)
    report.write_json(arguments.json)


if __name__ == "__main__":
    main()
