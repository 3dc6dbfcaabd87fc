"""What an IRB weight depends on, whether the exposure is a position, a derivative or a part of one."""

from dataclasses import dataclass, fields, replace

import numpy as np

from core.basics.exact import Array, Mask
from core.book.columns import given
from core.book.rows import Rows, among, places_in
from core.engine.choice import Choice, always
from core.engine.day import Day
from core.engine.treatments import Factor
from core.events.vocabulary import OFF_BALANCE, Kind
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.derivatives import Derivatives
from core.law.solvv.irb import parameters
from core.law.solvv.irb.parameters import as_floats


@dataclass(frozen=True)
class IrbExposures:
    """Rates and years are floats, NaN where there is none."""

    rows: Rows
    exposure: Array
    """The base of § 100, before `factor`, in cents / `scale`."""
    currency: Array
    irb_class: Array
    pd: Array
    lgd: Array
    maturity: Array
    turnover: Array
    """In euros."""
    factor: Choice[Factor]
    own_lgd: Mask
    guarantor_pd: Array
    """Only under double default, § 86(3)."""
    slot: Array
    is_cash: Mask
    is_drawn: Mask
    scale: int = 1

    def __len__(self) -> int:
        return len(self.rows)

    def where(self, selection: Array) -> "IrbExposures":
        places = places_in(selection)
        held = {field.name: getattr(self, field.name) for field in fields(self)}
        arrays = {name: values.take(places) for name, values in held.items() if hasattr(values, "take")}
        return replace(self, rows=self.rows.where(places), factor=self.factor.where(places), **arrays)

    def in_sets(self, maturity: Array) -> "IrbExposures":
        """§ 96(2) nos. 2 and 3: with the maturity of each row's netting set, where that is not NaN."""
        counts = parameters.uses_own_maturity(self.rows) & (self.slot == 0) & ~np.isnan(maturity)
        return replace(self, maturity=np.where(counts, maturity, self.maturity))

    @classmethod
    def of_positions(cls, positions: Positions) -> "IrbExposures":
        rows = positions.rows
        base, factor = parameters.assessment_base(positions), parameters.conversion_factors(rows)
        return cls._of(positions.day, rows, rows.kind, base, factor)

    @classmethod
    def of_derivatives(
        cls, derivatives: Derivatives, exposure: Array, factor: Choice[Factor] | None = None
    ) -> "IrbExposures":
        """§ 100(3)."""
        claims = np.full(len(derivatives), Kind.RECEIVABLE.code)
        factor = factor or always(parameters.IN_FULL, len(derivatives))
        return cls._of(derivatives.day, derivatives.rows, claims, exposure, factor)

    @classmethod
    def _of(cls, day: Day, rows: Rows, kind: Array, base: Array, factor: Choice[Factor]) -> "IrbExposures":
        return cls(
            rows=rows,
            exposure=base,
            currency=rows.currency,
            irb_class=rows.irb_exposure_class,
            pd=np.maximum(as_floats(rows.irb_pd), parameters.minimum_pd(rows)),
            lgd=parameters.loss_given_default(rows, kind == Kind.COVERED_BOND.code),
            maturity=parameters.effective_maturity(day, rows),
            turnover=np.where(given(rows.irb_turnover), rows.irb_turnover / 100, np.nan),
            factor=factor,
            own_lgd=given(rows.irb_lgd),
            guarantor_pd=np.maximum(as_floats(rows.irb_guarantor_pd), parameters.MINIMUM_PD),
            slot=rows.irb_slot,
            is_cash=among(kind, {Kind.CASH, Kind.GOLD}),
            is_drawn=~among(kind, OFF_BALANCE),
        )
