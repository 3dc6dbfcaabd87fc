"""§§ 237, 242 to 244 and 255 to 261: the weight of what is unprotected in a tranche."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from core.basics.exact import to_cents
from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.lines import Gap
from core.engine.treatments import Percent, Weight
from core.events.bank.securitisation import TrancheRating
from core.events.holdings import Tranche
from core.law.common.credit.tranches import looked_through_pct
from core.law.solvv.form import Row
from core.law.solvv.securitisation import tables
from core.law.solvv.securitisation.pool import Pool


class Stake(NamedTuple):
    """All that a position's weight depends on."""

    tranche: Tranche | None
    facility: bool = False
    fallback: bool = False
    internal_step: int = 0
    share: Fraction = Fraction(1)
    """Below 1, protection takes the senior part, and this is the junior rest."""
    deduct: bool = False


class Verdict(NamedTuple):
    weight: Weight
    rated: bool = False
    deductible: Fraction = Fraction(0)
    """§ 266(3): the share below K_IRB that is split off. The weight is then that of the rest."""


def _long_term(step: int, rating: TrancheRating) -> int:
    return tables.LONG_TERM_STEP.get(step, len(tables.SENIOR) + 1) if rating.short_term else step


def deciding_step(rating: TrancheRating) -> int:
    """§§ 237(1), 44: of several, the worse of the best two."""
    return sorted(rating.steps)[:2][-1]


