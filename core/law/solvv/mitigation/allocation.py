"""§§ 40(3), 49(3), 179: each part of a protection is used once, in a fixed order."""

from dataclasses import dataclass, replace

import numpy as np

from core.basics.exact import Array, Mask, sum_by

PARTS = 10**9
"""Amounts are shared out in parts of a cent this small, always rounded against the bank."""

_numerators = np.frompyfunc(lambda number: number.numerator, 1, 1)
_denominators = np.frompyfunc(lambda number: number.denominator, 1, 1)


@dataclass(frozen=True)
class Offers:
    """Pairs of a protection and a position, in the order of use. A protection's pairs stand together."""

    protection: Array
    place: Array
    amount: Array
    """What the protection has left."""
    worth: Array
    """What one unit of the protection covers of the position: a positive fraction."""


def _starts(group: Array) -> Array:
    """For each item, where its run of equal values begins."""
    begins = np.concatenate([[True], group[1:] != group[:-1]])
    return np.maximum.accumulate(np.where(begins, np.arange(len(group)), 0))


def _sum_before(values: Array, group: Array) -> Array:
    running = values.cumsum() - values
    return np.asarray(running - running[_starts(group)])


def allocate(offers: Offers, chosen: Mask, uncovered: Array) -> tuple[Array, Offers]:
    """What each chosen pair covers, as if they were served one by one, and what is left to offer.

    A round serves all pairs that wait for no other, so there are as many as the longest chain needs.
    """
    uncovered, covered = uncovered.copy(), np.zeros(len(offers.place), object)
    _, first, protection = np.unique(offers.protection, return_index=True, return_inverse=True)
    left, waiting = offers.amount[first], np.flatnonzero(chosen)
    above, below = _numerators(offers.worth), _denominators(offers.worth)
    while len(waiting):
        blocked = np.ones(len(waiting), np.int64)
        blocked[np.unique(offers.place[waiting], return_index=True)[1]] = 0
        ready = blocked + _sum_before(blocked, protection[waiting]) == 0
        now, waiting = waiting[ready], waiting[~ready]
        place, source = offers.place[now], protection[now]
        wanted = -(-uncovered[place] * below[now] // above[now])
        taken = np.minimum(wanted, np.maximum(left[source] - _sum_before(wanted, source), 0))
        covered[now] = np.minimum(uncovered[place], taken * above[now] // below[now])
        uncovered[place] -= covered[now]
        left = left - sum_by(source, taken, len(left))
        waiting = waiting[(left[protection[waiting]] > 0) & (uncovered[offers.place[waiting]] > 0)]
    return covered, replace(offers, amount=left[protection])
