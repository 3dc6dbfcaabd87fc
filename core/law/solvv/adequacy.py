"""§§ 2, 8: from the sums of the buckets to the rows and the verdict."""

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction

from core.basics.exact import from_cents, round_half_up
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.findings import findings_in, listed
from core.engine.lines import Doubt, Gap, Totals
from core.engine.regime import Outcome, Part
from core.engine.result import CapitalTest, Components, Result, Status
from core.engine.treatments import Step
from core.events.bank.operational import Approach
from core.events.institution import OwnFunds
from core.law.common.adequacy import add_up, ratio_pct, risk_rows, verdict
from core.law.common.evidence import of_book
from core.law.common.evidence.unknown_rows import unknown_rows
from core.law.solvv import form, group, operational, trading, unbuilt_credit
from core.law.solvv.floors import floor_outcomes
from core.law.solvv.form import FORM, TOTALS, Row
from core.law.solvv.irb.coverage import coverage_findings
from core.law.solvv.member_markets import market_outcomes
from core.law.solvv.mitigation import lgd_floor
from core.law.solvv.own_funds import STATED_ROWS, capital_of, loss_steps, sum_of
from core.law.solvv.requirements import capital_tests, is_overheads_firm, overheads_part
from core.law.solvv.tier3 import eligible_steps, used_steps
from core.law.solvv.wording import later_wording

NAME = "solvv"
REPEALED = Doubt(
    "regime",
    Phrase(
        "The SolvV of 2006 was repealed on 1 January 2014. This result serves to recompute past "
        "dates and to compare, not to file."
    ),
    "repealed",
)
IN_FORCE_FROM = dt.date(2007, 1, 1)  # § 340
_NEED_OWN_FUNDS = (*STATED_ROWS, form.CAPITAL, form.OWN_FUNDS, form.SURPLUS, form.RATIO)
_UNKNOWN_BY_GAP = {
    "operational_risk": (form.OPERATIONAL, *TOTALS[form.OPERATIONAL]),
    "risk_model": (Row.OWN_MODEL.value,),
}
_LABELS = {row.number: row.label for row in FORM}


@dataclass(frozen=True)
class Figures:
    cents: dict[str, int]
    parts: list[Part]
    unknown: tuple[str, ...]
    findings: list[Gap | Doubt]
    tests: list[CapitalTest]


def _count_lines(day: Day, totals: Totals, cents: dict[str, int]) -> list[Part | Gap | Doubt]:
    """Each row becomes the rounded sum of its lines, and of what § 338(2) adds to them."""
    amounts, outcomes = risk_rows(day, totals, Row), list(lgd_floor.floor_outcomes(day, totals))
    for step in (each for each in outcomes if isinstance(each, Step)):
        amounts[step.row] += step.cents
    cents |= {row: round_half_up(amount) for row, amount in amounts.items()}
    add_up(cents, TOTALS)
    return [Part.of(each) if isinstance(each, Step) else each for each in outcomes]


def _count(cents: dict[str, int], outcomes: Iterable[Outcome]) -> list[Part | Gap | Doubt]:
    """Each row that has steps becomes their rounded sum."""
    found = [Part.of(each) if isinstance(each, Step) else each for each in outcomes]
    parts = [each for each in found if isinstance(each, Part)]
    for row in {part.row for part in parts}:
        cents[row] = round_half_up(sum(part.cents or 0 for part in parts if part.row == row))
    add_up(cents, TOTALS)
    return found


@dataclass(frozen=True)
class _Funded:
    found: list[Part | Gap | Doubt]
    tier3: list[Step]
    own_funds: int
    """Those of KWG § 10(2) sentence 1, which the thresholds of market risk go by."""


def _funded(day: Day, others: Totals, funds: OwnFunds | None, cents: dict[str, int]) -> _Funded:
    """Counts operational risk and then the own funds, some of whose limits depend on it."""
    risks = cents[form.CREDIT] + cents[form.MARKET]
    found = [] if is_overheads_firm(day) else _count(cents, operational.steps(day, risks))
    if funds is None:
        return _Funded(found, [], 0)
    capital = capital_of(day, others, funds, cents)
    found += _count(cents, [Part.of(step, funds) for step in capital.steps])
    tier3 = eligible_steps(day, funds, capital, cents)
    return _Funded(found, tier3, capital.liable + round_half_up(sum_of(tier3)))


def _doubts(day: Day) -> Iterator[Doubt]:
    yield REPEALED
    yield from later_wording(day.date)
    if day.date < IN_FORCE_FROM:
        yield Doubt(
            "regime", Phrase("The SolvV came into force only on 1 January 2007 (§ 340)."), "not_in_force"
        )
    if day.options.ordered_requirement is not None:
        yield Doubt(
            "entity",
            Phrase("ordered_requirement is a cooperative's (KWG § 51a(2)), and is not applied."),
            "option_ignored",
        )


