"""§ 39 sentence 2: provisions are compared with the part that nothing secures."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace

from core.basics.exact import Array
from core.engine.choice import Choice, always
from core.engine.lines import Lines
from core.engine.treatments import Weight, Weighted
from core.law.common.credit.position_weights import PAST_DUE_PCT, is_past_due, past_due_weights
from core.law.common.ledger.balances import Positions
from core.law.solvv.form import Row
from core.law.solvv.mitigation.allocation import PARTS
from core.law.solvv.standardised.rules import rules_of


def _lowered(treatment: Hashable, weight: Weight | None) -> Hashable:
    if weight is None or not isinstance(treatment, Weighted):
        return treatment
    in_full = (treatment.weight.row, treatment.weight.pct) == (Row.PAST_DUE, PAST_DUE_PCT)
    return replace(treatment, weight=weight) if in_full else treatment


def against_unsecured(positions: Positions, unsecured: Array, every: Iterable[Lines]) -> Iterator[Lines]:
    """The same lines, with the weight of each position past due set by its `unsecured` part, in `PARTS`."""
    rules, rows = rules_of(positions.day), positions.rows
    late = is_past_due(rules, positions) & ~rows.irb & (rows.provisions > 0)
    if not late.any():
        yield from every
        return
    # Provisions are whole cents, so rounding up decides as the exact amount would.
    weights = past_due_weights(rules, positions.where(late), -(-unsecured[late] // PARTS))
    lower: Choice[Weight | None] = always(None, len(rows))
    lower = lower.replacing(late, weights)
    for lines in every:
        if not lines.is_finding and late[places := rows.places_of(lines.rows.index)].any():
            yield replace(lines, treatment=lines.treatment.combine(lower.where(places), _lowered))
        else:
            yield lines
