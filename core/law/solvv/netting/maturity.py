"""§ 96(2) nos. 2 and 3: under own estimates, a netting set has one maturity."""

from fractions import Fraction

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import SCALE, Array
from core.book.columns import given
from core.book.rows import Rows
from core.events.bank.netting import Covers
from core.law.solvv.irb.parameters import DAYS_IN_YEAR, LONGEST_MATURITY, uses_own_maturity
from core.law.solvv.netting.derivatives import sum_in_euros
from core.law.solvv.netting.sets import NettingSet

_REPO_DAYS, _COLLATERALISED_DAYS = 5, 10


def _least_days(netting_set: NettingSet, claims: Rows) -> int:
    """`irb.short_term` on every claim states that the set is all but fully collateralised."""
    if netting_set.terms and netting_set.terms.covers is Covers.REPOS:
        return _REPO_DAYS
    return _COLLATERALISED_DAYS if claims.irb_short_term.all() else DAYS_IN_YEAR


def average_maturity(netting_set: NettingSet, claims: Rows, members: Rows, notional: Array) -> float:
    """In years, over claims and obligations by their notional. NaN where it has no bearing."""
    if not uses_own_maturity(claims).any():
        return np.nan
    stated = given(members.irb_maturity_years)
    # A claim without a term is a gap; a debt without one is due at once.
    dated = stated | (members.maturity_date != NO_DATE) | ~members.irb
    days = np.maximum(members.maturity_date - netting_set.day.ordinal, 0).astype(object) * SCALE
    days[stated] = members.irb_maturity_years[stated].astype(object) * DAYS_IN_YEAR
    weights = notional.astype(object) * dated
    if not (whole := sum_in_euros(netting_set, weights, members.currency)):
        return np.nan
    average = sum_in_euros(netting_set, weights * days, members.currency) / whole / SCALE
    years = max(average, Fraction(_least_days(netting_set, claims))) / DAYS_IN_YEAR
    return min(float(years), LONGEST_MATURITY)
