"""What the measure of liquidity answers."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from typing import Self

from core.engine.result import Finding, Status, Value


class LiquidityResult(Value):
    """Amounts are euros with two decimals, and a list of four has one for each band."""

    entity: str
    date: dt.date
    status: Status
    ratio: Decimal | None
    """Null where nothing is owed in the band, as is each of the three below."""
    observation_ratios: list[Decimal | None]
    shortfall: Decimal
    means: list[Decimal]
    obligations: list[Decimal]
    rows: dict[str, list[Decimal]]
    """The weighted amounts of the detail rows of LV 1. A row of zeros is absent."""
    gaps: list[Finding]
    warnings: list[Finding]
    warning_ratio: Decimal = Decimal(1)
    required_ratio: Decimal = Decimal(1)
    """Above 1 by an order under KWG § 51b(3)."""
    special_ratio: Decimal | None = None
    """Row 360 of LV 2, as stated."""
    below_level: bool = False
    """Whether the unrounded ratio is below `warning_ratio`, whatever the status."""

    def with_gaps(self, gaps: Sequence[Finding], *, first: bool = True) -> Self:
        """With inputs that are known to be missing from outside the book."""
        if not gaps:
            return self
        status = self.status if self.status is Status.BREACH else Status.INCOMPLETE
        every = [*gaps, *self.gaps] if first else [*self.gaps, *gaps]
        return self.model_copy(update={"status": status, "gaps": every})
