"""§§ 273 to 275, 339(8): the standardised approach over the business lines."""

import datetime as dt
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from core.basics.exact import to_cents
from core.basics.language import Phrase, cited
from core.engine.lines import Doubt, Gap
from core.engine.regime import Outcome, Part
from core.engine.treatments import Step
from core.events.bank.income import BusinessLine, LoanVolumes
from core.events.bank.operational import Approach, OperationalOptions
from core.law.solvv.form import Row
from core.law.solvv.operational.years import Year

BETA_PCT = {  # § 273(4)
    BusinessLine.CORPORATE_FINANCE: 18,
    BusinessLine.TRADING_AND_SALES: 18,
    BusinessLine.PAYMENT_AND_SETTLEMENT: 18,
    BusinessLine.AGENCY_SERVICES: 15,
    BusinessLine.COMMERCIAL_BANKING: 15,
    BusinessLine.RETAIL_BANKING: 12,
    BusinessLine.ASSET_MANAGEMENT: 12,
    BusinessLine.RETAIL_BROKERAGE: 12,
}
LENDING_LINES = (BusinessLine.COMMERCIAL_BANKING, BusinessLine.RETAIL_BANKING)
LENDING_SHARE_PCT = 90  # § 274(1) no. 2
LOAN_FACTOR = Fraction("0.035")  # § 274(2)
REDUCED_BETA_PCT, TRADING_SHARE_PCT, REDUCED_BETA_UNTIL = 15, 50, dt.date(2012, 12, 31)  # § 339(8)


class _Charge(NamedTuple):
    indicator: Fraction
    beta_pct: int
    paragraph: str
    what: Phrase


def _covered(year: Year, options: OperationalOptions) -> Fraction:
    """§§ 277(1), 293: a part leaves this approach only if the institution uses the other one."""
    basic = year.basic_part if options.uses(Approach.BASIC_INDICATOR) else 0
    return year.indicator - basic - (year.advanced_part if options.uses(Approach.ADVANCED) else 0)


def _reaches(pct: int, lines: Sequence[BusinessLine], years: Sequence[Year]) -> bool:
    """Whether these lines earn that share of the institution's indicator, over the years together."""
    whole = sum(year.indicator for year in years)
    earned = sum(year.lines.get(line, 0) for year in years for line in lines)
    return earned > 0 and earned * 100 >= pct * whole


def alternative_indicators(volumes: LoanVolumes) -> dict[BusinessLine, Fraction]:
    """§ 274(2), (3)."""
    commercial = to_cents(volumes.commercial_banking) + to_cents(volumes.banking_book_securities)
    return {
        BusinessLine.COMMERCIAL_BANKING: commercial * LOAN_FACTOR,
        BusinessLine.RETAIL_BANKING: to_cents(volumes.retail_banking) * LOAN_FACTOR,
    }


def reduced_beta_obstacle(date: dt.date, years: Sequence[Year]) -> str | None:
    """§ 339(8)."""
    if date > REDUCED_BETA_UNTIL:
        return Phrase("it ended on {reduced_beta_until}", reduced_beta_until=REDUCED_BETA_UNTIL)
    if not _reaches(TRADING_SHARE_PCT, [BusinessLine.TRADING_AND_SALES], years):
        return Phrase(
            "trading and sales earn less than {trading_share_pct} % of the indicator",
            trading_share_pct=TRADING_SHARE_PCT,
        )
    return None


_LINE_NAMES = {
    BusinessLine.CORPORATE_FINANCE: Phrase("corporate finance"),
    BusinessLine.TRADING_AND_SALES: Phrase("trading and sales"),
    BusinessLine.PAYMENT_AND_SETTLEMENT: Phrase("payment and settlement"),
    BusinessLine.AGENCY_SERVICES: Phrase("agency services"),
    BusinessLine.COMMERCIAL_BANKING: Phrase("commercial banking"),
    BusinessLine.RETAIL_BANKING: Phrase("retail banking"),
    BusinessLine.ASSET_MANAGEMENT: Phrase("asset management"),
    BusinessLine.RETAIL_BROKERAGE: Phrase("retail brokerage"),
}


