"""The `solvwatch` command on a clock that runs from the instant given as the first argument.

The first release runs this file too, so it imports only what both have.
"""

import datetime as dt
import gc
import os
import sys

from solvwatch.cli import main


class ShiftedClock:
    def __init__(self, start: dt.datetime) -> None:
        self._shift = start - dt.datetime.now(dt.UTC)

    def now(self) -> dt.datetime:
        return dt.datetime.now(dt.UTC) + self._shift


if __name__ == "__main__":
    clock = ShiftedClock(dt.datetime.fromisoformat(sys.argv.pop(1)))
    # As `main` does before its own imports, in both versions.
    gc.set_threshold(100_000)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from solvwatch.service import serving

    serving.SystemClock = lambda: clock
    main()
