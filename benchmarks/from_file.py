"""`assess` as a whole process, beside the first release and polars: `python -m benchmarks.from_file`."""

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
from benchmarks.peers.release import release_command
from benchmarks.processes import Cost

_HERE = Path(__file__).resolve().parent
_EXAMPLE = _HERE.parent / "solvwatch" / "demo" / "cooperative.jsonl"
_EXAMPLE_DATE = "2026-04-02"
_EXAMPLE_RUNS_PER_REPEAT = 5
_OURS = Path(sys.executable).with_name("solvwatch")
_TARGET_SIZE = 1_000_000
_FIGURES = ("own_funds", "requirement", "surplus", "shortfall", "ratio_pct", "components", "rows")


class Costs(NamedTuple):
    time: Sample
    peak: Sample


class Assessments:
    """Every run on one book must give the same figures, whatever the program and the file's format."""

    def __init__(self, date: object) -> None:
        self._date = date
        self._first: dict[str, object] | None = None

    def run(self, command: Path, files: Sequence[Path]) -> Cost:
        cost, output = processes.run(command, "assess", *files, "--date", self._date, "--json")
        require(output.startswith("{"), f"{command} gives a result")
        result = json.loads(output)
        figures = {name: result[name] for name in _FIGURES}
        self._first = self._first or figures
        require(
            figures == self._first and not result["gaps"], f"{command} gives the same figures, and no gap"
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


def book(report: Report, release: Path, positions: int, repeats: int) -> None:
    assess, expected = Assessments(DATE).run, " ".join(map(str, amounts(positions)))

    def target(bound: float | None) -> float | None:
        return bound if positions >= _TARGET_SIZE else None

    for name, files, faster, of_floor, megabytes in (
        ("JSON Lines", [book_file(positions)], 8, 2, None),
        ("CSV", table_files(positions), 20, None, 1000),
    ):
        ours, floor, released = in_turns(
            {
                "ours": partial(assess, _OURS, files),
                "polars": partial(only_read, files, expected),
                "release": partial(assess, release, files),
            },
            repeats,
        )
        what, time, peak = f"`assess` of {positions:,} positions from {name}", ours.time, ours.peak
        for row in (
            Row(
                f"{what}, beside the release",
                time,
                released.time,
                released.time.median / time.median,
                target(faster),
            ),
            Row(
                "The same, beside polars only reading and typing",
                time,
                floor.time,
                time.median / floor.time.median,
                at_most=target(of_floor),
            ),
            Row(
                "Its peak memory, beside the release's",
                peak,
                released.peak,
                peak.median,
                at_most=target(megabytes),
                unit=" MB",
            ),
            Row("Its peak memory, beside that of polars", peak, floor.peak),
        ):
            report.add(row)


def main() -> None:
    sizes, repeats = processes.sizes_and_repeats(__doc__)
    # An installed program has its bytecode.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    report, release = Report(), release_command()
    example(report, release, repeats)
    for size in sizes:
        book(report, release, size, repeats)
    report.write_json(BUILD / "from_file.json")


if __name__ == "__main__":
    main()