def _charges(
    year: Year, covered: Fraction, betas: Mapping[BusinessLine, int], alternative: bool
) -> Iterator[_Charge]:
    from_loans = alternative_indicators(year.loan_volumes) if alternative and year.loan_volumes else {}
    for line, beta in betas.items():
        what = Phrase("{line} in {number}", line=_LINE_NAMES[line], number=year.number)
        if line in from_loans:
            yield _Charge(
                from_loans[line], beta, "§§ 273(2), 274", Phrase("0.035 times the loans of {what}", what=what)
            )
        elif line in year.lines:
            paragraph = "§ 273(2)" if beta == BETA_PCT[line] else "§§ 273(2), 339(8)"
            yield _Charge(
                Fraction(year.lines[line]), beta, paragraph, Phrase("relevant indicator of {what}", what=what)
            )
    if rest := covered - sum(year.lines.values()):
        what = Phrase("relevant indicator of {number} that is in no business line", number=year.number)
        yield _Charge(rest, max(BETA_PCT.values()), "§ 275 no. 3", what)


def _year_steps(row: str, year: Year, charges: Sequence[_Charge], count: int) -> Iterator[Step]:
    """§ 273(3): lines net within a year, and a negative year counts as 0 but stays in the average."""
    for indicator, beta, paragraph, what in charges:
        reason = Phrase(
            "{what}, {beta} % ÷ {count} for the average of the years", what=what, beta=beta, count=count
        )
        yield Step(row, indicator, Fraction(beta, count), paragraph, reason)
    total = sum(Fraction(charge.indicator * charge.beta_pct, 100) for charge in charges)
    if total < 0:
        reason = Phrase("the negative sum of {number}, replaced by 0", number=year.number)
        yield Step(row, Fraction(-total), Fraction(100, count), "§ 273(3)", reason)


def _allocation_findings(year: Year, options: OperationalOptions, alternative: bool) -> Iterator[Gap | Doubt]:
    subject = f"income_year {year.number}"
    if not year.lines and _covered(year, options):
        yield Gap(
            subject,
            Phrase("No business_lines are known, so the indicator takes the highest beta (§ 275)."),
            "operational_input_missing",
        )
    if alternative and year.loan_volumes is None:
        yield Gap(
            subject,
            Phrase("No loan_volumes are known (§ 274), so the relevant indicator counts instead."),
            "operational_input_missing",
        )
    for name, cents, approach, paragraph in (
        ("basic_part", year.basic_part, Approach.BASIC_INDICATOR, "§ 277(1)"),
        ("advanced_part", year.advanced_part, Approach.ADVANCED, "§ 278(5)"),
    ):
        if cents and not options.uses(approach):
            problem = Phrase(
                "The entity does not combine its approach with {approach} ({paragraph})",
                approach=approach,
                paragraph=cited(paragraph),
            )
            yield Doubt(
                subject,
                Phrase("{problem}, so {name} takes the highest beta.", problem=problem, name=name),
                "partial_use_incomplete",
            )


def standardised_parts(
    date: dt.date, years: Sequence[Year], options: OperationalOptions
) -> Iterator[Outcome]:
    betas, alternative = dict(BETA_PCT), options.alternative_indicator
    if alternative and not _reaches(LENDING_SHARE_PCT, LENDING_LINES, years):
        alternative = False
        yield Doubt(
            "alternative_indicator",
            Phrase(
                "Retail and commercial banking earn less than {lending_share_pct} % of the relevant "
                "indicator (§ 274(1) no. 2), so the alternative indicator is not used.",
                lending_share_pct=LENDING_SHARE_PCT,
            ),
            "relief_not_available",
        )
    if options.reduced_trading_beta:
        if obstacle := reduced_beta_obstacle(date, years):
            yield Doubt(
                "reduced_trading_beta",
                Phrase("The lower beta of § 339(8) is not used: {obstacle}.", obstacle=obstacle),
                "relief_not_available",
            )
        else:
            betas[BusinessLine.TRADING_AND_SALES] = REDUCED_BETA_PCT
    row = Row.ALTERNATIVE_INDICATOR if alternative else Row.STANDARDISED_OPERATIONAL
    for year in years:
        charges = list(_charges(year, _covered(year, options), betas, alternative))
        yield from (Part.of(step, year.event) for step in _year_steps(row, year, charges, len(years)))
        yield from _allocation_findings(year, options, alternative)
