"""Time and resident memory of processes that a benchmark started. It reads /proc, and so needs Linux."""

import argparse
import os
import re
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from tests.support.service import environment

PATIENCE_SECONDS = 900


class Cost(NamedTuple):
    seconds: float
    peak_bytes: int


def _memory(process: subprocess.Popen, field: str) -> int:
    found = re.search(rf"{field}:\s*(\d+) kB", Path(f"/proc/{process.pid}/status").read_text())
    return int(found[1]) * 1024 if found else 0


def resident(process: subprocess.Popen) -> int:
    return _memory(process, "VmRSS")


def peak(process: subprocess.Popen) -> int:
    return _memory(process, "VmHWM")


def _processor_ticks(process: subprocess.Popen) -> int:
    return sum(map(int, Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()[11:13]))


def wait_until_quiet(process: subprocess.Popen, seconds: float) -> None:
    """Until it has used less than a fifth of a core for this long."""

    def is_quiet() -> bool:
        before = _processor_ticks(process)
        time.sleep(seconds)
        return _processor_ticks(process) - before < seconds * os.sysconf("SC_CLK_TCK") / 5

    wait_for(is_quiet, "a quiet worker")


def forget_peak(process: subprocess.Popen) -> None:
    Path(f"/proc/{process.pid}/clear_refs").write_text("5")


def wait_for(probe: Callable[[], Any], what: str, pause: float = 0.02) -> Any:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (answer := probe()):
        if time.monotonic() > deadline:
            raise SystemExit(f"waited {PATIENCE_SECONDS} seconds in vain for {what}")
        time.sleep(pause)
    return answer


def run(*command: object) -> tuple[Cost, str]:
    """With its output. The peak is watched from outside, as `ru_maxrss` would include the parent's."""
    with tempfile.TemporaryFile("w+") as output:
        started, highest = time.perf_counter(), 0
        with subprocess.Popen(list(map(str, command)), env=environment(), stdout=output) as process:
            while process.poll() is None:
                highest = max(highest, peak(process))
                time.sleep(0.01)
        seconds = time.perf_counter() - started
        output.seek(0)
        return Cost(seconds, highest), output.read()


def options(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--sizes", type=int, nargs="+", default=[10_000, 100_000, 1_000_000])
    parser.add_argument("--repeats", type=int, default=3)
    return parser


def sizes_and_repeats(description: str | None) -> tuple[list[int], int]:
    arguments = options(description).parse_args()
    return sorted(set(arguments.sizes)), arguments.repeats
