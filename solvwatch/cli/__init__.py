"""The command line, one module per command.

A command imports what only it needs inside its function, so that `assess` and `--help` never
load the streaming stack.
"""

import gc
import os
import sys

from solvwatch.basics.stopping import stop_request

_STARTS_SERVERS = {"serve", "demo"}
# Imports leave next to no garbage. At the default of 700, looking for it takes a quarter of their time.
_YOUNG_OBJECTS = 100_000


def main() -> None:
    # The imports take a second or more, and a signal during them must stop us as cleanly as later.
    if _STARTS_SERVERS.intersection(sys.argv[1:2]):
        stop_request.listen()
    gc.set_threshold(_YOUNG_OBJECTS)
    # No rule multiplies large matrices, and numpy's threads for that spin while they wait.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from solvwatch.cli.running import run

    try:
        run()
    finally:
        gc.freeze()  # or Python searches every object several times on its way out
