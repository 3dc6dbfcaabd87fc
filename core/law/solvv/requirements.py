"""§ 2(2) to (4): what each requirement is tested against."""

from collections.abc import Mapping
from fractions import Fraction

from core.basics.exact import from_cents, to_cents
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.regime import Part
from core.engine.result import CapitalTest, Requirement
from core.engine.treatments import Step
from core.law.solvv import form


def capital_test(name: Requirement, paragraph: str, required: int, available: int | None) -> CapitalTest:
    return CapitalTest(
        name=name,
        paragraph=paragraph,
        required=from_cents(required),
        available=None if available is None else from_cents(available),
        shortfall=None if available is None else from_cents(max(required - available, 0)),
        notifiable=name is not Requirement.FLOOR,
    )


def is_overheads_firm(day: Day) -> bool:
    """§ 2(4): it does not deal on its own account, and so holds nothing for operational risk."""
    return day.options.overhead_requirement is not None


def overheads_part(day: Day, cents: Mapping[str, int]) -> Part:
    """§ 2(4) sentence 2, § 2(6) sentence 2: the higher amount is the requirement."""
    assert day.options.overhead_requirement is not None
    excess = to_cents(day.options.overhead_requirement) - cents[form.CREDIT] - cents[form.MARKET]
    reason = Phrase("overhead_requirement above credit and market risk")
    return Part.of(
        Step(form.OVERHEADS_EXCESS, Fraction(max(excess, 0)), 100, "§ 2(4)", reason), day.statement
    )


def capital_tests(day: Day, cents: Mapping[str, int], funds_are_known: bool) -> list[CapitalTest]:
    def test(name: Requirement, paragraph: str, required: int, available: int) -> CapitalTest:
        paragraph = f"§ 3(1), {paragraph}" if day.options.members else paragraph
        return capital_test(name, paragraph, required, available if funds_are_known else None)

    if cents[form.OVERHEADS_EXCESS]:
        available = cents[form.OWN_FUNDS] + cents[form.TIER3_FOR_OVERHEADS]
        return [test(Requirement.OVERHEADS, "§ 2(4)", cents[form.REQUIREMENT], available)]
    first, capital = cents[form.CREDIT] + cents[form.OPERATIONAL], cents[form.CAPITAL]
    # What is missing for the first test is its shortfall, and must not be the second's as well.
    left = max(capital - first, 0) + cents[form.TIER3_USED]
    through = ", (4)" if is_overheads_firm(day) else ""
    return [
        test(Requirement.CREDIT_AND_OPERATIONAL, f"§ 2(2){through}", first, capital),
        test(Requirement.MARKET, f"§ 2(3){through}", cents[form.MARKET], left),
    ]
