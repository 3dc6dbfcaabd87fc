"""What both regimes do with a securitised portfolio and its tranches. Each brings its own figures."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Self

import numpy as np

from core.basics.exact import Array, Mask, to_cents
from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.choice import Choice, always, by_value
from core.engine.day import Day
from core.engine.lines import Gap, Lines, Totals, noted_by_id
from core.engine.treatments import Percent, Weight, Weighted
from core.events.holdings import Tranche
from core.events.iso_codes import CURRENCIES
from core.law.common.credit.holdings import as_positions
from core.law.common.ledger.balances import Positions


@dataclass(frozen=True)
class WeighedPool:
    """A securitised portfolio, weighed as if it were ours. Amounts are euro cents."""

    lines: list[Lines]
    findings: list[Lines]
    exposure: Fraction
    weighted: Fraction
    weighted_for_cap: Fraction
    """With everything past due at one weight."""
    highest_pct: Fraction

    @classmethod
    def weighed(
        cls,
        day: Day,
        transaction: Rows,
        position_lines: Callable[[Positions], Iterable[Lines]],
        past_due_row: str,
        past_due_pct: Percent,
    ) -> Self:
        """The ledger's positions that are `securitised_in` it, and the holdings that its event lists."""
        lines = list(position_lines(Positions.of(day, transaction.referred_by("position", "securitised_in"))))
        for listed in position_lines(as_positions(day, transaction.pool[0])) if transaction.pool[0] else ():
            lines.append(replace(listed, rows=transaction.where(np.zeros(len(listed.rows), np.int64))))
        findings = [each for each in lines if each.is_finding]
        amounts = [each for each in lines if not each.is_finding]
        findings += [
            noted for each in amounts for noted in day.market.needing_rates(each.rows, each.currency)
        ]
        # A portfolio that is only partly known gives no relief.
        known = not any(Totals(findings).of(Gap))
        parts = [
            (each.weight, day.market.in_euros(cents, currency) * each.factor.pct / 100)
            for each, currency, cents in (Totals(amounts).of(Weighted) if known else ())
        ]
        zero = Fraction(0)
        return cls(
            amounts,
            findings,
            sum((value for _, value in parts), zero),
            sum((value * weight.pct / 100 for weight, value in parts), zero),
            sum(
                (
                    value * (past_due_pct if weight.row == past_due_row else weight.pct) / 100
                    for weight, value in parts
                ),
                zero,
            ),
            max((Fraction(weight.pct) for weight, _ in parts), default=zero),
        )


def in_euros(day: Day, currency: Array, cents: Array) -> Array:
    """Unrounded, as fractions."""
    rates = by_value(currency, lambda code: day.market.in_euros(1, CURRENCIES[code]))
    return np.asarray(cents.astype(object) * rates.array(Fraction, object))


def in_tranches(rows: Rows, ids: Collection[str]) -> Mask:
    inside = np.zeros(len(rows), np.bool_)
    for name in ids:
        inside |= rows.tranche == name
    return inside


def looked_through_pct(
    average_pct: Fraction,
    tranche: Tranche,
    tranches: Sequence[Tranche],
    rated_pct: Mapping[str, Percent],
    share: Percent = 1,
) -> Fraction:
    """Average weight × concentration ratio, not below a rated senior. `share`: a junior slice of it."""
    bearing_losses = sum(Fraction(other.nominal) for other in tranches if other.rank >= tranche.rank)
    bearing_losses -= Fraction(tranche.nominal) * (1 - share)
    concentration = sum(Fraction(other.nominal) for other in tranches) / Fraction(bearing_losses)
    senior = [Fraction(rated_pct.get(other.id, 0)) for other in tranches if other.rank < tranche.rank]
    return max([average_pct * concentration, *senior])


def with_second_loss(
    rows: Rows, weights: Choice[Weight], tranches: Sequence[Tranche], second_loss: Weight, first_loss: Mask
) -> Choice[Weight]:
    """A lower weight for a second loss in an ABCP programme, unless we also hold a first loss."""
    last = max((tranche.rank for tranche in tranches), default=0)
    # Where nothing ranks below a tranche, it is no second loss, whatever the position says.
    cushioned = rows.second_loss & ~in_tranches(rows, [each.id for each in tranches if each.rank == last])
    if (first_loss & ~cushioned).any():
        return weights
    lower = cushioned & weights.array(lambda each: each.pct > second_loss.pct)
    return weights.replacing(lower, always(second_loss, int(lower.sum())))


def counted_once(rows: Rows, base: Array, pct: Array) -> Array:
    """What positions of one `overlap` and currency share stays with the one of the highest `pct`."""
    base = base.copy()
    overlapping = rows.where(rows.stating("overlap"))
    for overlap, currency in set(zip(overlapping.overlap, overlapping.currency.tolist(), strict=True)):
        places = np.flatnonzero((rows.overlap == overlap) & (rows.currency == currency))
        places = np.array(sorted(places.tolist(), key=lambda place: (-pct[place], rows.id_at(place))))
        base[places] = np.diff(np.maximum.accumulate(base[places]), prepend=0)
    return base


def holds_at_most(
    limit_pct: Percent,
    rows: Rows,
    weighted: Array,
    tranches: Sequence[Tranche],
    weights_pct: Mapping[str, Fraction],
) -> bool:
    """Whether our weighted euro cents in these tranches stay within a share of all of theirs."""
    whole = sum(to_cents(each.nominal) * weights_pct[each.id] / 100 for each in tranches)
    ours = weighted[in_tranches(rows, [each.id for each in tranches])].sum()
    return bool(whole) and bool(ours * 100 <= whole * limit_pct)


def room_under_cap(pool_weighted: Fraction, deduction: Percent, capital_ratio_pct: Percent) -> Fraction:
    """The portfolio's weighted value, less the weighted equivalent of what is deducted."""
    return max(pool_weighted - Fraction(deduction * 100, capital_ratio_pct), Fraction(0))


def transaction_gap(transaction: Rows, cause: Phrase) -> Iterable[Lines]:
    return noted_by_id(
        transaction,
        Gap,
        "incomplete_securitisation",
        lambda name: Phrase("Securitisation {name} {cause}.", name=name, cause=cause),
    )


def transaction_gaps(transaction: Rows, held: Rows, lacks_pool: bool) -> Iterable[Lines]:
    """`lacks_pool`: the portfolio is needed and not known."""
    if not transaction.live[0]:
        if len(held) or len(transaction.referred_by("position", "securitised_in")):
            yield from transaction_gap(transaction, Phrase("is not known"))
        return
    if lacks_pool:
        yield from transaction_gap(transaction, Phrase("needs its portfolio to be known"))
    if {*held.tranche} - {None, *(tranche.id for tranche in transaction.tranches[0] or ())}:
        yield from transaction_gap(transaction, Phrase("lacks a tranche that a position names"))
