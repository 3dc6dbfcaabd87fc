"""`assess` as a whole process, beside the release, polars and rwa-calc: `python -m benchmarks.from_file`."""

import json
import os
import sys
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import NamedTuple

from benchmarks import processes
from benchmarks.book import BUILD, DATE, book_file
from benchmarks.book_table import HEADERS, amounts, table_files
from benchmarks.installation import require
from benchmarks.measuring import Report, Row, Sample
from benchmarks.peers.environments import RWA_CALC, Unavailable, command
from benchmarks.peers.release import release_command
from benchmarks.processes import Cost

_HERE = Path(__file__).resolve().parent
_EXAMPLE = _HERE.parent / "solvwatch" / "demo" / "cooperative.jsonl"
_EXAMPLE_DATE = "2026-04-02"
_EXAMPLE_RUNS_PER_REPEAT = 5
_OURS = Path(sys.executable).with_name("solvwatch")
_TARGET_SIZE = 1_000_000
_WARM_UP_SIZE = 10_000
_ROWS = ("example", "jsonl", "rwa-calc", "csv")
_FIGURES = ("own_funds", "requirement", "surplus", "shortfall", "ratio_pct", "components", "rows")


class Form(NamedTuple):
    """Of the book's files, with its targets."""

    name: str
    files: Callable[[int], Sequence[Path]]
    faster: float
    of_floor: float | None = None
    megabytes: float | None = None


_FORMS = {
    "jsonl": Form("JSON Lines", lambda positions: [book_file(positions)], faster=8, of_floor=2),
    "csv": Form("CSV", table_files, faster=20, megabytes=1000),
}


class Costs(NamedTuple):
    time: Sample
    peak: Sample


class Assessments:
    """Every run on one book must give the same figures, whatever the program and the file's format."""

    def __init__(self, date: object) -> None:
        self._date = date
        self._first: dict[str, object] | None = None

    def run(self, program: Path, files: Sequence[Path]) -> Cost:
        cost, output = processes.run(program, "assess", *files, "--date", self._date, "--json")
        require(output.startswith("{"), f"{program} gives a result")
        result = json.loads(output)
        figures = {name: result[name] for name in _FIGURES}
        self._first = self._first or figures
        require(
            figures == self._first and not result["gaps"], f"{program} gives the same figures, and no gap"
        )
        return cost


def only_read(files: Sequence[Path], expected: str) -> Cost:
    cost, output = processes.run(
        sys.executable, _HERE / "peers" / "read_with_polars.py", ",".join(HEADERS), *files
    )
    require(output.strip() == expected, "polars has read every amount")
    return cost


def in_turns(runs: dict[str, Callable[[], Cost]], repeats: int) -> list[Costs]:
    costs = defaultdict(list)
    for _ in range(repeats):
        for name, run in runs.items():
            costs[name].append(run())
    return [
        Costs(Sample([cost.seconds for cost in each]), Sample([cost.peak_bytes / 1e6 for cost in each], "MB"))
        for each in costs.values()
    ]


def example(report: Report, release: Path, repeats: int) -> None:
    run = partial(Assessments(_EXAMPLE_DATE).run, files=[_EXAMPLE])
    runs: dict[str, Callable[[], Cost]] = {"ours": partial(run, _OURS), "release": partial(run, release)}
    in_turns(runs, 1)  # writes the bytecode
    ours, released = in_turns(runs, repeats * _EXAMPLE_RUNS_PER_REPEAT)
    ratio = ours.time.median / released.time.median
    report.add(Row("`assess` of the example, beside the release", ours.time, released.time, ratio, at_most=1))


def _target(bound: float | None, positions: int) -> float | None:
    return bound if positions >= _TARGET_SIZE else None


def book(report: Report, assess: Assessments, form: Form, positions: int, repeats: int) -> None:
    files, expected = form.files(positions), " ".join(map(str, amounts(positions)))
    ours, floor, released = in_turns(
        {
            "ours": partial(assess.run, _OURS, files),
            "polars": partial(only_read, files, expected),
            "release": partial(assess.run, release_command(), files),
        },
        repeats,
    )
    what, time, peak = f"`assess` of {positions:,} positions from {form.name}", ours.time, ours.peak
    for row in (
        Row(
            f"{what}, beside the release",
            time,
            released.time,
            released.time.median / time.median,
            _target(form.faster, positions),
        ),
        Row(
            "The same, beside polars only reading and typing",
            time,
            floor.time,
            time.median / floor.time.median,
            at_most=_target(form.of_floor, positions),
        ),
        Row(
            "Its peak memory, beside the release's",
            peak,
            released.peak,
            peak.median,
            at_most=_target(form.megabytes, positions),
            unit=" MB",
        ),
        Row("Its peak memory, beside that of polars", peak, floor.peak),
    ):
        report.add(row)


def weighed_by_rwa_calc(file: Path) -> Cost:
    cost, output = processes.run(*command(RWA_CALC, file), "--once")
    counts = [int(word) for word in output.split()]
    require(len(counts) == 2 and counts[0] >= counts[1] > 0, "rwa-calc has weighted every exposure")
    return cost


def beside_rwa_calc(report: Report, assess: Assessments, positions: int, repeats: int) -> None:
    file, target = book_file(positions), _target(1, positions)
    weighed_by_rwa_calc(book_file(_WARM_UP_SIZE))  # writes the bytecode
    ours, peer = in_turns(
        {"ours": partial(assess.run, _OURS, [file]), "peer": partial(weighed_by_rwa_calc, file)}, repeats
    )
    what = f"`assess` of {positions:,} positions from JSON Lines, beside `rwa-calc` reading with polars"
    report.add(Row(what, ours.time, peer.time, peer.time.median / ours.time.median, target))
    what = "Its peak memory, beside that of `rwa-calc`"
    report.add(Row(what, ours.peak, peer.peak, ours.peak.median / peer.peak.median, at_most=target))


def main() -> None:
    parser = processes.options(__doc__)
    parser.add_argument("--rows", nargs="+", choices=_ROWS, default=_ROWS, help="what to measure")
    arguments = parser.parse_args()
    rows, repeats = [row for row in _ROWS if row in arguments.rows], arguments.repeats
    # An installed program has its bytecode.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    report = Report()
    if "example" in rows:
        example(report, release_command(), repeats)
    for size in sorted(set(arguments.sizes)):
        assess = Assessments(DATE)
        for row in rows:
            if row in _FORMS:
                book(report, assess, _FORMS[row], size, repeats)
            elif row == "rwa-calc":
                try:
                    beside_rwa_calc(report, assess, size, repeats)
                except Unavailable as cause:
                    print(f"Left out: {cause}", file=sys.stderr)
    part = "" if len(rows) == len(_ROWS) else "".join(f"-{row}" for row in rows)
    report.write_json(BUILD / f"from_file{part}.json")


if __name__ == "__main__":
    main()
