"""§ 311: the largest loss of each class of the scenario matrix, and whether the class is well formed."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Gap, Totals
from core.law.solvv.form import Row
from core.law.solvv.options.classes import PRICE_CHANGE_PCT, OptionClass, OptionStep, Risk
from core.law.solvv.options.scenarios import Grid, Member, Revalued
from core.law.solvv.trading.bands import YIELD_CHANGE_PCT

MOST_BANDS = 3  # § 311(1) sentence 2


@dataclass
class _Matrix:
    risks: set[Risk] = field(default_factory=set)
    classes: set[OptionClass] = field(default_factory=set)
    grids: set[int] = field(default_factory=set)
    changes: defaultdict[tuple[Fraction, str], Fraction] = field(
        default_factory=lambda: defaultdict(Fraction)
    )

    def faults(self) -> Iterator[str]:
        if not self.classes:
            yield Phrase(
                "holds no running option on a known underlying, and § 308(3) admits only what options hedge"
            )
        if len(self.risks) > 1:
            yield Phrase(
                "mixes the risks {risks}, which § 311(1) keeps apart", risks=", ".join(sorted(self.risks))
            )
        elif len({each.name for each in self.classes}) > 1:
            unlike = Phrase.joined(Phrase(" and "), (each.label for each in sorted(self.classes)))
            yield Phrase("mixes options on {unlike}, which § 311(1) keeps apart", unlike=unlike)
        elif len(self.classes) > MOST_BANDS:
            yield Phrase(
                "joins {count} time bands, and § 311(1) allows {most_bands}",
                count=len(self.classes),
                most_bands=MOST_BANDS,
            )
        if len(self.grids) > 1:
            yield Phrase("is revalued at different numbers of prices, so only those common to all count")

    def losses(self) -> Iterator[tuple[Fraction, Fraction, str]]:
        """Loss, price and volatility of the scenarios that every member is revalued in."""
        for (price, volatility), cents in self.changes.items():
            if cents < 0 and all(((price + 1) * (prices - 1) / 2).denominator == 1 for prices in self.grids):
                yield -cents, price, volatility

    def change(self, share: Fraction) -> str:
        """§ 311(2) sentence 2 no. 2."""
        if (risk := min(self.risks)) is not Risk.INTEREST_RATE:
            return Phrase("the price moves by {share:+.4g} %", share=float(share * PRICE_CHANGE_PCT[risk]))
        points = max((YIELD_CHANGE_PCT[each.band] for each in self.classes), default=max(YIELD_CHANGE_PCT))
        return Phrase("the price moves as for {value:+.4g} points of yield", value=float(-share * points))


def _matrices(day: Day, totals: Totals) -> dict[str, _Matrix]:
    found: defaultdict[str, _Matrix] = defaultdict(_Matrix)
    for member, _, _ in totals.of(Member):
        found[member.name].risks.add(member.risk)
        found[member.name].classes.update(filter(None, [member.option_class]))
    for grid, _, _ in totals.of(Grid):
        found[grid.name].grids.add(grid.prices)
    for item, currency, cents in totals.of(Revalued):
        found[item.name].changes[item.price, item.volatility] += day.market.in_euros(cents, currency)
    return found


def matrix_steps(day: Day, totals: Totals) -> Iterator[OptionStep | Gap]:
    """A faulty class is a gap. It still counts, as its parts taken singly could only lose more."""
    for name, matrix in sorted(_matrices(day, totals).items()):
        yield from (
            Gap(
                f"option_class:{name}",
                Phrase("Option class {name} {fault}.", name=name, fault=fault),
                "option_class_invalid",
            )
            for fault in matrix.faults()
        )
        if matrix.grids:
            loss, reason = Fraction(0), Phrase("no scenario brings a loss")
            if worst := max(matrix.losses(), default=None):
                loss, price, volatility = worst
                reason = Phrase(
                    "largest loss, where {price} with volatility {volatility}",
                    price=matrix.change(price),
                    volatility=volatility,
                )
            yield OptionStep(Row.OPTIONS, loss, 100, "§ 311(2)", f"{name}: " + reason, min(matrix.risks))
