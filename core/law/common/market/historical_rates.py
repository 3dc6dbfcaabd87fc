"""Structural equity may stay at the exchange rate of its first booking."""

from collections.abc import Hashable
from dataclasses import replace
from fractions import Fraction

import numpy as np

from core.basics.exact import SCALE
from core.basics.language import Phrase
from core.book.columns import given
from core.engine.choice import by_value
from core.engine.lines import Lines
from core.engine.treatments import Charged, Factor, Weighted
from core.events.iso_codes import EUR


def at_historical_rates(lines: Lines, paragraph: str) -> Lines:
    """Such a line counts as euros, and its factor does the conversion."""
    if not len(lines.rows.stating("historical_rate")):
        return lines

    def converted(treatment: Hashable, rate: int) -> Hashable:
        if not rate or not isinstance(treatment, Weighted | Charged):
            return treatment
        part: Factor | Charged = treatment.factor if isinstance(treatment, Weighted) else treatment
        changed = replace(
            part,
            pct=part.pct * Fraction(SCALE, rate),
            paragraph=f"{part.paragraph}, {paragraph}",
            reason=Phrase(
                "{reason}; units of foreign currency at the rate of first booking", reason=part.reason
            ),
        )
        return (
            Weighted(treatment.weight, changed)
            if isinstance(treatment, Weighted) and isinstance(changed, Factor)
            else changed
        )

    rates = lines.rows.historical_rate
    treatment = lines.treatment.combine(by_value(np.where(given(rates), rates, 0), int), converted)
    return replace(lines, treatment=treatment, currency=np.where(given(rates), EUR, lines.currency))
