"""What an IRB position lacks, or asks for that is not supported."""

from collections.abc import Iterator

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import SCALE, Mask
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.day import Day
from core.engine.lines import Doubt, Gap, Lines, noted_by_id
from core.events.bank.irb import DEBT, RETAIL, IrbClass
from core.events.bank.trading import Booked
from core.events.vocabulary import OWED_BY_COUNTERPARTY, Kind
from core.law.common.ledger.balances import Positions
from core.law.solvv.irb.parameters import (
    as_floats,
    effective_maturity,
    is_converted,
    is_equity,
    remaining_years,
    uses_own_maturity,
)
from core.law.solvv.naming import titled

_DEFAULT_AFTER_DAYS = 90
_UNSTABLE_BELOW_PD = 0.00001
_UNSUPPORTED = {
    "fund": Phrase("looking through its fund (§ 83)"),
    "historical_rate": Phrase("its historical rate"),
}


def _note(rows: Rows, where: Mask, kind: type[Gap | Doubt], text: Phrase, code: str) -> Iterator[Lines]:
    table = rows.table.name
    return noted_by_id(
        rows.where(where), lambda id: kind(f"{table}:{id}", titled(table, id) + " " + text, code)
    )


def input_findings(day: Day, rows: Rows) -> Iterator[Lines]:
    """For positions and derivatives alike."""
    pd, irb_class = as_floats(rows.irb_pd), rows.irb_exposure_class
    timed = ~among(irb_class, RETAIL) | given(rows.irb_guarantor_pd)
    needs_term = (uses_own_maturity(rows) & timed & (pd < 1)) | (rows.irb_slot > 0)
    yield from _note(
        rows,
        needs_term & np.isnan(remaining_years(day, rows)),
        Gap,
        Phrase("has neither irb.maturity_years nor a maturity_date, and counts with 2.5 years."),
        "irb_input_missing",
    )
    yield from _note(
        rows,
        (pd == 1) & given(rows.irb_lgd) & ~given(rows.irb_best_estimate_loss),
        Gap,
        Phrase(
            "is in default without irb.best_estimate_loss (§ 86(2)); its whole LGD counts as expected loss."
        ),
        "irb_input_missing",
    )
    yield from _note(
        rows,
        (irb_class == IrbClass.CENTRAL_GOVERNMENT.code) & (pd > 0) & (pd < _UNSTABLE_BELOW_PD),
        Doubt,
        Phrase("has a PD below 0.001 %, where the maturity adjustment of § 95 is unstable."),
        "unstable_pd",
    )
    unused = ~uses_own_maturity(rows) & ~rows.irb_fixed_maturity & among(irb_class, DEBT - RETAIL) & (pd < 1)
    years = as_floats(rows.irb_maturity_years)
    yield from _note(
        rows,
        unused & ~np.isnan(years) & (years != effective_maturity(day, rows)),
        Doubt,
        Phrase("has no irb.lgd, so the fixed maturity of § 96(1) counts and irb.maturity_years does not."),
        "option_ignored",
    )
    yield from _note(
        rows,
        (rows.underlying | (rows.basket > 0)) & (rows.book == Booked.BANKING.code),
        Doubt,
        Phrase("states irb, but the asset or basket behind it takes its standardised weight."),
        "option_ignored",
    )


def position_findings(positions: Positions) -> Iterator[Lines]:
    day, rows = positions.day, positions.rows
    irb_class = rows.irb_exposure_class
    yield from input_findings(day, rows)
    for column, what in _UNSUPPORTED.items():
        text = Phrase("states irb, where {what} is not supported and is left out.", what=what)
        yield from _note(rows, rows.stating(column), Gap, text, "irb_unsupported")
    yield from _note(
        rows,
        rows.mortgage & ~given(rows.irb_lgd),
        Doubt,
        Phrase("states irb, where a mortgage counts only as a protection of kind real_estate (§ 159)."),
        "option_ignored",
    )
    yield from _note(
        rows,
        is_equity(rows) & (positions.balance < 0),
        Gap,
        Phrase("is short in equity, which is not supported; state the base of § 103 as a positive amount."),
        "irb_unsupported",
    )
    estimated = given(rows.irb_conversion_factor)
    yield from _note(
        rows,
        among(irb_class, RETAIL) & is_converted(rows) & ~estimated & ~rows.cleared,
        Gap,
        Phrase("is retail without irb.conversion_factor (§ 101(1)), and counts with the supervisory one."),
        "irb_input_missing",
    )
    yield from _note(
        rows,
        estimated & ~is_converted(rows),
        Doubt,
        Phrase("counts in full by its kind, so irb.conversion_factor does not apply (§ 101(1))."),
        "option_ignored",
    )
    yield from _note(
        rows,
        (among(rows.kind, OWED_BY_COUNTERPARTY) & (irb_class == IrbClass.OTHER_ASSET.code))
        | (among(rows.kind, {Kind.EQUITY, Kind.FUND_SHARE}) & among(irb_class, DEBT)),
        Gap,
        Phrase("has an irb.class that does not fit its kind (§§ 78, 82, 83); it counts in the class stated."),
        "irb_class_mismatch",
    )
    since = rows.past_due_since
    yield from _note(
        rows,
        (since != NO_DATE)
        & (day.ordinal - since > _DEFAULT_AFTER_DAYS)
        & given(rows.irb_pd)
        & (rows.irb_pd != SCALE),
        Doubt,
        Phrase("is more than 90 days past due, but its irb.pd is not 1 (§ 125)."),
        "default_not_stated",
    )
