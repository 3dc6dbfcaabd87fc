"""§§ 284 to 286, 293: the amount of an approved model, and the conditions that can be calculated."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from core.basics.dates import months_later
from core.basics.exact import to_cents
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Doubt
from core.engine.regime import Outcome, Part
from core.engine.treatments import Step
from core.events.bank.operational import OperationalModel, OperationalOptions
from core.law.solvv.form import Row
from core.law.solvv.operational.cover import cover_parts
from core.law.solvv.operational.years import Year

HORIZON_MONTHS = 12  # § 284(3)
LOSS_HISTORY_MONTHS, FIRST_LOSS_HISTORY_MONTHS = 60, 36  # § 286(1)
ROLL_OUT_MONTHS = 60  # § 293(4)


def model_parts(day: Day, models: Sequence[OperationalModel]) -> Iterator[Outcome]:
    """§§ 284(2), 285: the models add up, each without the expected loss that is provided for."""
    row, uncovered = Row.ADVANCED_OPERATIONAL, Fraction(0)
    for model in models:
        amount, provided = Fraction(to_cents(model.amount)), Fraction(to_cents(model.expected_loss_covered))
        uncovered += amount - provided
        yield Part.of(
            Step(
                row,
                amount,
                100,
                "§§ 284, 285",
                Phrase("model {id} as of {date}", id=model.id, date=model.date),
            ),
            model,
        )
        if provided:
            reason = Phrase("expected loss of model {id} that is provided for", id=model.id)
            yield Part.of(Step(row, -provided, 100, "§ 284(2)", reason), model)
        if months_later(model.date.toordinal(), HORIZON_MONTHS) < day.ordinal:
            message = Phrase(
                "Its amount is of {date}, and so older than the year that it covers (§ 284(3)).",
                date=model.date,
            )
            yield Doubt(f"operational_model {model.id}", message, "stale_model_figure")
    yield from cover_parts(day, uncovered)


def loss_history_findings(day: Day, options: OperationalOptions) -> Iterator[Doubt]:
    """§ 286(1): five years, or three at first use, which then grow to five."""
    if options.loss_data_since is None:
        return
    latest_start = int(months_later(day.ordinal, -LOSS_HISTORY_MONTHS))
    if options.approval_date is not None:
        first_use = options.approval_date.toordinal()
        latest_start = max(latest_start, int(months_later(first_use, -FIRST_LOSS_HISTORY_MONTHS)))
    if options.loss_data_since.toordinal() > latest_start:
        yield Doubt(
            "loss_data_since",
            Phrase(
                "Loss data since {loss_data_since} span less than the five years of § 286(1), or the "
                "three years before a first approval.",
                loss_data_since=options.loss_data_since,
            ),
            "short_loss_history",
        )


def _roll_out_has_ended(day: Day, options: OperationalOptions) -> bool:
    approved = options.approval_date
    return approved is not None and int(months_later(approved.toordinal(), ROLL_OUT_MONTHS)) <= day.ordinal


def coverage_findings(day: Day, latest: Year, options: OperationalOptions) -> Iterator[Doubt]:
    """§ 293(3) no. 1 and (4), measured by the latest year's indicator."""
    subject = f"income_year {latest.number}"
    if options.combined_with is None:
        if latest.advanced_part and latest.advanced_part != latest.indicator:
            yield Doubt(
                subject,
                Phrase(
                    "Its advanced_part is not the whole indicator, and the entity names no approach "
                    "for the rest in combined_with. § 293(3) requires that all operational risk is "
                    "covered."
                ),
                "partial_use_incomplete",
            )
    elif not latest.advanced_part:
        yield Doubt(
            subject,
            Phrase("It has no advanced_part (§ 293(2)), so its whole indicator counts besides the model."),
            "partial_use_incomplete",
        )
    elif 2 * latest.advanced_part <= latest.indicator and _roll_out_has_ended(day, options):
        yield Doubt(
            subject,
            Phrase(
                "Five years after its approval the model covers no more than half of the indicator. "
                "§ 293(4) expects the greater part, unless the institution is exempt."
            ),
            "partial_use_incomplete",
        )
