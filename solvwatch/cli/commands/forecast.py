import datetime as dt

from core.answers.outlook import forecast as forecasting
from core.basics.language import Phrase
from core.law.common.evidence.ages import Age, Input
from solvwatch.cli.answers.liquidity_tables import say_liquidity_forecast
from solvwatch.cli.answers.outlook import BookDate, BookFiles, ask, say_causes, say_results
from solvwatch.cli.basics.file_options import reads_files
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url
from solvwatch.cli.basics.output import UNKNOWN, euros, say, say_json, say_table
from solvwatch.files.common.options import ReadOptions

_INPUTS = {
    Input.LEDGER: Phrase("Ledger"),
    Input.OWN_FUNDS: Phrase("Own funds"),
    Input.OPERATING_YEARS: Phrase("Operating years"),
    Input.VALUATIONS: Phrase("Market values of derivatives"),
    Input.RATES: Phrase("Exchange rates"),
    Input.PRICES: Phrase("Prices"),
}


def _say_ages(ages: list[Age]) -> None:
    def day(date: dt.date | None, otherwise: str = "-") -> str:
        return Phrase("{date}", date=date) if date else otherwise

    heading = (Phrase("Input"), Phrase("As of"), Phrase("Warning from"), Phrase("Gap from"))
    rows = [
        (_INPUTS[age.input], day(age.newest, UNKNOWN), day(age.warning_from), day(age.gap_from))
        for age in ages
    ]
    say_table([heading, *rows], align="<<<<")


@reads_files
def forecast(
    options: ReadOptions,
    files: BookFiles = None,
    date: BookDate = None,
    entity: Entity = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """Show the next 30 business days, the first breach, and when each input becomes too old.

    It assumes that no further event comes.
    """
    found = ask(forecasting.Forecast, forecasting.forecast, "forecast", None, (files, date, options, url))
    if as_json:
        return say_json(found.model_dump(mode="json"))
    say_results(Phrase("Date"), [(str(day.date), day) for day in found.days])
    say()
    _say_ages(found.ages)
    say()
    if found.liquidity is None:
        return _say_first_breach(found)
    say(Phrase("Own funds") + ":")
    _say_first_breach(found)
    return say_liquidity_forecast(found.liquidity)


def _say_first_breach(found: forecasting.Forecast) -> None:
    if (breach := found.first_breach) is None:
        unknown = any(day.status == "incomplete" for day in found.days)
        return say(
            Phrase("No breach shows, but inputs are missing.")
            if unknown
            else Phrase("No breach is in sight.")
        )
    say(
        Phrase("First breach: {date}, {amount} short.", date=breach.date, amount=euros(breach.shortfall)),
        "red",
    )
    return say_causes(breach.causes)
