"""One threshold for each pair of groups and direction, shared out over their netting sets: 2.2, 2(iii)."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import NamedTuple

from core.basics.exact import round_half_up
from core.basics.language import Phrase
from core.events.margin import MarginGroup
from core.law.margin.amounts import Direction
from core.law.margin.ledger import Ledger, less, total
from core.law.margin.netting_sets import NettingSet


class Allotment(NamedTuple):
    shares: dict[str, int | None]
    used: int | None


def pro_rata(amount: int, weights: Sequence[int]) -> list[int]:
    """Rounding the running total keeps the sum exact."""
    whole = sum(weights) or 1
    marks = (round_half_up(Fraction(amount * upto, whole)) for upto in accumulate(weights, initial=0))
    return [upper - lower for lower, upper in pairwise(marks)]


def allot(
    ledger: Ledger,
    group: MarginGroup,
    sets: Sequence[NettingSet],
    direction: Direction,
    required: Mapping[str, int | None],
) -> Allotment:
    """Agreed shares first; the other sets share the rest by what they require."""
    elsewhere: Decimal = getattr(group, f"threshold_used_elsewhere_{direction.name}")
    stated = {each.id: getattr(each.terms, f"threshold_{direction.name}", None) for each in sets}
    agreed = {id: share for id, share in stated.items() if share is not None}
    shares: dict[str, int | None] = dict.fromkeys(stated)
    left = group.threshold - elsewhere - sum(agreed.values())
    if left < 0:
        ledger.gap(
            f"margin_group:{group.id}",
            Phrase(
                "The agreed shares to {name} exceed the threshold of {id} by EUR {value} (2.2).",
                name=Phrase("collect") if direction.sign > 0 else Phrase("post"),
                id=group.id,
                value=-left,
            ),
            "threshold_exceeded",
        )
        return Allotment(shares, None)
    shares |= {id: ledger.cents(share) for id, share in agreed.items()}
    needs = {id: required[id] for id in stated if id not in agreed}
    rest, needed = ledger.cents(left), total(*needs.values())
    if rest is not None and needed is not None:
        shares |= zip(needs, pro_rata(min(rest, needed), [need or 0 for need in needs.values()]), strict=True)
    used = (less(required[id], above(required[id], share)) for id, share in shares.items())
    return Allotment(shares, total(ledger.cents(elsewhere), *used))


def above(required: int | None, threshold: int | None) -> int | None:
    excess = 0 if required == 0 else less(required, threshold)
    return None if excess is None else max(excess, 0)
