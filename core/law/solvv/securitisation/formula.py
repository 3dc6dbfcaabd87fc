"""§ 258 and formula 13, a missing picture; docs/bank/securitisation.md says what it rests on."""

import math
from dataclasses import dataclass
from fractions import Fraction

from core.law.solvv.securitisation.tables import FULL_PCT

_TAU = 1000
_OMEGA = 20
_PLACES = 10**9


@dataclass(frozen=True)
class SupervisoryFormula:
    """The distribution of a portfolio's losses, in the letters of the formula."""

    k_irb: Fraction
    h: float
    c: float
    shape: tuple[float, float] | None
    """a and b. Without them Beta is 0, as for one claim that is lost in full."""

    @classmethod
    def of(cls, k_irb: Fraction, number: Fraction, lgd: Fraction) -> "SupervisoryFormula | None":
        if not 0 < k_irb < 1 or lgd <= 0:
            return None
        h = max(float(1 - k_irb / lgd), 0.0) ** float(number)
        if number == 1 and lgd == 1:
            return cls(k_irb, h, 1.0, None)
        return cls._fitted(k_irb, h, float(((lgd - k_irb) * k_irb + (1 - lgd) * k_irb / 4) / number))

    @classmethod
    def of_retail(cls, k_irb: Fraction) -> "SupervisoryFormula | None":
        """§ 258(4)."""
        return cls._fitted(k_irb, 0.0, 0.0)

    @classmethod
    def _fitted(cls, k_irb: Fraction, h: float, v: float) -> "SupervisoryFormula | None":
        """None where the figures describe no distribution."""
        k = float(k_irb)
        if h >= 1:
            return None
        c = k / (1 - h)
        f = (v + k * k) / (1 - h) - c * c + ((1 - k) * k - v) / ((1 - h) * _TAU)
        g = (1 - c) * c / f - 1 if f > 0 else 0
        return cls(k_irb, h, c, (g * c, g * (1 - c))) if g > 0 else None

    def _beta(self, x: float, raised: int = 0) -> float:
        from scipy.special import betainc

        return float(betainc(self.shape[0] + raised, self.shape[1], min(x, 1.0))) if self.shape else 0.0

    def _k(self, x: float) -> float:
        return (1 - self.h) * ((1 - self._beta(x)) * x + self._beta(x, 1) * self.c)

    def _s(self, point: Fraction) -> Fraction:
        if point <= self.k_irb:
            return point
        x, k = float(point), float(self.k_irb)
        d = 1 - (1 - self.h) * (1 - self._beta(k))
        beyond = self._k(x) - self._k(k) - d * k / _OMEGA * math.expm1(_OMEGA * (k - x) / k)
        return self.k_irb + Fraction(beyond)

    def weight_pct(self, cushion: Fraction, thickness: Fraction) -> Fraction:
        """Of the slice from L to L + T, before the floor, to nine decimal places."""
        pct = FULL_PCT * (self._s(cushion + thickness) - self._s(cushion)) / thickness
        return min(Fraction(round(pct * _PLACES), _PLACES), Fraction(FULL_PCT))
