"""The `solvwatch` command on a clock that runs from the instant given as the first argument.

The first release runs this file too, so it imports only what both have.
"""

import datetime as dt
import sys
from unittest.mock import patch

from solvwatch.cli import main
from solvwatch.service import serving


class ShiftedClock:
    def __init__(self, start: dt.datetime) -> None:
        self._shift = start - dt.datetime.now(dt.UTC)

    def now(self) -> dt.datetime:
        return dt.datetime.now(dt.UTC) + self._shift


if __name__ == "__main__":
    clock = ShiftedClock(dt.datetime.fromisoformat(sys.argv.pop(1)))
    with patch.object(serving, "SystemClock", lambda: clock):
        main()
