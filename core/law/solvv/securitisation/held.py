"""§§ 238 to 241, 251 to 254 and 266: our positions in one transaction, before any cap."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from core.basics.exact import SCALE, Array, Mask
from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.choice import Choice, always, by_value
from core.engine.lines import Doubt, Lines, noted_by_id
from core.engine.treatments import Charged, Factor, Weight, Weighted
from core.law.common.credit.tranches import counted_once, in_euros, with_second_loss
from core.law.common.ledger.balances import Positions
from core.law.solvv.form import Row
from core.law.solvv.securitisation import tables
from core.law.solvv.securitisation.weights import Deal, Stake, Verdict
from core.law.solvv.standardised.positions import assessment_base

IN_FULL = Factor(100, "§§ 239(2), 252(2)", Phrase("counted in full"))
_CANCELLABLE = Factor(
    0, "§§ 239(2), 252(2)", Phrase("eligible liquidity facility that can be cancelled at once")
)
_FACILITY = Factor(50, "§ 239(2) no. 2", Phrase("unrated eligible liquidity facility"))


def _stakes(deal: Deal, rows: Rows, base: Array, unprotected: Array) -> Choice[Stake]:
    numbers = np.zeros(len(rows), np.int32)
    for number, tranche in enumerate(deal.tranches, 1):
        numbers[rows.tranche == tranche.id] = number
    stakes = Choice(numbers, [Stake(None), *map(Stake, deal.tranches)])
    junior = rows.tranche_terms_covers_senior_part & (unprotected > 0)
    shares = by_value(np.where(junior, unprotected, 1), int).combine(
        by_value(np.where(junior, base, 1), int), Fraction
    )
    terms: dict[str, Choice[object]] = {
        "facility": by_value(rows.tranche_terms_eligible_facility.astype(np.int8), bool),
        "fallback": by_value(rows.tranche_terms_fallback_approved.astype(np.int8), bool),
        "internal_step": by_value(np.maximum(rows.tranche_terms_internal_step, 0), int),
        "deduct": by_value(rows.deduct.astype(np.int8), bool),
        "share": shares,
    }
    for name, values in terms.items():
        stakes = stakes.combine(values, lambda stake, value, name=name: stake._replace(**{name: value}))  # type: ignore[misc]
    # Only what is held is weighed, so that nothing else can report a gap.
    return by_value(stakes.codes, stakes.options.__getitem__)


def _conversion_factors(deal: Deal, rows: Rows, rated: Mask) -> Choice[Factor]:
    """§§ 239(2), 252(2)."""
    halved = rows.tranche_terms_eligible_facility & ~rated & (not deal.irb)
    return Choice(np.where(rows.tranche_terms_cancellable, 2, halved), [IN_FULL, _FACILITY, _CANCELLABLE])


def _with_abcp_second_loss(deal: Deal, rows: Rows, verdicts: Choice[Verdict]) -> Choice[Weight]:
    """§ 243(3)."""
    weights = verdicts.map(lambda each: each.weight)
    if deal.irb or not deal.transaction.abcp[0] or not deal.pool.standardised.exposure:
        return weights
    pct = max(deal.pool.standardised.highest_pct, Fraction(tables.ABCP_FLOOR_PCT))
    second_loss = deal.weight(pct, "§ 243(3)", Phrase("second loss in an ABCP programme"))
    lowered = with_second_loss(rows, weights, deal.tranches, second_loss, weights.array(is_full))
    barred = verdicts.array(lambda each: each.rated) | rows.tranche_terms_covers_senior_part
    return lowered.replacing(barred, weights.where(barred))


def is_full(weight: Weight) -> bool:
    return weight.pct == tables.FULL_PCT


def effective_pct(treatment: Hashable) -> Fraction:
    """Of the amount, the weighted value. A deduction has none."""
    if isinstance(treatment, Weighted):
        return Fraction(treatment.weight.pct * treatment.factor.pct, 100)
    return Fraction(0)


@dataclass(frozen=True)
class Held:
    """Each position falls into a collateralised, a guaranteed and an unprotected part."""

    deal: Deal
    positions: Positions
    collateralised: Array
    guaranteed: Array
    unprotected: Array
    treatment: Choice[Weighted]
    """Of the unprotected part."""
    split_off: Choice[Fraction]

    @classmethod
    def of(cls, deal: Deal, positions: Positions) -> "Held":
        rows = positions.rows
        base = (assessment_base(positions) + rows.provisions * deal.irb) * ~rows.cleared
        collateralised = np.minimum(rows.tranche_terms_collateral, base)
        guaranteed = np.minimum(rows.tranche_terms_guaranteed, base - collateralised)
        unprotected = base - collateralised - guaranteed
        verdicts = _stakes(deal, rows, base, unprotected).map(deal.verdict)
        factors = _conversion_factors(deal, rows, verdicts.array(lambda each: each.rated))
        treatment = _with_abcp_second_loss(deal, rows, verdicts).combine(factors, Weighted)
        split_off = verdicts.map(lambda each: each.deductible)
        pct = treatment.combine(split_off, _before_splitting).array(Fraction, object)
        unprotected = counted_once(rows, unprotected, pct)
        return cls(deal, positions, collateralised, guaranteed, unprotected, treatment, split_off)

    @property
    def weighted(self) -> Array:
        """§ 232(2): in euro cents, what is unprotected, whether it is deducted or not."""
        pct = self.treatment.combine(self.split_off, _before_splitting).array(Fraction, object)
        return np.asarray(
            in_euros(self.positions.day, self.positions.rows.currency, self.unprotected) * pct / 100
        )

    @property
    def in_full(self) -> Mask:
        return self.treatment.array(lambda each: is_full(each.weight))

    def lines(self, treatment: Choice[Hashable], cents: Array) -> Iterator[Lines]:
        if (some := cents != 0).any():
            rows = self.positions.rows.where(some)
            yield Lines(rows, treatment.where(some), cents[some], rows.currency)

    def protected_lines(self) -> Iterator[Lines]:
        """§§ 238(2), 241, 251(2), 254."""
        deal, factors = self.deal, self.treatment.map(lambda each: each.factor)
        nothing = deal.weight(
            0, "§ 251(2)" if deal.irb else "§ 238(2)", Phrase("covered by financial collateral")
        )
        yield from self.lines(factors.map(lambda factor: Weighted(nothing, factor)), self.collateralised)
        if self.guaranteed.any():
            stated = np.where(self.guaranteed > 0, self.positions.rows.tranche_terms_guarantor_weight_pct, 0)
            paragraph = "§ 254" if deal.irb else "§ 241"
            weights = by_value(
                stated, lambda pct: deal.weight(Fraction(pct, SCALE), paragraph, Phrase("guaranteed"))
            )
            yield from self.lines(weights.combine(factors, Weighted), self.guaranteed)

    def unprotected_lines(self) -> Iterator[Lines]:
        """§§ 240(1), 253(1), 266."""
        deducted = self.positions.rows.deduct & self.in_full
        kept = self.treatment.combine(self.split_off, _rest)
        yield from self.lines(kept, self.unprotected * ~deducted)

    def _deducted_pct(self) -> Choice[Fraction]:
        whole = self.positions.rows.deduct & self.in_full
        shares = self.split_off.replacing(whole, always(Fraction(1), int(whole.sum())))
        return shares.combine(self.treatment, lambda share, each: share * each.factor.pct)

    def deduction_lines(self) -> Iterator[Lines]:
        """§§ 265 to 268."""
        paragraph, pct = "§§ 266, 268" if self.deal.irb else "§§ 266, 267", self._deducted_pct()
        deducted = pct.map(
            lambda each: Charged(
                Row.DEDUCTED_SECURITISATIONS, each, paragraph, Phrase("deducted from own funds")
            )
        )
        yield from self.lines(deducted, self.unprotected * pct.array(bool))
        if self.deal.irb:
            relief = Charged(Row.DEDUCTED_SECURITISATIONS, 100, "§ 268(2)", Phrase("less its provisions"))
            yield from self.lines(always(relief, len(self.positions)), -self._provisions_deducted())

    def _provisions_deducted(self) -> Array:
        deduction = self.unprotected.astype(object) * self._deducted_pct().array(Fraction, object) // 100
        return np.asarray(np.minimum(self.positions.rows.provisions, deduction), np.int64)

    def provision_lines(self) -> Iterator[Lines]:
        """§ 253(3): less 12.5 times the provisions that no deduction has used, to the last whole cent."""
        rows = self.positions.rows
        if self.deal.irb and rows.provisions.any():
            pct = self.treatment.combine(self.split_off, _rest).array(effective_pct, object)
            capital = (
                (self.unprotected * ~(rows.deduct & self.in_full)).astype(object) * pct // tables.FULL_PCT
            )
            used = np.minimum(rows.provisions - self._provisions_deducted(), capital).astype(np.int64)
            relief = Weighted(
                self.deal.weight(tables.FULL_PCT, "§ 253(3)", Phrase("less its provisions")), IN_FULL
            )
            yield from self.lines(always(relief, len(rows)), -used)

    def findings(self) -> Iterator[Lines]:
        rows = self.positions.rows
        yield from doubts(
            rows.where(rows.deduct & ~self.in_full & ~self.split_off.array(bool)),
            Phrase("is weighted, not deducted: § 266 allows that only at 1,250 %"),
        )
        if not (self.deal.irb and self.deal.transaction.abcp[0]):
            assessed = rows.where(rows.tranche_terms_internal_step > 0)
            yield from doubts(
                assessed, Phrase("has an internal_step, which needs abcp and irb_approach, § 259")
            )


def doubts(rows: Rows, cause: Phrase) -> Iterator[Lines]:
    return noted_by_id(
        rows,
        Doubt,
        "securitisation_term_ignored",
        lambda name: Phrase("Position {name} {cause}.", name=name, cause=cause),
    )


def _before_splitting(treatment: Weighted, split_off: Fraction) -> Fraction:
    pct = split_off * tables.FULL_PCT + (1 - split_off) * treatment.weight.pct
    return pct * treatment.factor.pct / 100


def _rest(treatment: Weighted, split_off: Fraction) -> Weighted:
    if not split_off:
        return treatment
    rest = Factor(treatment.factor.pct * (1 - split_off), "§ 266(3)", Phrase("the part above K_IRB"))
    return Weighted(treatment.weight, rest)
