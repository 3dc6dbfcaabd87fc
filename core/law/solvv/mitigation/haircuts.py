"""§§ 155, 156, 186 to 197: which assets count, and their haircuts. A haircut is a fraction of 1."""

import datetime as dt
from fractions import Fraction
from functools import lru_cache
from math import isqrt
from typing import NamedTuple

import numpy as np

from core.basics.dates import months_later
from core.basics.exact import Array
from core.events.bank.mitigation import FUNDS, Asset, AssetKind, Dealing

HOLDING_DAYS = {Dealing.SECURED_LENDING: 20, Dealing.CAPITAL_MARKET: 10, Dealing.REPO: 5}
"""§ 193."""
TABLE_DAYS = 10
CURRENCY_PCT = 8
DAYS_A_YEAR = 365
_ROOT_UNIT = 10**18

# Table 16, by quality step: up to one year, up to five, longer.
_SOVEREIGN_PCT: dict[int, tuple[Fraction | int, ...]] = {
    1: (Fraction(1, 2), 2, 4),
    2: (1, 3, 6),
    3: (1, 3, 6),
    4: (15, 15, 15),
}
_OTHER_DEBT_PCT = {1: (1, 4, 8), 2: (2, 6, 12), 3: (2, 6, 12)}
_FLAT_PCT = {AssetKind.CASH: 0, AssetKind.INDEX_EQUITY: 15, AssetKind.GOLD: 15}
_ANY_OTHER_PCT = 25


class Estimate(NamedTuple):
    """A bank's own haircut, § 196."""

    pct: Fraction
    days: int
    internal_days: int = 0


@lru_cache(maxsize=1024)
def _root(numerator: int, denominator: int) -> Fraction:
    """Cut after 18 places, in integers, so that every machine agrees."""
    return Fraction(isqrt(numerator * _ROOT_UNIT**2 // denominator), _ROOT_UNIT)


def is_eligible(kind: AssetKind, step: int | None, comprehensive: bool = True) -> bool:
    """§§ 155, 156."""
    if kind is AssetKind.SOVEREIGN_DEBT:
        return step in _SOVEREIGN_PCT
    if kind is AssetKind.OTHER_DEBT:
        return step in _OTHER_DEBT_PCT
    if kind in (AssetKind.LISTED_EQUITY, AssetKind.WIDER_FUND):
        return comprehensive
    return kind is not AssetKind.OTHER


def maturity_bands(today: int, maturity: Array) -> Array:
    """0 within one year, 1 within five, else 2."""
    return np.asarray(months_later(today, np.array([12, 60])).searchsorted(maturity))


def table_pct(kind: AssetKind, step: int | None, band: int, fund_pct: Fraction | None) -> Fraction:
    """§ 192, for ten days."""
    if kind in FUNDS and fund_pct is not None:
        return fund_pct
    if kind is AssetKind.UNRATED_BANK_DEBT:
        return Fraction(_OTHER_DEBT_PCT[2][band])
    if kind is AssetKind.SOVEREIGN_DEBT and step in _SOVEREIGN_PCT:
        return Fraction(_SOVEREIGN_PCT[step][band])
    if kind is AssetKind.OTHER_DEBT and step in _OTHER_DEBT_PCT:
        return Fraction(_OTHER_DEBT_PCT[step][band])
    return Fraction(_FLAT_PCT.get(kind, _ANY_OTHER_PCT))


def scaled(pct: Fraction | int, holding_days: int, revaluation_days: int, own: Estimate | None) -> Fraction:
    """§§ 188, 192(1), 194, 197: a ten-day percentage, or else the estimate, for this holding period."""
    pct, days, internal_days = own or (pct, TABLE_DAYS, 0)
    stretch = max(holding_days, internal_days) * (revaluation_days - 1 + holding_days)
    return Fraction(pct, 100) * _root(stretch, days * holding_days)


def currency_haircut(holding_days: int, revaluation_days: int = 1, own: Estimate | None = None) -> Fraction:
    """§§ 189, 195."""
    return scaled(CURRENCY_PCT, holding_days, revaluation_days, own)


def value_haircut(asset: Asset, date: dt.date, holding_days: int, revaluation_days: int = 1) -> Fraction:
    """§ 188, also for an asset that was lent and would not be eligible itself."""
    band = int(maturity_bands(date.toordinal(), np.array((asset.maturity_date or date).toordinal())))
    fund_pct = None if asset.fund_haircut_pct is None else Fraction(asset.fund_haircut_pct)
    own = None
    if asset.own_haircut_pct is not None and asset.own_haircut_days:
        own = Estimate(
            Fraction(asset.own_haircut_pct), asset.own_haircut_days, asset.internal_holding_days or 0
        )
    pct = table_pct(asset.kind, asset.quality_step, band, fund_pct)
    return scaled(pct, holding_days, revaluation_days, own)


def maturity_factor(protection_days: int, exposure_days: int) -> Fraction:
    """§§ 182, 186: for the days that remain, in years of 365 days."""
    exposure_days = min(exposure_days, 5 * DAYS_A_YEAR)
    if protection_days >= exposure_days:
        return Fraction(1)
    if 4 * protection_days <= DAYS_A_YEAR:
        return Fraction(0)
    return Fraction(4 * protection_days - DAYS_A_YEAR, 4 * exposure_days - DAYS_A_YEAR)
