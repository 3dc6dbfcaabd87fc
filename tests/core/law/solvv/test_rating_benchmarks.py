import json
from decimal import Decimal

import pytest
import typer
from typer.testing import CliRunner

from core.law.solvv.rating_benchmarks import compare
from solvwatch.bank.commands.benchmark_ratings import benchmark_ratings


def verdict(grade, *rates, **options):
    return compare(grade, dict(enumerate(map(Decimal, rates), 2000)), **options).verdict


def run(*arguments):
    app = typer.Typer()
    app.command()(benchmark_ratings)
    return CliRunner().invoke(app, arguments)


@pytest.mark.parametrize(
    ("grade", "monitoring", "trigger"),
    [
        ("AAA-AA", "0.8", "1.2"),
        ("A", "1", "1.3"),
        ("Baa", "2.4", "3"),
        ("BB", "11", "12.4"),
        ("B", "28.6", "35"),
    ],
)
def test_a_level_of_table_3_counts_only_once_it_is_exceeded(grade, monitoring, trigger):
    watched, high = (Decimal(level) + Decimal("0.01") for level in (monitoring, trigger))
    assert verdict(grade, monitoring, monitoring) == "within"
    assert verdict(grade, monitoring, watched) == "consult"
    assert verdict(grade, trigger, high) == "consult"
    assert verdict(grade, high, high) == "move_up"


def test_a_moved_grade_returns_after_two_years_below_the_monitoring_level():
    assert verdict("BBB", "4", "2.4", "2", moved=True) == "stay_moved"
    assert verdict("BBB", "4", "2.3", "2", moved=True) == "may_return"


def test_the_command_averages_the_ten_latest_years_or_none():
    rates = ["1990=50", *(f"{1990 + n}={n}" for n in range(1, 11))]
    found = json.loads(run("BB", *rates, "--json").output)
    assert (found["ten_year_average_pct"], found["reference_pct"]) == ("5.500", "7.50")
    assert "unknown" in run("BB", *rates[2:]).output


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [("CCC 2000=1 2001=1", "no benchmark"), ("A 2000=1 2002=1", "two latest"), ("A 2000=x", "not a year")],
)
def test_bad_input_is_refused_with_its_cause(arguments, cause):
    result = run(*arguments.split())
    assert result.exit_code == 2
    assert cause in result.output
