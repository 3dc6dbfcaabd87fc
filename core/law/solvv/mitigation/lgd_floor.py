"""§ 338(2): until 2012, retail claims on homes have an average LGD of at least 10 %.

Each claim adds to four sums, and the floor follows from those alone, so no claim depends on another.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from fractions import Fraction

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import Array, Mask, from_cents, round_half_up
from core.basics.language import Phrase
from core.book.rows import Rows, among
from core.engine.day import Day
from core.engine.lines import Doubt, Lines, Totals
from core.engine.treatments import Percent, Step
from core.events.bank.irb import RETAIL, IrbClass
from core.events.bank.mitigation import ProtectionKind
from core.events.bank.standardised import Use
from core.events.vocabulary import Sector
from core.law.common.adequacy import CAPITAL_RATIO_PCT
from core.law.common.credit.position_lines import is_our_risk
from core.law.common.ledger.balances import Positions
from core.law.solvv.form import Row
from core.law.solvv.irb.exposures import IrbExposures
from core.law.solvv.irb.folding import RATE_UNIT, in_units
from core.law.solvv.irb.weights import weighings
from core.law.solvv.mitigation import links

PARAGRAPH = "§ 338(2)"
_LAST_DAY = dt.date(2012, 12, 31)
_FLOOR = Fraction(1, 10)


class Of(Enum):
    EXPOSURE = auto()
    LOSS_GIVEN_DEFAULT = auto()
    MORE_WEIGHTED = auto()
    """What the weighted value gains if the LGD rises by the floor."""
    MORE_EXPECTED_LOSS = auto()


@dataclass(frozen=True)
class FloorSum:
    of: Of
    pct: Percent
    """The conversion factor."""


def _is_guaranteed_by_a_state(day: Day, rows: Rows) -> Mask:
    guaranteed = np.zeros(len(rows), np.bool_)
    if links.in_use(day):
        held, place, _ = links.pairs(day, rows)
        running = (held.start_date <= day.ordinal) & (
            (held.maturity_date == NO_DATE) | (held.maturity_date >= day.ordinal)
        )
        valid = held.live & held.requirements_met & running & (held.kind == ProtectionKind.GUARANTEE.code)
        guaranteed[place[valid & (held.follow("provider").sector == Sector.CENTRAL_GOVERNMENT.code)]] = True
    return guaranteed


def _summed(some: IrbExposures, of: Of, rate: Array | float) -> Lines:
    units = in_units(np.broadcast_to(rate, len(some))).astype(object)
    treatment = some.factor.map(lambda factor: FloorSum(of, factor.pct))
    return Lines(some.rows, treatment, some.exposure.astype(object) * units, some.currency, RATE_UNIT)


def floor_lines(rated: Positions) -> Iterator[Lines]:
    day, rows = rated.day, rated.rows
    if day.date > _LAST_DAY:
        return
    on_a_home = rows.irb_exposure_class == IrbClass.RESIDENTIAL_MORTGAGE.code
    on_a_home |= among(rows.irb_exposure_class, RETAIL) & (rows.mortgage_use == Use.RESIDENTIAL.code)
    if not len(claims := rated.where(on_a_home & is_our_risk(rated))):
        return
    own = IrbExposures.of_positions(claims.where(~_is_guaranteed_by_a_state(day, claims.rows)))
    yield _summed(own, Of.EXPOSURE, 1.0)
    yield _summed(own, Of.LOSS_GIVEN_DEFAULT, own.lgd)
    for sign, exposures in ((1, replace(own, lgd=own.lgd + float(_FLOOR))), (-1, own)):
        for each in weighings(exposures):
            if not each.is_dilution:
                yield _summed(each.exposures, Of.MORE_WEIGHTED, sign * each.weight)
                yield _summed(each.exposures, Of.MORE_EXPECTED_LOSS, sign * each.loss)


def floor_outcomes(day: Day, totals: Totals) -> Iterator[Step | Doubt]:
    """Every LGD rises by the points that the average lacks. Weight and expected loss are linear in it."""
    sums: defaultdict[Of, Fraction] = defaultdict(Fraction)
    for each, currency, cents in totals.of(FloorSum):
        sums[each.of] += day.market.in_euros(cents, currency) * each.pct / 100
    if not sums[Of.EXPOSURE] or (average := sums[Of.LOSS_GIVEN_DEFAULT] / sums[Of.EXPOSURE]) >= _FLOOR:
        return
    lacking, pct = 1 - average / _FLOOR, from_cents(round_half_up(average * 100 * 100))
    reason = Phrase("the average LGD of retail claims on homes, raised from {pct} % to 10 %", pct=pct)
    yield Step(Row.IRB_RETAIL, sums[Of.MORE_WEIGHTED] * lacking, CAPITAL_RATIO_PCT, PARAGRAPH, reason)
    yield Step(Row.EXPECTED_LOSS, sums[Of.MORE_EXPECTED_LOSS] * lacking, 100, PARAGRAPH, reason)
    message = Phrase(
        "Retail claims on homes have an average LGD of {pct} %, and count with 10 % (§ 338(2)).", pct=pct
    )
    yield Doubt("lgd_floor", message, "lgd_floor")
