"""The calculation alone, without broker or store: `python -m benchmarks.core`."""

import argparse
import datetime as dt
import gc
import json
import resource
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import count
from multiprocessing import get_context
from pathlib import Path

from benchmarks.book import (
    ACCOUNT,
    BANK,
    BUILD,
    CUSTODY,
    DATE,
    ENTITY,
    RARE_CURRENCY,
    RARE_INSTRUMENT,
    RARE_ROWS,
    Fields,
    book_file,
    book_lines,
)
from benchmarks.measuring import Report, Row, Sample, interleaved, seconds
from benchmarks.peers.environments import CREDIT_RISK_ENGINE, RWA_CALC, Unavailable, running
from core.answers.outlook.what_if import Standpoint
from core.assessment.full import full_result
from core.assessment.live import LiveAssessment
from core.basics.dates import BERLIN
from core.engine.result import Result
from core.events import Event, parse_event
from core.events.columns.stored_lines import read_lines
from core.law.liqv.measure import LIQUIDITY
from core.law.regimes import ruled_day

NOW = dt.datetime.combine(DATE, dt.time(12), BERLIN)
_REPEATS = 100
_SMALLEST_IN_COLUMNS = 5000
_TARGET_SIZE = 1_000_000
_TRADE: Fields = {
    "type": "trade",
    "product": "security",
    "counterparty": BANK,
    "side": "buy",
    "instrument": "bond1",
    "quantity": "1000",
    "price": "90",
    "trade_date": str(DATE - dt.timedelta(days=32)),
    "settlement_date": str(DATE - dt.timedelta(days=30)),
    "account": ACCOUNT,
    "position": CUSTODY,
}
# Each gives the fields of its n-th event.
_CHANGES: dict[str, Callable[[int], Fields]] = {
    "One position": lambda n: {
        "type": "position",
        "id": f"new{n}",
        "kind": "loan",
        "amount": 5000 + n,
        "counterparty": f"c{n}",
    },
    "One trade": lambda n: _TRADE | {"id": f"new{n}"},
    "One settlement on the busy account": lambda n: {
        "type": "settlement",
        "id": f"new{n}",
        "trade": f"new{n}",
        "leg": "cash",
    },
    f"A price that touches {RARE_ROWS} trades": lambda n: {
        "type": "price",
        "id": RARE_INSTRUMENT,
        "date": str(DATE),
        "price": 50 + n,
    },
    f"A rate that touches {RARE_ROWS} positions": lambda n: _rate(RARE_CURRENCY, n),
}
_INSTALMENTS: Fields = {
    "maturity_date": str(DATE + dt.timedelta(days=3000)),
    "instalment": {"amount": "50", "every_months": 1, "next_date": str(DATE + dt.timedelta(days=5))},
}
_numbers = count()


def _rate(currency: str, n: int) -> Fields:
    return {"type": "fx_rates", "date": str(DATE), "rates": {currency: f"1.{n + 1:04}"}}


def _event(fields: Fields) -> Event:
    at = NOW - dt.timedelta(hours=1)
    return parse_event(
        json.dumps({"event_id": f"n{next(_numbers):08}", "entity": ENTITY, "at": at.isoformat()} | fields)
    )


def _loaded(size: int) -> LiveAssessment:
    live = LiveAssessment(ENTITY, NOW)
    live.add(read_lines(map(bytes.rstrip, book_lines(size))))
    if gaps := live.result().gaps:
        sys.exit(f"the book has a gap: {gaps[0].message}")
    return live


def _recomputed(live: LiveAssessment) -> Result:
    live.book.net_movements.clear()
    return full_result(ruled_day(ENTITY, live.book, DATE))


def _check(result: Result, expected: Result, what: str) -> None:
    if result != expected:
        sys.exit(f"{what}: the result differs from the full recompute")


def _until_result(live: LiveAssessment, changes: Iterator[Fields]) -> float:
    event = _event(next(changes))
    return seconds(lambda: live.add([event])) + seconds(live.result)


def _growth(what: str, samples: dict[int, Sample], at_most: float | None = 2) -> Row:
    small, large = min(samples), max(samples)
    ratio = samples[large].median / samples[small].median
    return Row(
        f"{what}, at {large:,} beside {small:,}", samples[large], samples[small], ratio, at_most=at_most
    )


def _changes(books: dict[int, LiveAssessment]) -> Iterator[Row]:
    # The dollar touches a fixed share of the book, so its time may grow as the book does.
    wide = ("A rate that touches 3 % of the book", partial(_rate, "USD"), 5, max(books) / min(books))
    cases: list[tuple[str, Callable[[int], Fields], int, float]]
    cases = [*((what, fields, _REPEATS, 2) for what, fields in _CHANGES.items()), wide]
    for what, fields, repeats, bound in cases:
        runs = {size: partial(_until_result, live, map(fields, count())) for size, live in books.items()}
        samples = interleaved(runs, repeats)
        for live in books.values():
            _check(live.result(), _recomputed(live), what)
        yield _growth(what, samples, bound)


def _loan_with_instalments(n: int) -> Fields:
    return _CHANGES["One position"](n) | _INSTALMENTS


