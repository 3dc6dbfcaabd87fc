"""§ 339(1) to (6): until 2013, internal ratings and advanced models may lower own funds only so far."""

import datetime as dt
from collections.abc import Iterator, Mapping
from fractions import Fraction

from core.basics.exact import round_half_up, to_cents
from core.basics.language import Phrase, cited
from core.engine.dated import Dated, Figure
from core.engine.day import Day
from core.engine.lines import Doubt
from core.engine.result import CapitalTest, Requirement
from core.events.bank.operational import Approach
from core.events.institution import OwnFunds
from core.law.solvv import form
from core.law.solvv.form import Row
from core.law.solvv.operational import chosen_options
from core.law.solvv.requirements import capital_test

_FLOOR_PCT = Dated(
    Figure(0, dt.date.min, "§ 340"),
    Figure(95, dt.date(2007, 1, 1), "§ 339(3)"),
    Figure(90, dt.date(2008, 1, 1), "§ 339(4)"),
    Figure(80, dt.date(2009, 1, 1), "§ 339(5)"),
    Figure(80, dt.date(2010, 1, 1), "§ 339(5a), (5b)"),
    Figure(0, dt.date(2014, 1, 1), "§ 339(5a), (5b)"),
)
ADVANCED_MODELS_FROM = 2008


def _has_floor(day: Day, cents: Mapping[str, int]) -> bool:
    rated = cents[form.INTERNAL_RATINGS] or cents[Row.EXPECTED_LOSS]
    advanced = chosen_options(day).uses(Approach.ADVANCED) and day.date.year >= ADVANCED_MODELS_FROM
    return _FLOOR_PCT.on(day.date).value > 0 and bool(rated or advanced)


def floor_outcomes(day: Day, funds: OwnFunds, cents: Mapping[str, int]) -> Iterator[CapitalTest | Doubt]:
    """Neither § 2 nor § 7 needs the floor, so a missing basis is no gap and a miss is no breach."""
    if not _has_floor(day, cents):
        return
    floor = _FLOOR_PCT.on(day.date)
    pct, paragraph = floor.value, floor.paragraph
    if funds.floor_basis is None:
        yield Doubt(
            "floor",
            Phrase(
                "The floor of {paragraph} applies, but is not tested: floor_basis is missing.",
                paragraph=cited(paragraph),
            ),
            "floor_untested",
        )
        return
    # § 339(6): without the comparison of expected loss and provisions.
    available = cents[form.OWN_FUNDS] - cents[form.PROVISION_EXCESS] + cents[form.LOSS_SHORTFALL]
    required = round_half_up(Fraction(to_cents(funds.floor_basis) * pct, 100))
    test = capital_test(Requirement.FLOOR, paragraph, required, available)
    yield test
    if test.shortfall:
        yield Doubt(
            "floor",
            Phrase(
                "Own funds are EUR {shortfall:,.2f} below the floor of {paragraph}, {pct} % of "
                "floor_basis. § 7 has no notice for that, so none is sent.",
                shortfall=test.shortfall,
                paragraph=cited(paragraph),
                pct=pct,
            ),
            "below_floor",
        )
