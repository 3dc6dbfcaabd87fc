"""Liquidity as tables."""

from collections.abc import Iterable
from decimal import Decimal

from alerts.basics.code_words import status_name
from core.answers.outlook.liquidity import LiquidityForecast
from core.basics.language import Phrase
from core.law.liqv.form import ROWS
from core.law.liqv.result import LiquidityResult
from solvwatch.cli.answers.day_book import say_findings
from solvwatch.cli.answers.results import COLOUR_OF
from solvwatch.cli.basics.output import euros, number, say, say_table

_BANDS = (Phrase("Up to 1 month"), Phrase("1 to 3 months"), Phrase("3 to 6 months"), Phrase("6 to 12 months"))
_MEANS, _OBLIGATIONS = Phrase("Means of payment"), Phrase("Payment obligations")


def _ratio(value: Decimal | None) -> str:
    """Without obligations there is none."""
    return "-" if value is None else number(value)


def say_liquidity(result: LiquidityResult) -> None:
    title = Phrase("{entity}, liquidity on {date}", entity=result.entity, date=result.date)
    say(title + ": " + status_name(result.status).edited(str.upper), COLOUR_OF[result.status])
    say()
    say(Phrase("Liquidity ratio") + ": " + _ratio(result.ratio))
    if result.shortfall:
        say(Phrase("Shortfall") + ": " + euros(result.shortfall))
    say()
    table = [
        (Phrase("Row"), *_BANDS, Phrase("Weighted amounts in euros")),
        *((row, *map(number, cells), ROWS[row].label) for row, cells in sorted(result.rows.items())),
        ("", *map(number, result.means), _MEANS),
        ("", *map(number, result.obligations), _OBLIGATIONS),
        (
            "",
            *map(_ratio, (result.ratio, *result.observation_ratios)),
            Phrase("Ratio and observation ratios"),
        ),
    ]
    say_table(table, align="<>>>><")
    say_findings(result.gaps, result.warnings)


def say_band_one(results: Iterable[tuple[str, LiquidityResult]]) -> None:
    rows = [
        (
            name,
            status_name(each.status),
            *map(number, (each.means[0], each.obligations[0], each.means[0] - each.obligations[0])),
            _ratio(each.ratio),
        )
        for name, each in results
    ]
    heading = (Phrase("Liquidity, band 1"), "Status", _MEANS, _OBLIGATIONS, Phrase("Surplus"))
    say()
    say_table([(*heading, Phrase("Liquidity ratio")), *rows], align="<<>>>>")


def say_liquidity_forecast(found: LiquidityForecast) -> None:
    """Only the days on which something changes."""
    figures = [
        (status_name(day.status), _ratio(day.ratio), number(day.shortfall), number(day.shortfall_if_paid))
        for day in found.days
    ]
    rows = [
        (Phrase("{date}", date=day.date), *now)
        for day, now, before in zip(found.days, figures, [None, *figures], strict=False)
        if now != before
    ]
    heading = (Phrase("From the day"), "Status", Phrase("Liquidity ratio"), Phrase("Shortfall"))
    say()
    say_table([(*heading, Phrase("Shortfall if paid")), *rows], align="<<>>>")
    say(found.verdict, "red" if found.first_breach or found.first_breach_if_paid else None)
    for assumption in found.assumptions:
        say("  " + assumption)
    say_findings(found.gaps, [])
