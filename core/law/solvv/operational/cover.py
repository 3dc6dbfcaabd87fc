"""§ 292: insurance and other transfers of risk."""

import datetime as dt
from collections.abc import Iterator
from fractions import Fraction

from core.basics.dates import months_later
from core.basics.exact import to_cents
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Doubt
from core.engine.regime import Outcome, Part
from core.engine.treatments import Step
from core.events.bank.operational import OperationalCover, TransferKind
from core.law.solvv.form import Row

MAX_RELIEF_PCT = 20  # § 292(1)
MIN_NOTICE_DAYS = 90  # § 292(2) no. 4
MIN_REMAINING_DAYS = 90  # § 292(3)
_YEAR_DAYS = 365


def obstacle(cover: OperationalCover, date: dt.date) -> str | None:
    """§ 292(2) to (4): why a cover does not count."""
    insurance = cover.kind is TransferKind.INSURANCE
    if not cover.conditions_met:
        return Phrase("the conditions of § 292({value}) are not met", value=2 if insurance else 4)
    if not cover.start_date <= date <= cover.maturity_date:
        return Phrase("it has not begun") if date < cover.start_date else Phrase("it has ended")
    if not insurance:
        return None
    # Both dates are days of cover, so 1 January to 31 December is a year.
    if cover.maturity_date.toordinal() + 1 < months_later(cover.start_date.toordinal(), 12):
        return Phrase("its original term is less than a year (§ 292(2) no. 3)")
    if cover.notice_days is not None and cover.notice_days < MIN_NOTICE_DAYS:
        return Phrase(
            "its notice period is less than {min_notice_days} days (§ 292(2) no. 4)",
            min_notice_days=MIN_NOTICE_DAYS,
        )
    if (cover.maturity_date - date).days < MIN_REMAINING_DAYS:
        return Phrase(
            "less than {min_remaining_days} days of it remain (§ 292(3))",
            min_remaining_days=MIN_REMAINING_DAYS,
        )
    return None


def recognised_share(cover: OperationalCover, date: dt.date) -> Fraction:
    """§ 292(3). Without the institution's own haircut for the last year, the cover runs off by the day."""
    share, days_left = 1 - Fraction(cover.haircut_pct or 0) / 100, (cover.maturity_date - date).days
    if cover.kind is not TransferKind.INSURANCE or days_left >= _YEAR_DAYS:
        return share
    if cover.short_term_haircut_pct is None:
        return share * Fraction(days_left, _YEAR_DAYS)
    return share * (1 - Fraction(cover.short_term_haircut_pct) / 100)


def cover_parts(day: Day, uncovered: Fraction) -> Iterator[Outcome]:
    """`uncovered` is the models' amount without any transfer of risk, in cents."""
    row, relief = Row.ADVANCED_OPERATIONAL, Fraction(0)
    for id, cover in sorted(day.book.records.every(OperationalCover).items()):
        subject, base = f"operational_cover {id}", Fraction(-to_cents(cover.relief))
        if why := obstacle(cover, day.date):
            yield Part.of(
                Step(
                    row, base, 0, "§ 292", Phrase("relief from cover {id}, left out as {why}", id=id, why=why)
                ),
                cover,
            )
            if day.date <= cover.maturity_date:
                yield Doubt(subject, Phrase("It does not count: {why}.", why=why), "cover_ineligible")
            continue
        if cover.notice_days is not None and cover.notice_days < _YEAR_DAYS and not cover.haircut_pct:
            yield Doubt(
                subject,
                Phrase("§ 292(3) asks for a haircut for a notice period under a year; it has none."),
                "cover_without_haircut",
            )
        pct = recognised_share(cover, day.date) * 100
        step = Step(row, base, pct, "§ 292", Phrase("relief from cover {id}, after haircuts", id=id))
        relief -= step.cents
        yield Part.of(step, cover)
    if (excess := relief - uncovered * MAX_RELIEF_PCT / 100) > 0:
        reason = Phrase(
            "relief above {max_relief_pct} % of the amount without it, added back",
            max_relief_pct=MAX_RELIEF_PCT,
        )
        yield Part.of(Step(row, excess, 100, "§ 292(1)", reason))
