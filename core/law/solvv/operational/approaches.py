"""§§ 269, 277, 293: the approach that the institution has chosen, or two of them together."""

from collections.abc import Iterator

from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Doubt, Gap
from core.engine.regime import Outcome
from core.events.bank.operational import Approach, OperationalCover, OperationalModel, OperationalOptions
from core.law.solvv.operational.advanced import coverage_findings, loss_history_findings, model_parts
from core.law.solvv.operational.basic import basic_parts
from core.law.solvv.operational.firms import overheads_part, transition_parts
from core.law.solvv.operational.standardised import standardised_parts
from core.law.solvv.operational.years import latest_years, year_findings

_DEFAULT_OPTIONS = OperationalOptions()


def chosen_options(day: Day) -> OperationalOptions:
    return day.options.operational_risk or _DEFAULT_OPTIONS


def _outcomes(day: Day, options: OperationalOptions) -> Iterator[Outcome]:
    years = latest_years(day)
    models = [model for _, model in sorted(day.book.records.every(OperationalModel).items())]
    advanced = options.uses(Approach.ADVANCED)
    by_indicator = not advanced or options.combined_with is not None
    if not (advanced and models) and not (by_indicator and years):
        needed = "operational_model" if advanced else "income_year"
        yield Gap(
            "operational_risk",
            Phrase("No {needed} is known, so operational risk (§ 269) is left out.", needed=needed),
            "operational_input_missing",
        )
    elif advanced and not models:
        yield Gap(
            "operational_model",
            Phrase("None is known, so the units that it covers (§ 293) are left out."),
            "operational_input_missing",
        )
    elif by_indicator and not years:
        yield Gap(
            "income_year",
            Phrase("None is known, so the units outside the model (§ 293) are left out."),
            "operational_input_missing",
        )

    if by_indicator and years:
        yield from year_findings(years)
        if options.uses(Approach.BASIC_INDICATOR):
            yield from basic_parts(years, options)
        if options.uses(Approach.STANDARDISED):
            yield from standardised_parts(day.date, years, options)
    if advanced and models:
        yield from model_parts(day, models)
        yield from loss_history_findings(day, options)
        yield from coverage_findings(day, years[0], options) if years else ()
    elif not advanced and (models or day.book.records.every(OperationalCover)):
        yield Doubt(
            "operational_model",
            Phrase("Models and their cover count only under the advanced approach (§ 278)."),
            "option_ignored",
        )


def steps(day: Day, credit_and_market: int) -> Iterator[Outcome]:
    options = chosen_options(day)
    if options.approach is Approach.OVERHEADS:
        yield overheads_part(day, options)
        return
    regular = list(_outcomes(day, options))
    yield from regular
    yield from transition_parts(day, options, regular, credit_and_market)
