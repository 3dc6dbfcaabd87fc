"""§§ 226, 228, 257(3) and formula 13: what is known about a securitised portfolio."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from core.basics.exact import SCALE, Array, to_cents
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows
from core.engine.day import Day
from core.engine.lines import Lines, Totals
from core.engine.treatments import Charged
from core.events.vocabulary import Kind
from core.law.common.credit.tranches import WeighedPool, in_euros, transaction_gap
from core.law.common.ledger.balances import Positions
from core.law.solvv import mitigation
from core.law.solvv.form import Row
from core.law.solvv.irb.exposures import IrbExposures
from core.law.solvv.securitisation import tables
from core.law.solvv.securitisation.formula import SupervisoryFormula
from core.law.solvv.standardised import positions as standardised

_PER_CAPITAL = Fraction(100, tables.CAPITAL_RATIO_PCT)


@dataclass(frozen=True)
class Pool:
    """Amounts are euro cents. What the transaction's `pool_figures` state goes before the ledger."""

    day: Day
    transaction: Rows

    @cached_property
    def weighed(self) -> WeighedPool:
        return WeighedPool.weighed(
            self.day, self.transaction, mitigation.credit_lines, Row.PAST_DUE, tables.PAST_DUE_PCT
        )

    @cached_property
    def standardised(self) -> WeighedPool:
        """§§ 243, 260: as if all of it fell under the standardised approach."""
        if not self._ledger.rows.irb.any():
            return self.weighed
        return WeighedPool.weighed(
            self.day, self.transaction, standardised.position_lines, Row.PAST_DUE, tables.PAST_DUE_PCT
        )

    @cached_property
    def _ledger(self) -> Positions:
        return Positions.of(self.day, self.transaction.referred_by("position", "securitised_in"))

    @cached_property
    def _bases(self) -> Array:
        """§§ 49, 100: an internally rated claim counts before its provisions."""
        rows = self._ledger.rows
        cents = standardised.assessment_base(self._ledger) + rows.provisions * rows.irb
        return in_euros(self.day, rows.currency, cents)

    @cached_property
    def _listed(self) -> Fraction:
        holdings = self.transaction.pool[0] or ()
        values = (self.day.market.in_euros(to_cents(each.amount), each.currency) for each in holdings)
        return sum(values, Fraction(0))

    def _stated(self, figure: str) -> Fraction | None:
        value = getattr(self.transaction, f"pool_figures_{figure}")[0]
        return None if value is None else Fraction(value, SCALE)

    @cached_property
    def amount(self) -> Fraction:
        """0 if the portfolio is not wholly known."""
        if given(self.transaction.pool_figures_amount)[0]:
            return Fraction(int(self.transaction.pool_figures_amount[0]))
        return self._listed + self._bases.sum() if self.weighed.exposure else Fraction(0)

    @cached_property
    def weighted(self) -> Fraction:
        """With 12.5 times the expected loss."""
        if k_irb := self._stated("k_irb"):
            return k_irb * self.amount * _PER_CAPITAL
        return self.weighed.weighted + _PER_CAPITAL * sum(
            self.day.market.in_euros(cents, currency) * each.pct / 100
            for each, currency, cents in Totals(self.weighed.lines).of(Charged)
            if each.row in (Row.EXPECTED_LOSS, Row.EQUITY_EXPECTED_LOSS)
        )

    @property
    def weighted_for_cap(self) -> Fraction:
        """§§ 249(2), 263(1)."""
        past_due = 0 if self._stated("k_irb") else self.weighed.weighted_for_cap - self.weighed.weighted
        return self.weighted + past_due

    @property
    def average_pct(self) -> Fraction:
        return 100 * self.weighted / self.amount

    @property
    def _mostly_irb(self) -> bool:
        return bool(2 * self._bases[self._ledger.rows.irb].sum() >= self._bases.sum() + self._listed > 0)

    @cached_property
    def k_irb(self) -> Fraction | None:
        known = self.amount and (self._stated("k_irb") or self._mostly_irb)
        return self.weighted / self.amount / _PER_CAPITAL if known else None

    @cached_property
    def _exposures(self) -> tuple[Array, Array]:
        """Exposure value and LGD of each ledger position. Formula 13 no. 6: without a rating, all is lost."""
        rows = self._ledger.rows
        factors = standardised.conversion_factors(rows).array(lambda each: Fraction(each.pct, 100), object)
        values, lgd = self._bases * factors, np.full(len(rows), Fraction(1), object)
        if rows.irb.any():
            rated = IrbExposures.of_positions(self._ledger.where(rows.irb))
            places = rows.places_of(rated.rows.index)
            converted = rated.factor.array(lambda each: Fraction(each.pct, 100 * rated.scale), object)
            values[places] = in_euros(self.day, rated.currency, rated.exposure) * converted
            lgd[places] = np.rint(np.nan_to_num(rated.lgd, nan=1) * 1e12).astype(np.int64).astype(object)
            lgd[places] *= Fraction(1, 10**12)
        return values, lgd

    @cached_property
    def effective_number(self) -> Fraction | None:
        """Formulas 10 and 11, both missing pictures; docs/bank/securitisation.md says what they rest on."""
        largest = self._stated("largest_share")
        if stated := self._stated("effective_number") or (largest and 1 / largest):
            return stated
        debtors = self._ledger.rows.follow("counterparty")
        # Listed holdings and pooled counterparties do not tell their debtors apart.
        if self._listed or debtors.pool.any() or not self.weighed.exposure:
            return None
        _, debtor = np.unique(np.where(debtors.group > 0, -debtors.group, debtors.index), return_inverse=True)
        owed = np.zeros(debtor.max() + 1, object)
        np.add.at(owed, debtor, self._exposures[0])
        return Fraction(owed.sum() ** 2, (owed * owed).sum()) if owed.any() else None

    @property
    def _lgd(self) -> Fraction | None:
        if self.transaction.resecuritisation[0]:
            return Fraction(1)
        if stated := self._stated("lgd"):
            return stated
        if (self._stated("largest_share") or 1) <= tables.SMALL_SHARE:
            return tables.SIMPLIFIED_LGD
        values, lgd = self._exposures
        if not self._mostly_irb or not values.any():
            return None
        return Fraction((values * lgd).sum() + self._listed, values.sum() + self._listed)

    @cached_property
    def formula(self) -> SupervisoryFormula | None:
        if self.k_irb is None:
            return None
        if self.transaction.pool_figures_retail[0]:
            return SupervisoryFormula.of_retail(self.k_irb)
        number, lgd = self.effective_number, self._lgd
        return None if number is None or lgd is None else SupervisoryFormula.of(self.k_irb, number, lgd)

    def findings(self, originator: bool) -> Iterator[Lines]:
        transaction = self.transaction
        yield from self.weighed.findings
        if originator and self._bases.any() and self._mostly_irb != transaction.irb_approach[0]:
            yield from transaction_gap(
                transaction, Phrase("has an irb_approach at odds with its portfolio, § 226")
            )
        nested = self._ledger.of_kind(Kind.SECURITISATION).any() or any(
            each.kind is Kind.SECURITISATION for each in transaction.pool[0] or ()
        )
        if nested and not transaction.resecuritisation[0]:
            yield from transaction_gap(
                transaction, Phrase("holds securitisations and must state resecuritisation")
            )
