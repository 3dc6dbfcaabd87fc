"""Work on a large input, one block ahead."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain, pairwise
from typing import TypeVar

Part = TypeVar("Part")
Made = TypeVar("Made")


def one_ahead(make: Callable[[Part], Made], parts: Iterable[Part]) -> Iterator[Made]:
    """The next one is made on another core while the caller takes this one."""
    with ThreadPoolExecutor(1) as worker:
        begun = (worker.submit(make, part) for part in parts)
        for made, _ in pairwise(chain(begun, [None])):
            assert made is not None
            yield made.result()
