import re
from decimal import Decimal
from typing import Annotated

import typer

from solvwatch.cli.basics.options import AsJson
from solvwatch.cli.basics.output import UNKNOWN, say, say_json, say_table

_RATE = re.compile(r"(\d{4})=(\d{1,3}(?:\.\d{1,12})?)", re.ASCII)


def _by_year(rates: list[str]) -> dict[int, Decimal]:
    found: dict[int, Decimal] = {}
    for text in rates:
        if not (match := _RATE.fullmatch(text)):
            raise ValueError(f"{text!r} is not a year and a percentage such as 2005=2.4")
        if int(match[1]) in found:
            raise ValueError(f"the year {match[1]} is given twice")
        found[int(match[1])] = Decimal(match[2])
    return found


def benchmark_ratings(
    grade: Annotated[str, typer.Argument(help="AAA-AA, A, BBB, BB or B.")],
    rates: Annotated[
        list[str], typer.Argument(metavar="YEAR=PERCENT...", help="Three-year cumulative default rates.")
    ],
    moved: Annotated[bool, typer.Option("--moved", help="The grade already has a higher weight.")] = False,
    as_json: AsJson = False,
) -> None:
    """Compare default rates with the Basel II benchmarks."""
    from core.basics.exact import round_half_up
    from core.law.solvv.rating_benchmarks import ADVICE, compare

    try:
        found = compare(grade, _by_year(rates), moved=moved)
    except ValueError as error:
        raise typer.BadParameter(str(error)) from None
    mean, levels = found.ten_year_average, found.benchmark
    average = None if mean is None else str(Decimal(round_half_up(mean * 1000)).scaleb(-3))
    if as_json:
        say_json(
            {
                "grade": found.grade,
                "ten_year_average_pct": average,
                **{f"{name}_pct": str(level) for name, level in levels._asdict().items()},
                "latest_pct": {year: f"{rate:f}" for year, rate in found.latest.items()},
                "verdict": found.verdict,
            }
        )
        return
    table = [
        (f"Grade {found.grade}", "%"),
        ("Ten-year average", average or UNKNOWN),
        ("Long-run reference", str(levels.reference)),
        *((f"Rate of {year}", f"{rate:f}") for year, rate in found.latest.items()),
        ("Monitoring level", str(levels.monitoring)),
        ("Trigger level", str(levels.trigger)),
    ]
    say_table(table, "<>")
    say(ADVICE[found.verdict])
