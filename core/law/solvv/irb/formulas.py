"""Annex 2, formulas 1 to 4. All values are fractions, and no weight holds the factor 1.06.

scipy's functions work element by element, so a row's weight does not depend on the rows beside it.
They are imported late, because a cooperative never needs them.
"""

import numpy as np

from core.basics.exact import Array
from core.book.rows import among
from core.events.bank.irb import COMPANIES, RETAIL, IrbClass

SCALING_FACTOR = 1.06
FULL_LOSS = 12.5
_CONFIDENCE = 0.999


def conditional_pd(pd: Array, correlation: Array) -> Array:
    """§ 87, formula 1."""
    from scipy.special import ndtr, ndtri

    shifted = ndtri(pd) + np.sqrt(correlation) * ndtri(_CONFIDENCE)
    return np.asarray(ndtr(shifted / np.sqrt(1 - correlation)))


def _between(pd: Array, lowest: float, highest: float, steepness: int) -> Array:
    """§ 90, formula 2."""
    from scipy.special import expm1

    share = expm1(-steepness * pd) / expm1(-steepness)
    return np.asarray(lowest * share + highest * (1 - share))


def size_discount(turnover: Array) -> Array:
    """§ 91, formula 3. The turnover is in euros, NaN if it is not known."""
    millions = np.clip(np.where(np.isnan(turnover), 50, turnover / 1e6), 5, 50)
    return np.asarray(0.04 * (1 - (millions - 5) / 45))


def correlation(irb_class: Array, pd: Array, turnover: Array) -> Array:
    """§ 89."""
    return np.select(
        [
            irb_class == IrbClass.RESIDENTIAL_MORTGAGE.code,
            irb_class == IrbClass.REVOLVING_RETAIL.code,
            irb_class == IrbClass.OTHER_RETAIL.code,
        ],
        [0.15, 0.04, _between(pd, 0.03, 0.16, 35)],
        _between(pd, 0.12, 0.24, 50) - size_discount(turnover) * among(irb_class, COMPANIES),
    )


def maturity_adjustment(pd: Array, maturity: Array) -> Array:
    """§ 95, formula 4."""
    from scipy.special import xlogy

    slope = np.square(0.11852 - 0.05478 * xlogy(1, np.where(pd > 0, pd, 1)))
    with np.errstate(divide="ignore"):
        return np.asarray((1 + (maturity - 2.5) * slope) / (1 - 1.5 * slope))


def _unadjusted(irb_class: Array, pd: Array, lgd: Array, turnover: Array) -> Array:
    return np.asarray(FULL_LOSS * lgd * (conditional_pd(pd, correlation(irb_class, pd, turnover)) - pd))


def risk_weight(irb_class: Array, pd: Array, lgd: Array, maturity: Array, turnover: Array) -> Array:
    """§ 86(1). `irb_class` holds codes of `IrbClass`; floors are the caller's.

    Formula 4 has a pole at a PD near 0.0003 %. No weight is negative, and none exceeds the loss of the
    whole exposure.
    """
    adjustment = np.where(among(irb_class, RETAIL), 1, maturity_adjustment(pd, maturity))
    return np.asarray(np.clip(_unadjusted(irb_class, pd, lgd, turnover) * adjustment, 0, FULL_LOSS))


def double_default_weight(
    pd: Array, guarantor_pd: Array, lgd: Array, maturity: Array, turnover: Array
) -> Array:
    """§ 86(3). A retail claim takes the corporate function too, §§ 89(1), 90(1), 95."""
    corporate = np.full(len(pd), IrbClass.CORPORATE.code)
    adjustment = maturity_adjustment(np.minimum(pd, guarantor_pd), np.maximum(maturity, 1))
    return np.asarray(_unadjusted(corporate, pd, lgd, turnover) * adjustment * (0.15 + 160 * guarantor_pd))
