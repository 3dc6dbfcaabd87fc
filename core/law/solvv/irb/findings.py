"""What an IRB position lacks, or asks for that is not supported."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import SCALE
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.day import Day
from core.engine.lines import Doubt, Gap, Lines
from core.events.bank.irb import DEBT, RETAIL, IrbClass
from core.events.bank.trading import Booked
from core.events.vocabulary import OWED_BY_COUNTERPARTY, Kind
from core.law.common.credit.position_weights import overdue_since
from core.law.common.ledger.balances import Positions
from core.law.solvv.irb.parameters import (
    as_floats,
    effective_maturity,
    is_converted,
    is_equity,
    remaining_years,
    uses_own_maturity,
)
from core.law.solvv.naming import noted_by_title
from core.law.solvv.standardised.rules import RULES

_DEFAULT_AFTER_DAYS = 90
_UNSTABLE_BELOW_PD = 0.00001
_UNSUPPORTED = {
    "fund": Phrase("looking through its fund (§ 83)"),
    "historical_rate": Phrase("its historical rate"),
}


_missing = partial(noted_by_title, Gap, "irb_input_missing")
_unsupported = partial(noted_by_title, Gap, "irb_unsupported")
_ignored = partial(noted_by_title, Doubt, "option_ignored")


def input_findings(day: Day, rows: Rows) -> Iterator[Lines]:
    """For positions and derivatives alike."""
    pd, irb_class = as_floats(rows.irb_pd), rows.irb_exposure_class
    timed = ~among(irb_class, RETAIL) | given(rows.irb_guarantor_pd)
    needs_term = (uses_own_maturity(rows) & timed & (pd < 1)) | (rows.irb_slot > 0)
    yield from _missing(
        rows.where(needs_term & np.isnan(remaining_years(day, rows))),
        Phrase("has neither irb.maturity_years nor a maturity_date, and counts with 2.5 years."),
    )
    yield from _missing(
        rows.where((pd == 1) & given(rows.irb_lgd) & ~given(rows.irb_best_estimate_loss)),
        Phrase(
            "is in default without irb.best_estimate_loss (§ 86(2)); its whole LGD counts as expected loss."
        ),
    )
    yield from noted_by_title(
        Doubt,
        "unstable_pd",
        rows.where((irb_class == IrbClass.CENTRAL_GOVERNMENT.code) & (pd > 0) & (pd < _UNSTABLE_BELOW_PD)),
        Phrase("has a PD below 0.001 %, where the maturity adjustment of § 95 is unstable."),
    )
    unused = ~uses_own_maturity(rows) & ~rows.irb_fixed_maturity & among(irb_class, DEBT - RETAIL) & (pd < 1)
    years = as_floats(rows.irb_maturity_years)
    yield from _ignored(
        rows.where(unused & ~np.isnan(years) & (years != effective_maturity(day, rows))),
        Phrase("has no irb.lgd, so the fixed maturity of § 96(1) counts and irb.maturity_years does not."),
    )
    yield from _ignored(
        rows.where((rows.underlying | (rows.basket > 0)) & (rows.book == Booked.BANKING.code)),
        Phrase("states irb, but the asset or basket behind it takes its standardised weight."),
    )


def position_findings(positions: Positions) -> Iterator[Lines]:
    day, rows = positions.day, positions.rows
    irb_class = rows.irb_exposure_class
    yield from input_findings(day, rows)
    for column, what in _UNSUPPORTED.items():
        text = Phrase("states irb, where {what} is not supported and is left out.", what=what)
        yield from _unsupported(rows.where(rows.stating(column)), text)
    yield from _ignored(
        rows.where(rows.mortgage & ~given(rows.irb_lgd)),
        Phrase("states irb, where a mortgage counts only as a protection of kind real_estate (§ 159)."),
    )
    yield from _unsupported(
        rows.where(is_equity(rows) & (positions.balance < 0)),
        Phrase("is short in equity, which is not supported; state the base of § 103 as a positive amount."),
    )
    estimated = given(rows.irb_conversion_factor)
    yield from _missing(
        rows.where(among(irb_class, RETAIL) & is_converted(rows) & ~estimated & ~rows.cleared),
        Phrase("is retail without irb.conversion_factor (§ 101(1)), and counts with the supervisory one."),
    )
    yield from _ignored(
        rows.where(estimated & ~is_converted(rows)),
        Phrase("counts in full by its kind, so irb.conversion_factor does not apply (§ 101(1))."),
    )
    yield from noted_by_title(
        Gap,
        "irb_class_mismatch",
        rows.where(
            (among(rows.kind, OWED_BY_COUNTERPARTY) & (irb_class == IrbClass.OTHER_ASSET.code))
            | (among(rows.kind, {Kind.EQUITY, Kind.FUND_SHARE}) & among(irb_class, DEBT))
        ),
        Phrase("has an irb.class that does not fit its kind (§§ 78, 82, 83); it counts in the class stated."),
    )
    since = overdue_since(RULES, positions)
    yield from noted_by_title(
        Doubt,
        "default_not_stated",
        rows.where(
            (since != NO_DATE)
            & ((rows.past_due_since != NO_DATE) | (positions.balance > 0))
            & (day.ordinal - since > _DEFAULT_AFTER_DAYS)
            & given(rows.irb_pd)
            & (rows.irb_pd != SCALE)
        ),
        Phrase("is more than 90 days past due, but its irb.pd is not 1 (§ 125)."),
    )