@dataclass(frozen=True)
class Deal:
    """One transaction. A row that is not live stands for positions that name none."""

    transaction: Rows
    pool: Pool
    lacking: set[Phrase] = field(default_factory=set)
    """What a weight that was asked for needed and did not find."""

    @property
    def irb(self) -> bool:
        return bool(self.transaction.irb_approach[0])

    @property
    def tranches(self) -> tuple[Tranche, ...]:
        return tuple(self.transaction.tranches[0] or ())

    def tranche(self, id: str | None) -> Tranche | None:
        return next((each for each in self.tranches if each.id == id), None)

    def gap(self, cause: Phrase) -> Gap:
        id = self.transaction.id_at(0)
        message = Phrase("Securitisation {id} {cause}.", id=id, cause=cause)
        return Gap(f"securitisation:{id}", message, "securitisation_input_missing")

    @cached_property
    def ratings(self) -> dict[str, TrancheRating]:
        return {each.tranche: each for each in self.transaction.tranche_ratings[0] or ()}

    def weight(self, pct: Percent, paragraph: str, reason: Phrase) -> Weight:
        row = Row.IRB_SECURITISATIONS if self.irb else Row.SECURITISATIONS
        return Weight(row, min(pct, tables.FULL_PCT), paragraph, reason)

    def is_top_rated(self, tranche: Tranche) -> bool:
        """§ 232(2) sentence 3 no. 2."""
        rating = self.ratings.get(tranche.id)
        if rating is None:
            return False
        return _long_term(deciding_step(rating), rating) <= 2 if self.irb else deciding_step(rating) == 1

    def verdict(self, stake: Stake) -> Verdict:
        # §§ 244(2), 261(2): a tranche's rating says nothing about its junior part.
        rating = self.ratings.get(stake.tranche.id) if stake.tranche and stake.share == 1 else None
        if self.irb:
            return self._internal(stake, rating)
        return Verdict(self._by_table_11(rating), rated=True) if rating else Verdict(self._unrated(stake))

    def _by_table_11(self, rating: TrancheRating) -> Weight:
        """§ 242."""
        step, again = deciding_step(rating), self.transaction.resecuritisation[0]
        column = tables.STANDARDISED_RESECURITISATION if again else tables.STANDARDISED
        pct = column[step - 1] if step <= len(column) - rating.short_term else tables.FULL_PCT
        return self.weight(
            pct,
            "§ 242",
            Phrase("re-securitisation rated at step {step}", step=step)
            if again
            else Phrase("securitisation rated at step {step}", step=step),
        )

    def _unrated(self, stake: Stake) -> Weight:
        """§§ 243(1), (2), (4), 244: the lowest weight that is open to it."""
        pool, open_to_it = (
            self.pool.standardised,
            [self.weight(tables.FULL_PCT, "§ 243(1)", Phrase("unrated"))],
        )
        if pool.exposure and stake.tranche:
            rated: dict[str, Percent] = {
                each.id: Fraction(each.rated_weight_pct or 0) for each in self.tranches
            } | {name: self._by_table_11(rating).pct for name, rating in self.ratings.items()}
            average = 100 * pool.weighted / pool.exposure
            pct = looked_through_pct(average, stake.tranche, self.tranches, rated, stake.share)
            # Its own rating is that of a slice that ranks higher on average.
            pct = max(pct, Fraction(rated[stake.tranche.id] if stake.share < 1 else 0))
            paragraph = "§ 243(2)" if stake.share == 1 else "§§ 244(2), 243(2)"
            reason = Phrase("average weight of the portfolio × concentration ratio")
            open_to_it.append(self.weight(pct, paragraph, reason))
        if pool.exposure and stake.facility and stake.share == 1:
            open_to_it.append(
                self.weight(pool.highest_pct, "§ 243(4)", Phrase("highest weight in the portfolio"))
            )
        return min(open_to_it, key=lambda each: each.pct)

    def _internal(self, stake: Stake, rating: TrancheRating | None) -> Verdict:
        """§ 255(1)."""
        whole = stake.share == 1
        if rating:
            return self._by_table_18(stake, _long_term(deciding_step(rating), rating), "§ 257")
        if stake.internal_step and whole and self.transaction.abcp[0]:
            return self._by_table_18(stake, stake.internal_step, "§§ 259, 257")
        if stake.tranche and (inferred := self._inferred_step(stake.tranche)):
            return self._by_table_18(stake, inferred, "§§ 256, 257")
        if stake.tranche and self.pool.formula:
            return self._by_formula(stake, stake.tranche)
        if stake.fallback and whole and self.pool.standardised.exposure:
            pct = self.pool.standardised.highest_pct
            return Verdict(self.weight(pct, "§ 260", Phrase("highest standardised weight in the portfolio")))
        if stake.tranche and self.pool.k_irb is not None:
            self.lacking.add(Phrase("needs a fitting effective_number and lgd for the supervisory formula"))
        return Verdict(self.weight(tables.FULL_PCT, "§ 255(1)", Phrase("unrated, and no formula applies")))

    def _inferred_step(self, tranche: Tranche) -> int | None:
        """§ 256(1): the best rating of the most senior reference below it."""
        references = [
            (other.rank, _long_term(min(rating.steps), rating))
            for other in self.tranches
            if other.rank > tranche.rank
            and (rating := self.ratings.get(other.id))
            and rating.outlasts_seniors
        ]
        return min(references)[1] if references else None

    def _by_table_18(self, stake: Stake, step: int, paragraph: str) -> Verdict:
        """§ 257(2) to (4)."""
        if step > len(tables.SENIOR):
            return Verdict(self.weight(tables.FULL_PCT, paragraph, Phrase("rated below step 11")), rated=True)
        top = min((each.rank for each in self.tranches), default=0)
        senior = stake.tranche is not None and stake.tranche.rank == top and stake.share == 1
        if self.transaction.resecuritisation[0]:
            senior = senior and not self.transaction.holds_resecuritisations[0]
            column = tables.SENIOR_RESECURITISATION if senior else tables.OTHER_RESECURITISATION
            kind = Phrase("senior re-securitisation") if senior else Phrase("re-securitisation")
        elif (self.pool.effective_number or 0) >= tables.GRANULAR_FROM:
            column, kind = (
                (tables.SENIOR, Phrase("senior")) if senior else (tables.NOT_SENIOR, Phrase("not senior"))
            )
        else:
            column, kind = tables.NOT_GRANULAR, Phrase("not granular")
            if self.pool.effective_number is None and column[step - 1] != tables.SENIOR[step - 1]:
                self.lacking.add(Phrase("needs the effective_number of its claims, § 257(3)"))
        pct = column[step - 1]
        reason = Phrase("step {step}, {kind}: {pct} % × 1.06", step=step, kind=kind, pct=pct)
        return Verdict(self.weight(pct * tables.SCALING, paragraph, reason), rated=True)

    def _by_formula(self, stake: Stake, tranche: Tranche) -> Verdict:
        """§§ 258(2), 261(2) no. 2, 266(3). Tranches of equal rank bear losses as one."""
        formula, amount = self.pool.formula, self.pool.amount
        assert formula is not None
        cushion = sum(to_cents(each.nominal) for each in self.tranches if each.rank > tranche.rank) / amount
        alike = sum(to_cents(each.nominal) for each in self.tranches if each.rank == tranche.rank)
        thickness, below, paragraph = alike / amount * stake.share, Fraction(0), "§ 258"
        if stake.share < 1:
            paragraph = f"§ 261(2), {paragraph}"
        if stake.deduct and cushion < formula.k_irb < cushion + thickness:
            below, paragraph = formula.k_irb - cushion, f"§ 266(3), {paragraph}"
        again = self.transaction.resecuritisation[0]
        floor = tables.RESECURITISATION_FLOOR_PCT if again else tables.FORMULA_FLOOR_PCT
        pct = max(formula.weight_pct(cushion + below, thickness - below), Fraction(floor))
        reason = Phrase(
            "supervisory formula with K_IRB {k_irb:.4f} %, L {cushion:.4f} %, "
            "T {thickness:.4f} %, at least {floor} %",
            k_irb=100 * float(formula.k_irb),
            cushion=100 * float(cushion + below),
            thickness=100 * float(thickness - below),
            floor=floor,
        )
        return Verdict(self.weight(pct, paragraph, reason), deductible=below / thickness)
