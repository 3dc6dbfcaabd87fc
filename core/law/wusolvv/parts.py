"""What the rows hold besides the lines of positions: stated figures, years, market steps and other rows."""

from collections.abc import Iterator
from fractions import Fraction

from core.basics.exact import to_cents
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Totals
from core.engine.regime import Part
from core.engine.result import Result
from core.engine.treatments import Step
from core.events.institution import OwnFunds
from core.law.common.adequacy import ratio_pct
from core.law.wusolvv.adequacy import binding_row
from core.law.wusolvv.form import FORM, TOTALS
from core.law.wusolvv.market_risk import MARKET_RISK
from core.law.wusolvv.operational_risk import latest_years, year_steps
from core.law.wusolvv.own_funds import own_funds_steps

_LABELS = {row.number: row.label for row in FORM}


def parts(day: Day, totals: Totals, result: Result) -> Iterator[Part]:
    cents = {row: to_cents(value) for row, value in result.rows.items() if value is not None}
    if funds := day.book.records.latest(OwnFunds):
        yield from (Part.of(step, funds) for step in own_funds_steps(funds))
    years = latest_years(day)
    yield from map(Part.of, year_steps(years), years)
    # Unknown own funds are 0 less the deductions, as in the result.
    market = MARKET_RISK.steps(day, totals, own_funds=cents.get("0120", -cents.get("0090", 0)))
    yield from (Part.of(each) for each in market if isinstance(each, Step))
    if "0360" in cents:
        order = Step(
            "0360", Fraction(cents["0360"]), 100, "KWG § 51a(2)", Phrase("ordered_requirement as stated")
        )
        yield Part.of(order, day.statement)
    yield from _from_other_rows(cents)


def _from_other_rows(cents: dict[str, int]) -> Iterator[Part]:
    binding = binding_row(cents.get("0390", 0), cents.get("0360"))
    figures = {row: Fraction(value) for row, value in cents.items()}
    for total, signs in {**TOTALS, "0400": {"0380": 1, binding: -1}}.items():
        for row, sign in signs.items():
            base = figures.get(row)
            yield Part(total, base and sign * base, "Anlage 2", _LABELS[row], base, from_row=row)
    if "0380" in cents and (ratio := ratio_pct(cents["0380"], cents.get(binding, 0))) is not None:
        reason = Phrase("own funds over 12.5 times row {binding}", binding=binding)
        yield Part("0410", ratio * 100, "§ 2(4)", reason, figures["0380"], from_row="0380")
        yield Part("0410", Fraction(0), "§ 2(4)", Phrase("the divisor"), figures[binding], from_row=binding)
