"""§ 303(1), (5b), (6): from net positions to the amount for specific risk."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from core.basics.language import Phrase
from core.engine.treatments import Step
from core.law.solvv.form import Row
from core.law.solvv.trading.amounts import Amounts
from core.law.solvv.trading.general import Debt
from core.law.solvv.trading.issuers import Rate
from core.law.solvv.trading.specific import SpecificItem

LEFT_OF_EXACT_HEDGE = Fraction(20, 100)  # § 303(6) no. 1


@dataclass
class _Net:
    debt: Debt
    synthetic: bool
    correlation_portfolio: bool
    rate: Rate
    hedges: str
    value: int


def _nets(amounts: Amounts) -> list[_Net]:
    """§ 299(3), (10). Where the rows of one debt disagree about its rate, the highest counts."""
    nets: dict[tuple[Debt, bool, bool], _Net] = {}
    for item, value in amounts.of(SpecificItem):
        key = item.debt, item.synthetic, item.correlation_portfolio
        if net := nets.get(key):
            net.rate, net.hedges = max(net.rate, item.rate), max(net.hedges, item.hedges)
            net.value += value
        else:
            nets[key] = _Net(*key, item.rate, item.hedges, value)
    return list(nets.values())


def _is_exact(hedge: _Net, hedged: _Net) -> bool:
    return hedge.debt == hedged.debt and not hedged.synthetic


def _in_order(nets: Iterable[_Net]) -> list[_Net]:
    return sorted(nets, key=lambda net: (net.debt.maturity, repr(net.debt), net.synthetic))


def _hedged_rate(higher: Rate, exact: bool) -> Rate:
    if exact:
        pct = higher.pct * LEFT_OF_EXACT_HEDGE
        return Rate(pct, f"{higher.paragraph}, § 303(6) no. 1", Phrase("hedged exactly, 80 % off"))
    return Rate(
        higher.pct, f"{higher.paragraph}, § 303(6) no. 2", Phrase("hedged with a mismatch, the higher side")
    )


def _hedged(nets: list[_Net]) -> Iterator[tuple[Rate, int]]:
    """§ 303(6): takes what a credit derivative matches out of both positions, exact hedges first."""
    hedges = _in_order(net for net in nets if net.hedges)
    by_instrument: defaultdict[str, list[_Net]] = defaultdict(list)
    wanted = {hedge.hedges for hedge in hedges}
    for net in _in_order(net for net in nets if net.debt.instrument in wanted):
        by_instrument[net.debt.instrument].append(net)
    for exact in (True, False):
        for hedge in hedges:
            for other in by_instrument[hedge.hedges]:
                if hedge.value * other.value >= 0 or _is_exact(hedge, other) != exact:
                    continue
                matched = min(abs(hedge.value), abs(other.value))
                for net in (hedge, other):
                    net.value -= matched if net.value > 0 else -matched
                yield _hedged_rate(max(hedge.rate, other.rate), exact), matched


def _correlation_steps(amounts: Amounts, nets: list[_Net]) -> Iterator[Step]:
    """§ 303(5b)."""
    long, short = (
        sum((abs(net.value) * net.rate.pct / 100 for net in nets if sign * net.value > 0), Fraction(0))
        for sign in (1, -1)
    )
    for side, amount, counts in (
        (Phrase("long positions"), long, long >= short),
        (Phrase("short positions"), short, short > long),
    ):
        if amount:
            reason = Phrase(
                "amounts for the correlation portfolio's {side}, of which the higher sum counts",
                side=side,
            )
            yield Step(Row.INTEREST_SPECIFIC, amounts.cents(amount), 100 * counts, "§ 303(5b)", reason)


def specific_steps(amounts: Amounts) -> Iterator[Step]:
    nets = _nets(amounts)
    plain = [net for net in nets if not net.correlation_portfolio]
    bases: defaultdict[Rate, int] = defaultdict(int)
    for rate, matched in _hedged(plain):
        bases[rate] += matched
    for net in plain:
        bases[net.rate] += abs(net.value)
    for rate, base in sorted(bases.items()):
        if base:
            reason = Phrase("net positions: {reason}", reason=rate.reason)
            yield Step(Row.INTEREST_SPECIFIC, amounts.cents(base), rate.pct, rate.paragraph, reason)
    yield from _correlation_steps(amounts, [net for net in nets if net.correlation_portfolio])
