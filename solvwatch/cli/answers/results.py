"""A result as tables."""

from collections.abc import Iterable
from decimal import Decimal
from typing import TYPE_CHECKING

from alerts.basics.code_words import status_name
from core.basics.language import Phrase, cited
from core.engine.result import CapitalTest, Finding, Requirement, Result, Status
from core.law.regimes import regime_named
from solvwatch.cli.basics.output import euros, number, percent, say, say_table

if TYPE_CHECKING:
    from core.answers.outlook.forecast import ForecastDay

COLOUR_OF = {
    Status.COMPLIANT: "green",
    Status.WARNING: "yellow",
    Status.INCOMPLETE: "magenta",
    Status.BREACH: "red",
}
TEST_NAMES = {
    Requirement.CREDIT_AND_OPERATIONAL: Phrase("credit and operational risk"),
    Requirement.MARKET: Phrase("market risk"),
    Requirement.OVERHEADS: Phrase("overheads"),
    Requirement.FLOOR: Phrase("floor, which has no notice"),
}
_ORDERED_REQUIREMENT_ROW = "0360"


def say_result(result: Result, title: str, all_rows: bool) -> None:
    say(title + ": " + status_name(result.status).edited(str.upper), COLOUR_OF[result.status])
    say()
    _say_headline_figures(result)
    say()
    _say_tests(result)
    _say_form(result, all_rows)
    _say_findings(Phrase("Gaps (these inputs are missing, so the figures are provisional)"), result.gaps)
    _say_findings(Phrase("Warnings"), result.warnings)


def requirement_of(result: "Result | ForecastDay") -> Decimal | None:
    """While inputs are missing, 0.00 is only the sum of nothing known."""
    return None if result.status is Status.INCOMPLETE and not result.requirement else result.requirement


def shortfall_of(result: Result) -> str:
    """Without own funds the result's 0.00 is not a finding, and must not read like one."""
    return euros(None if result.surplus is None else result.shortfall)


def _say_headline_figures(result: Result) -> None:
    figures = [
        (Phrase("Own funds"), euros(result.own_funds)),
        (Phrase("Requirement"), euros(requirement_of(result))),
        (Phrase("  credit risk"), euros(result.credit_if_known)),
        (Phrase("  operational risk"), euros(result.operational_if_known)),
        (Phrase("  market risk"), euros(result.market_if_known)),
        (Phrase("Shortfall"), shortfall_of(result))
        if result.shortfall
        else (Phrase("Surplus"), euros(result.surplus)),
        (Phrase("Ratio"), percent(result.ratio_pct)),
    ]
    say_table(figures, align="<>")


def say_failed_tests(tests: Iterable[CapitalTest]) -> None:
    for test in tests:
        say(
            Phrase(
                "  {paragraph} {test}: {shortfall} short",
                paragraph=cited(test.paragraph),
                test=TEST_NAMES[test.name],
                shortfall=euros(test.shortfall),
            )
        )


def _say_tests(result: Result) -> None:
    def known(amount: Decimal | None) -> Decimal | None:
        return None if result.gaps and not amount else amount

    table = [
        (
            cited(test.paragraph) + " " + TEST_NAMES[test.name],
            *map(number, (known(test.required), test.available, known(test.shortfall))),
        )
        for test in result.tests
    ]
    if table:
        say_table(
            [(Phrase("Test"), Phrase("Required"), Phrase("Available"), Phrase("Shortfall")), *table],
            align="<>>>",
        )
        say()


def _say_form(result: Result, all_rows: bool) -> None:
    table: list[tuple[str, str, str]] = [(Phrase("Row"), Phrase("Amount"), Phrase("Item"))]
    for row in regime_named(result.regime).form:
        value = result.rows[row.number]
        if value is None and row.number == _ORDERED_REQUIREMENT_ROW:
            if all_rows:
                table.append((row.number, Phrase("not ordered"), Phrase.worded(row.label_en, row.label_de)))
        elif all_rows or value != 0:
            table.append((row.number, number(value), Phrase.worded(row.label_en, row.label_de)))
    say_table(table, align="<><")


def _say_findings(heading: str, findings: list[Finding]) -> None:
    if findings:
        say()
        say(heading)
        for finding in findings:
            say(f"  {finding.subject}: " + finding.message)
