"""A protection beside a position that it serves, with the mismatches and haircuts between the two."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import SCALE, Array, Mask
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.day import Day
from core.events.bank.mitigation import AssetKind, CollateralMethod, Dealing, ProtectionKind
from core.events.iso_codes import CURRENCIES
from core.law.solvv.mitigation import haircuts

ASSET_KINDS = {kind.code: kind for kind in AssetKind}
_LONGEST_DAYS = 5 * haircuts.DAYS_A_YEAR


def per_case(rule: Callable[..., Any], *columns: Array) -> Array:
    """The rule's answer for each row. It runs once for each distinct combination of the columns."""
    cases = first = np.zeros(len(columns[0]), np.int64)
    for column in columns:
        stated = np.where(given(column), column, -1) if column.dtype == object else column
        values, codes = np.unique(stated, return_inverse=True)
        _, first, cases = np.unique(cases * len(values) + codes, return_index=True, return_inverse=True)
    answers = map(rule, *(column[first].tolist() for column in columns))
    return np.fromiter(answers, object, len(first)).take(cases)


def _estimate(pct: int | None, days: int, internal_days: int = 0) -> haircuts.Estimate | None:
    return None if pct is None else haircuts.Estimate(Fraction(pct, SCALE), days, max(internal_days, 0))


def _value_haircut(
    holding: int, revaluation: int, band: int, kind: int, step: int, fund: int | None, *own: Any
) -> Fraction:
    fund_pct = None if fund is None else Fraction(fund, SCALE)
    pct = haircuts.table_pct(ASSET_KINDS.get(kind, AssetKind.CASH), step, band, fund_pct)
    return haircuts.scaled(pct, holding, revaluation, _estimate(*own))


@dataclass(frozen=True)
class Pairs:
    day: Day
    protections: Rows
    positions: Rows

    def __len__(self) -> int:
        return len(self.positions)

    def where(self, selection: Array) -> "Pairs":
        return Pairs(self.day, self.protections.where(selection), self.positions.where(selection))

    def of_kind(self, *kinds: ProtectionKind) -> Mask:
        return among(self.protections.kind, kinds)

    def holding(self, *kinds: AssetKind) -> Mask:
        return among(self.protections.asset_kind, kinds)

    @cached_property
    def comprehensive(self) -> Mask:
        """§ 180(1): under internal ratings there is no other method."""
        chosen = self.day.options.collateral_method is CollateralMethod.COMPREHENSIVE
        return np.asarray(self.of_kind(ProtectionKind.FINANCIAL) & (self.positions.irb | chosen))

    @cached_property
    def simple(self) -> Mask:
        return self.of_kind(ProtectionKind.FINANCIAL) & ~self.comprehensive

    @cached_property
    def through_lgd(self) -> Mask:
        """§§ 158, 170."""
        other = self.of_kind(ProtectionKind.RECEIVABLES, ProtectionKind.REAL_ESTATE, ProtectionKind.PHYSICAL)
        return np.asarray(other | (self.of_kind(ProtectionKind.LIFE_INSURANCE) & self.positions.irb))

    @cached_property
    def other_currency(self) -> Mask:
        return np.asarray(self.protections.currency != self.positions.currency)

    @cached_property
    def maturity_factor(self) -> Array:
        """§§ 182, 186. Whatever has no date counts as running for five years or more."""
        days = (
            np.where(end == NO_DATE, _LONGEST_DAYS, (end - self.day.ordinal).clip(0, _LONGEST_DAYS))
            for end in (self.protections.maturity_date, self.positions.maturity_date)
        )
        return per_case(haircuts.maturity_factor, *days)

    @cached_property
    def exchange_rate(self) -> Array:
        """Units of the position's currency for one of the protection's; 0 without a rate."""

        def rate(source: int, target: int) -> Fraction:
            if source == target:
                return Fraction(1)
            euros = self.day.market.in_euros(1, CURRENCIES[target])
            return euros and self.day.market.in_euros(1, CURRENCIES[source]) / euros

        return per_case(rate, self.protections.currency, self.positions.currency)

    @cached_property
    def _periods(self) -> tuple[Array, Array]:
        """§§ 193, 194(2)."""
        days = {dealing.code: days for dealing, days in haircuts.HOLDING_DAYS.items()}
        usual = haircuts.HOLDING_DAYS[Dealing.SECURED_LENDING]
        holding = per_case(lambda code: days.get(code, usual), self.positions.secured_dealing)
        return holding.astype(np.int64), np.maximum(self.protections.revaluation_days, 1)

    def _haircut(self, rows: Rows, asset: str) -> Array:
        fields = ("kind", "quality_step", "fund_haircut_pct")
        own = ("own_haircut_pct", "own_haircut_days", "internal_holding_days")
        bands = haircuts.maturity_bands(self.day.ordinal, getattr(rows, f"{asset}_maturity_date"))
        columns = (getattr(rows, f"{asset}_{field}") for field in (*fields, *own))
        return per_case(_value_haircut, *self._periods, bands, *columns)

    def collateral_haircut(self) -> Array:
        """§ 188."""
        return self._haircut(self.protections, "asset")

    def exposure_haircut(self) -> Array:
        """§ 188."""
        return self._haircut(self.positions, "lent_asset")

    def currency_haircut(self) -> Array:
        """§ 189."""
        haircut = per_case(
            lambda holding, days, *own: haircuts.currency_haircut(holding, days, _estimate(*own)),
            *self._periods,
            self.protections.own_fx_haircut_pct,
            self.protections.own_fx_haircut_days,
        )
        return np.where(self.other_currency, haircut, 0)
