"""The benchmark's book as a peer sees it: the positions that a debtor owes. For a peer's interpreter."""

import datetime as dt
import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

Fields = dict[str, Any]
DATE = dt.date.fromisoformat(sys.argv[2])
DAYS_TO_DEFAULT = 90
OFF_BALANCE = {"commitment", "guarantee", "performance_guarantee"}


def read_book() -> tuple[dict[str, Fields], list[Fields], dict[str, str]]:
    """Debtors by id, their positions, and the rates. Leaving out the rest favours the peer."""
    debtors, positions, rates = {}, [], {}
    with Path(sys.argv[1]).open() as lines:
        for event in map(json.loads, lines):
            if event["type"] == "counterparty":
                debtors[event["id"]] = event
            elif event["type"] == "position" and "counterparty" in event:
                positions.append(event)
            elif event["type"] == "fx_rates":
                rates = event["rates"]
    return debtors, positions, rates


def is_defaulted(position: Fields) -> bool:
    since = position.get("past_due_since")
    return since is not None and (DATE - dt.date.fromisoformat(since)).days > DAYS_TO_DEFAULT


def serve(weigh: Callable[[], int], exposures: int) -> None:
    """One timed run for each line of input. `weigh` returns how many exposures it gave a weight."""
    print(0, flush=True)
    for _ in sys.stdin:
        start = time.perf_counter()
        weighed = weigh()
        elapsed = time.perf_counter() - start
        if weighed < exposures:
            sys.exit(f"only {weighed} of {exposures} exposures were weighted")
        print(elapsed, flush=True)