def _evidence(day: Day) -> Iterator[Gap | Doubt]:
    yield from of_book.stale_ledger(day)
    yield from of_book.own_funds_findings(day)
    chosen = operational.chosen_options(day)
    by_indicator = chosen.uses(Approach.BASIC_INDICATOR) or chosen.uses(Approach.STANDARDISED)
    if by_indicator and not is_overheads_firm(day):
        yield from of_book.stale_years(day)


def figures(day: Day, totals: Totals) -> Figures:
    funds, others = day.book.records.latest(OwnFunds), trading.without_securities(totals)
    cents = dict.fromkeys(_LABELS, 0)
    raised = _count_lines(day, others, cents)
    found = raised + _count(cents, [*loss_steps(cents), *group.findings(day)])
    funded = _funded(day, others, funds, cents)
    found += _count(cents, market_outcomes(day, totals, others, funded.own_funds))
    if is_overheads_firm(day):
        found += _count(cents, [overheads_part(day, cents)])
    elif operational.chosen_options(day).transition:  # § 339(7): its amount follows market risk
        funded = _funded(day, others, funds, cents)
    found += funded.found
    if funds:
        found += _count(cents, [Part.of(step, funds) for step in used_steps(funds, funded.tier3, cents)])
    floor = list(floor_outcomes(day, funds, cents)) if funds else []
    tests = capital_tests(day, cents, funds is not None)
    tests += [each for each in floor if isinstance(each, CapitalTest)]
    ratio = ratio_pct(cents[form.OWN_FUNDS], cents[form.REQUIREMENT])
    cents[form.RATIO] = round_half_up((ratio or 0) * 100)
    findings = [*_doubts(day), *findings_in(day, totals), *coverage_findings(day, others)]
    findings += unbuilt_credit.findings(others)
    findings += [each for each in (*found, *floor) if isinstance(each, Gap | Doubt)]
    findings += [*_evidence(day), *of_book.implausible_ratio(ratio)]
    unknown = [*unknown_rows(day, totals, findings, cents, TOTALS), *([form.RATIO] if ratio is None else [])]
    for gap in {each.subject for each in findings if isinstance(each, Gap)} & _UNKNOWN_BY_GAP.keys():
        unknown += _UNKNOWN_BY_GAP[gap]
    if funds is None:
        unknown += _NEED_OWN_FUNDS
    return Figures(cents, [each for each in found if isinstance(each, Part)], tuple(unknown), findings, tests)


def _status(found: Figures, has_gaps: bool) -> Status:
    """Own funds are those of the ratio, which under § 2(4) may fall short though the test is met."""
    cents, known = found.cents, form.OWN_FUNDS not in found.unknown
    if known and cents[form.SURPLUS] < 0:
        return Status.BREACH
    requirement = cents[form.REQUIREMENT]
    status = verdict(max(cents[form.OWN_FUNDS], requirement) if known else None, requirement, has_gaps)
    below_floor = status is Status.COMPLIANT and any(test.shortfall for test in found.tests)
    return Status.WARNING if below_floor else status


def result(day: Day, totals: Totals) -> Result:
    found = figures(day, totals)
    cents, gaps = found.cents, listed(found.findings, Gap)
    rows = {row: None if row in found.unknown else from_cents(cents[row]) for row in _LABELS}
    known = form.OWN_FUNDS not in found.unknown
    return Result(
        entity=day.entity,
        date=day.date,
        regime=NAME,
        status=_status(found, bool(gaps)),
        own_funds=rows[form.OWN_FUNDS],
        requirement=from_cents(cents[form.REQUIREMENT]),
        surplus=rows[form.SURPLUS],
        shortfall=from_cents(max(-cents[form.SURPLUS], 0) if known else 0),
        ratio_pct=rows[form.RATIO],
        components=Components(
            credit=from_cents(cents[form.CREDIT]),
            operational=from_cents(cents[form.OPERATIONAL]),
            market=from_cents(cents[form.MARKET]),
        ),
        rows=rows,
        gaps=gaps,
        warnings=listed(found.findings, Doubt),
        tests=found.tests,
    )


def parts(day: Day, totals: Totals, result: Result) -> Iterator[Part]:
    found = figures(day, totals)
    yield from found.parts
    for total, signs in TOTALS.items():
        for row, sign in signs.items():
            base = None if row in found.unknown else Fraction(found.cents[row])
            yield Part(total, base and sign * base, "§ 2", _LABELS[row], base, from_row=row)
    if form.RATIO not in found.unknown:
        ratio = ratio_pct(found.cents[form.OWN_FUNDS], found.cents[form.REQUIREMENT]) or Fraction(0)
        yield Part(
            form.RATIO,
            ratio * 100,
            "§ 2(6)",
            Phrase("own funds over 12.5 times the requirement"),
            from_row=form.OWN_FUNDS,
        )
