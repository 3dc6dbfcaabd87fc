"""What the book as a whole says about the evidence. None of it looks at single rows."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Bucket, Doubt, Gap, Totals
from core.events.institution import OperatingYear, OwnFunds
from core.law.common.evidence.ages import (
    STALE_AFTER_DAYS,
    STALE_AFTER_MONTHS,
    ledger_age,
    missing_years,
    operating_years_age,
    own_funds_age,
)
from core.law.common.evidence.of_rows import ASSETS

# Limits of plausibility. They are not figures of the law.
HIGHEST_RATIO_PCT = 100
HIGHEST_INTEREST_PCT = 20


def no_assets(totals: Totals) -> Iterator[Gap]:
    if Bucket(ASSETS, "EUR") not in totals.sums:
        message = Phrase("No asset with a positive balance is known. Load the ledger.")
        yield Gap("ledger", message, "no_assets")


def stale_ledger(day: Day) -> Iterator[Gap | Doubt]:
    age = ledger_age(day)
    if age.warning_from is None or age.gap_from is None or day.date < age.warning_from:
        return
    too_old = day.date >= age.gap_from
    message = Phrase(
        "The newest position or settlement is of {date}, more than {days} days old. Load a current ledger.",
        date=age.newest,
        days=day.options.ledger_max_age_days if too_old else STALE_AFTER_DAYS,
    )
    yield (Gap if too_old else Doubt)(age.subject, message, "stale_ledger")


def own_funds_findings(day: Day) -> Iterator[Gap | Doubt]:
    funds, age = day.book.records.latest(OwnFunds), own_funds_age(day)
    if funds is None or age.gap_from is None:
        yield Gap(age.subject, Phrase("No own funds are known."), "no_own_funds")
        return
    if day.date >= age.gap_from:
        message = Phrase(
            "The own funds are of {date}, more than {months} months old. State those of the last "
            "adopted accounts.",
            date=age.newest,
            months=STALE_AFTER_MONTHS,
        )
        yield Gap(age.subject, message, "stale_own_funds")
    if funds.departing_members > funds.member_capital:
        message = Phrase("The claims of departing members exceed the members' capital. Check both amounts.")
        yield Doubt(age.subject, message, "implausible")


def stale_years(day: Day) -> Iterator[Gap | Doubt]:
    """A book without any year has a gap of its own."""
    age = operating_years_age(day)
    if age.gap_from is None:
        return
    if day.date >= age.gap_from:
        message = Phrase(
            "The newest year known for operational risk ended on {date}, more than {months} months ago.",
            date=age.newest,
            months=STALE_AFTER_MONTHS,
        )
        yield Gap(age.subject, message, "stale_operating_years")
    elif missing := missing_years(day):
        message = Phrase(
            "Of the last three years that have ended, operational risk lacks {years}.",
            years=", ".join(map(str, missing)),
        )
        yield Doubt(age.subject, message, "stale_operating_years")


def implausible_years(years: Iterable[OperatingYear]) -> Iterator[Doubt]:
    """Balances in thousands beside interest in euros make a rate that no bank asks."""
    for year in years:
        paid = (year.savings_interest, year.savings_deposits), (year.bank_interest, year.bank_liabilities)
        rates = [400 * interest / sum(balances) for interest, balances in paid if any(balances)]
        if not any(year.bank_liabilities) and year.funding_rate_pct is not None:
            rates.append(year.funding_rate_pct)
        if any(abs(rate) > HIGHEST_INTEREST_PCT for rate in rates):
            message = Phrase(
                "The figures of {year} give an interest rate above {pct} %. Check their units.",
                year=str(year.year),
                pct=HIGHEST_INTEREST_PCT,
            )
            yield Doubt(f"operating_year:{year.year}", message, "implausible")


def implausible_ratio(ratio_pct: Fraction | None) -> Iterator[Doubt]:
    if ratio_pct is not None and ratio_pct > HIGHEST_RATIO_PCT:
        message = Phrase(
            "The ratio is above {pct} %. Check that all assets are loaded, and in euros, not in thousands.",
            pct=HIGHEST_RATIO_PCT,
        )
        yield Doubt("ratio", message, "implausible")
