"""§§ 2, 13: from the sums of the buckets to the form and the verdict."""

from collections.abc import Iterator
from decimal import Decimal

from core.basics.exact import from_cents, round_half_up, to_cents
from core.engine.day import Day
from core.engine.findings import findings_in, listed
from core.engine.lines import Doubt, Gap, Totals
from core.engine.result import Components, Result
from core.engine.treatments import Step
from core.events.institution import OwnFunds
from core.law.common.adequacy import add_up, ratio_pct, risk_rows, verdict
from core.law.common.evidence import of_book
from core.law.common.evidence.unknown_rows import unknown_rows
from core.law.wusolvv.form import FORM, TOTALS, Row
from core.law.wusolvv.market_risk import MARKET_RISK
from core.law.wusolvv.operational_risk import latest_years, operating_year_findings, operational_risk
from core.law.wusolvv.own_funds import FIELD_BY_ROW, own_funds_rows

NAME = "wusolvv"
_NEED_OWN_FUNDS = (*FIELD_BY_ROW, "0120", "0380", "0400", "0410")


def binding_row(calculated: int, ordered: int | None) -> str:
    """KWG § 51a(2) lets an order only raise the requirement."""
    return "0360" if ordered is not None and ordered > calculated else "0390"


def _evidence(day: Day, totals: Totals) -> Iterator[Gap | Doubt]:
    yield from of_book.no_assets(totals)
    yield from of_book.stale_ledger(day)
    yield from of_book.own_funds_findings(day)
    yield from of_book.stale_years(day)


def result(day: Day, totals: Totals) -> Result:
    funds, years = day.book.records.latest(OwnFunds), latest_years(day)
    findings = [*findings_in(day, totals), *_evidence(day, totals), *operating_year_findings(years)]
    findings += of_book.implausible_years(years)

    cents = own_funds_rows(funds) if funds else dict.fromkeys(FIELD_BY_ROW, 0)
    cents |= {row: round_half_up(amount) for row, amount in risk_rows(day, totals, Row).items()}
    cents[Row.OPERATIONAL_RISK] = round_half_up(operational_risk(years))
    add_up(cents, TOTALS)
    # The currency position is tested against own funds, so market risk comes after them.
    market = list(MARKET_RISK.steps(day, totals, own_funds=cents["0120"]))
    findings += [each for each in market if not isinstance(each, Step)]
    for row in TOTALS["0310"]:
        cents[row] = round_half_up(
            sum(each.cents for each in market if isinstance(each, Step) and each.row == row)
        )
    add_up(cents, TOTALS)

    if day.options.ordered_requirement is not None:
        cents["0360"] = to_cents(day.options.ordered_requirement)
    requirement = cents[binding_row(cents["0390"], cents.get("0360"))]
    cents["0400"] = cents["0380"] - requirement
    if (ratio := ratio_pct(cents["0380"], requirement)) is not None:
        cents["0410"] = round_half_up(ratio * 100)
    findings += of_book.implausible_ratio(ratio)

    unknown = unknown_rows(day, totals, findings, cents, TOTALS)
    unknown.update(() if funds else _NEED_OWN_FUNDS)

    rows: dict[str, Decimal | None] = {
        row.number: from_cents(cents[row.number])
        if row.number in cents and row.number not in unknown
        else None
        for row in FORM
    }
    gaps = listed(findings, Gap)
    return Result(
        entity=day.entity,
        date=day.date,
        regime=NAME,
        status=verdict(cents["0380"] if funds else None, requirement, bool(gaps)),
        own_funds=rows["0380"],
        requirement=from_cents(requirement),
        surplus=rows["0400"],
        shortfall=from_cents(max(-cents["0400"], 0) if funds else 0),
        ratio_pct=rows["0410"],
        components=Components(
            credit=from_cents(cents["0140"]),
            operational=from_cents(cents["0300"]),
            market=from_cents(cents["0310"]),
        ),
        rows=rows,
        gaps=gaps,
        warnings=listed(findings, Doubt),
    )