def _terms_for_liquidity(size: int) -> Iterator[Fields]:
    """Restates the positions that would be gaps, also those that `_changes` has added."""
    yield from map(_loan_with_instalments, range(2 * _REPEATS))
    for line in book_lines(size):
        if b'"kind":"liability"' in line or f'"id":"{CUSTODY}"'.encode() in line:
            fields = {
                name: value for name, value in json.loads(line).items() if name not in ("event_id", "at")
            }
            yield fields | ({"listed": True} if fields["id"] == CUSTODY else {"owed_as": "savings_deposit"})


def _with_liquidity(books: dict[int, LiveAssessment]) -> Row:
    """It leaves the measure switched on."""

    def until_both(live: LiveAssessment, loans: Iterator[Fields]) -> float:
        return _until_result(live, loans) + seconds(partial(live.measured, LIQUIDITY))

    for size, live in books.items():
        live.add(map(_event, _terms_for_liquidity(size)))
        live.add([_event({"type": "entity", "name": "Benchmark eG", "liquidity": True})])
        live.result()
        if gaps := live.measured(LIQUIDITY).gaps:
            sys.exit(f"the book has a gap in liquidity: {gaps[0].message}")
    samples = interleaved(
        {
            size: partial(until_both, live, map(_loan_with_instalments, count(2 * _REPEATS)))
            for size, live in books.items()
        },
        _REPEATS,
    )
    for live in books.values():
        if live.measured(LIQUIDITY) != LIQUIDITY.of(live.day):
            sys.exit("liquidity: the result differs from the full recompute")
    return _growth("One loan with instalments, capital and liquidity", samples)


def _what_if(books: dict[int, LiveAssessment]) -> Row:
    trade = [_event(_TRADE | {"id": "planned"})]
    asks = {size: partial(Standpoint.of_live(live).what_if, trade) for size, live in books.items()}
    samples = interleaved({size: partial(seconds, ask) for size, ask in asks.items()}, _REPEATS)
    for size, live in books.items():
        answer = asks[size]()
        _check(answer.before, _recomputed(live), "what-if")
        live.add(trade)
        _check(answer.after, _recomputed(live), "what-if")
    return _growth("What-if of one trade", samples)


def _beside_peers(size: int, live: LiveAssessment) -> Iterator[Row]:
    def close() -> float:
        results: list[Result] = []
        elapsed = seconds(lambda: results.append(_recomputed(live)))
        _check(results[0], live.result(), "close")
        return elapsed

    for peer, repeats, target in ((CREDIT_RISK_ENGINE, 7, 3), (RWA_CALC, 3, 30)):
        what = f"Close of {size:,} beside {peer.name} {peer.version}"
        try:
            with running(peer, book_file(size)) as run:
                samples = interleaved({"ours": close, "peer": run}, repeats)
        except Unavailable as cause:
            yield Row(f"{what}: NOT COMPARED, {cause}", Sample([close()]))
            continue
        ours = Sample([*samples["ours"].values, *(close() for _ in range(7 - repeats))])
        ratio = samples["peer"].median / ours.median
        yield Row(what, ours, samples["peer"], ratio, at_least=target if size >= _TARGET_SIZE else None)


def _resident_bytes() -> int:
    gc.collect()
    if (pages := Path("/proc/self/statm")).exists():
        return int(pages.read_text().split()[1]) * resource.getpagesize()
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss  # macOS: the peak, in bytes


def _bytes_per_position(size: int) -> float:
    """In a fresh process, after a close and after events that build the indexes."""
    _loaded(_SMALLEST_IN_COLUMNS)
    before, live = _resident_bytes(), _loaded(size)
    for fields in _CHANGES.values():
        _until_result(live, map(fields, count()))
    return (_resident_bytes() - before) / size


def measure(sizes: Sequence[int], report: Report, peers: bool = True) -> None:
    largest = max(sizes)
    book_file(largest)
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        weighing = pool.submit(_bytes_per_position, largest)
        books = {size: _loaded(size) for size in sizes}
        memory = weighing.result()
    what, bound = (
        f"Resident memory per live position at {largest:,}",
        300 if largest >= _TARGET_SIZE else None,
    )
    report.add(Row(what, Sample([memory], "B"), figure=memory, at_most=bound, unit=" B"))
    closes = {size: partial(seconds, partial(_recomputed, live)) for size, live in books.items()}
    for size, sample in interleaved(closes, 7).items():
        report.add(Row(f"Close of {size:,}", sample))
    report.add(_what_if(books))
    for row in _changes(books):
        report.add(row)
    for row in _beside_peers(largest, books[largest]) if peers else ():
        report.add(row)
    report.add(_with_liquidity(books))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10_000, 100_000, _TARGET_SIZE])
    parser.add_argument("--no-peers", action="store_true", help="do not install or run the other calculators")
    parser.add_argument("--json", type=Path, default=BUILD / "core.json", help="where the measurements go")
    arguments = parser.parse_args()
    report = Report()
    measure(arguments.sizes, report, peers=not arguments.no_peers)
    report.write_json(arguments.json)


if __name__ == "__main__":
    main()
