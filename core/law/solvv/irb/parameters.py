"""§§ 88, 93, 96, 100, 101: the values that go into the weight functions."""

from fractions import Fraction

import numpy as np

from core.basics.dates import NO_DATE, months_later
from core.basics.exact import SCALE, Array, Mask
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.choice import Choice, always, by_value, decide
from core.engine.day import Day
from core.engine.treatments import Factor
from core.events.bank.irb import DEBT, Holding, IrbClass
from core.events.vocabulary import Kind
from core.law.common.ledger.balances import Positions

MINIMUM_PD = 0.0003
DILUTION_LGD = 0.75
STANDARD_MATURITY = 2.5
LONGEST_MATURITY = 5
DAYS_IN_YEAR = 365

IN_FULL = Factor(100, "§ 101(2) no. 7", Phrase("counted in full"))
CLEARED = Factor(0, "§ 100(10)", Phrase("with a central counterparty"))
_CANCELLABLE = Factor(0, "§ 101(2) no. 1a", Phrase("credit line that can be cancelled at any time"))
_SHORT_CREDIT = Factor(20, "§ 101(2) no. 2a", Phrase("short-term documentary credit"))
_FACTORS = {
    Kind.COMMITMENT.code: Factor(75, "§ 101(2) no. 1b", Phrase("undrawn credit line")),
    Kind.SECURED_DOCUMENTARY_CREDIT.code: Factor(20, "§ 101(2) no. 2a", Phrase("secured documentary credit")),
    Kind.DOCUMENTARY_CREDIT.code: Factor(50, "§ 101(2) no. 2b", Phrase("documentary credit")),
    Kind.UNDERWRITING_FACILITY.code: Factor(75, "§ 101(2) no. 3", Phrase("underwriting facility")),
    Kind.PERFORMANCE_GUARANTEE.code: Factor(50, "§ 101(2) no. 5", Phrase("performance guarantee")),
}


def as_floats(scaled: Array) -> Array:
    """A column of numbers, with NaN where none is given."""
    floats, stated = np.full(len(scaled), np.nan), given(scaled)
    floats[stated] = scaled[stated] / SCALE
    return floats


def is_equity(rows: Rows) -> Mask:
    return np.asarray(rows.irb_exposure_class == IrbClass.EQUITY.code)


def minimum_pd(rows: Rows) -> Array:
    """§ 88(4)."""
    equity = is_equity(rows)
    return np.select(
        [
            rows.irb_exposure_class == IrbClass.CENTRAL_GOVERNMENT.code,
            equity & rows.irb_long_term,
            equity & (rows.irb_holding == Holding.LISTED.code),
            equity,
        ],
        [0, 0.0009, 0.004, 0.0125],
        MINIMUM_PD,
    )


def is_subordinated(rows: Rows) -> Mask:
    """A position can say so for both approaches."""
    either = "subordinated" in rows.table.columns
    return np.asarray(rows.irb_subordinated | rows.subordinated if either else rows.irb_subordinated)


def loss_given_default(rows: Rows, covered_bond: Mask) -> Array:
    """§§ 92(1), 93: the bank's own estimate where it states one."""
    own, equity = as_floats(rows.irb_lgd), is_equity(rows)
    diversified = rows.irb_holding == Holding.DIVERSIFIED_PRIVATE.code
    of_a_bank = covered_bond & (rows.irb_exposure_class == IrbClass.INSTITUTION.code)
    junior, top_down = is_subordinated(rows), rows.irb_pd_from_loss_rate
    return np.select(
        [
            ~np.isnan(own),
            equity & diversified,
            equity,
            junior & top_down,
            junior,
            of_a_bank,
        ],
        [own, 0.65, 0.9, 1, 0.75, 0.1125],
        0.45,
    )


def remaining_years(day: Day, rows: Rows) -> Array:
    """As stated, else until the maturity date, § 96(2) no. 9; NaN without either."""
    stated, due = as_floats(rows.irb_maturity_years), rows.maturity_date
    dated = np.where(due == NO_DATE, np.nan, (due - day.ordinal) / DAYS_IN_YEAR)
    return np.where(np.isnan(stated), dated, stated)


def uses_own_maturity(rows: Rows) -> Mask:
    """§ 96(2), but for its no. 8."""
    return np.asarray((given(rows.irb_lgd) | given(rows.irb_conversion_factor)) & ~rows.irb_fixed_maturity)


def effective_maturity(day: Day, rows: Rows) -> Array:
    """§ 96. A slot goes by the remaining term itself, § 97(1)."""
    years = remaining_years(day, rows)
    known = ~np.isnan(years)
    bounded = np.clip(years, np.where(rows.irb_short_term, 1 / DAYS_IN_YEAR, 1), LONGEST_MATURITY)
    return np.select(
        [is_equity(rows), known & (rows.irb_slot > 0), known & uses_own_maturity(rows), rows.irb_repo],
        [5, years, bounded, 0.5],
        STANDARD_MATURITY,
    )


def assessment_base(positions: Positions) -> Array:
    """§ 100(1), (2): a claim before its write-downs; equity and other assets at book value."""
    rows = positions.rows
    written_down = (rows.provisions + rows.general_reserves) * among(rows.irb_exposure_class, DEBT)
    unpaid = np.where(given(rows.unpaid_amount), rows.unpaid_amount, 0)
    return np.asarray(np.maximum(positions.balance + written_down, 0) + unpaid)


def is_converted(rows: Rows) -> Mask:
    """Where the supervisory factor is below 100 %, so that an own estimate can replace it, § 101(1)."""
    return np.isin(rows.kind, list(_FACTORS)) | np.isin(rows.commits_to, list(_FACTORS))


def _own_factors(rows: Rows) -> Choice[Factor]:
    return by_value(
        rows.irb_conversion_factor,
        lambda own: Factor(Fraction(100 * own, SCALE), "§ 101(1)", Phrase("own estimate")),
    )


def _is_short_credit(rows: Rows) -> Mask:
    """§ 101(2) no. 2a names no term, so we take the original term of a year of § 50(1) no. 2."""
    short = np.asarray(rows.kind == Kind.DOCUMENTARY_CREDIT.code)
    credits = rows.where(places := short.nonzero()[0])
    start, maturity = credits.start_date, credits.maturity_date
    dated = (start != NO_DATE) & (maturity != NO_DATE)
    short[places] = credits.irb_short_term | (dated & (maturity <= months_later(start, 12)))
    return short


def _supervisory_factors(rows: Rows) -> Choice[Factor]:
    """§ 101(2), and (3) for a commitment to enter another."""
    own, promised = (by_value(kinds, _FACTORS.get) for kinds in (rows.kind, rows.commits_to))
    return own.combine(
        promised, lambda *both: min(filter(None, both), key=lambda factor: factor.pct, default=IN_FULL)
    )


def conversion_factors(rows: Rows) -> Choice[Factor]:
    """§§ 100(10), 101."""
    if not len(rows):
        return always(IN_FULL, 0)
    return decide(
        rows,
        (rows.cleared, CLEARED),
        (given(rows.irb_conversion_factor) & is_converted(rows), _own_factors),
        (rows.cancellable, _CANCELLABLE),
        (_is_short_credit(rows), _SHORT_CREDIT),
        otherwise=_supervisory_factors,
    )
