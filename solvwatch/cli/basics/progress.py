"""Progress on stderr: a bar in a terminal, plain lines in a log."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from solvwatch.cli.basics.output import complain


@contextmanager
def progress(verb: str, total: int) -> Iterator[Callable[[int], None]]:
    """Yields a function to call with the number of further events done."""
    if not sys.stderr.isatty():
        done = 0

        def report(count: int) -> None:
            nonlocal done
            done += count
            complain(f"{verb} {done:,} of {total:,} events")

        yield report
        return

    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    with Progress(*Progress.get_default_columns(), MofNCompleteColumn(), console=Console(stderr=True)) as bar:
        task = bar.add_task(verb, total=total)
        yield lambda count: bar.advance(task, count)
