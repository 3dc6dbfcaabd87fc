"""§ 314: the amount to hold for the risks that an own model covers."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from core.basics.exact import from_cents, round_half_up, to_cents
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Gap
from core.engine.regime import Outcome, Part
from core.events.bank.risk_model import Measure, ModelledRisk, RiskModel
from core.events.envelope import Event
from core.law.solvv.form import Row
from core.law.solvv.risk_model.exceptions import BACKTEST_DAYS, tally
from core.law.solvv.risk_model.figures import Series, daily_var, stressed_var, twelve_weeks, unscaled_var

CORRELATION_FLOOR_PCT = 8


def _part(
    base: Fraction | int, pct: Fraction | int, paragraph: str, reason: Phrase, event: Event | None
) -> Part:
    return Part(Row.OWN_MODEL, base * Fraction(pct, 100), paragraph, reason, Fraction(base), pct, event)


def _euros(cents: Fraction) -> Phrase:
    return Phrase("EUR {amount:,}", amount=from_cents(round_half_up(cents)))


def _greater(name: Phrase, series: Series, factor: Decimal, paragraph: str) -> Part:
    """The latest figure, or the average times the factor."""
    latest, average = series.latest, series.average
    if latest is None:
        return Part(Row.OWN_MODEL, None, paragraph, Phrase("{name}: left out, as none is known", name=name))
    cents, last = to_cents(latest.amount), Phrase("the figure of {date}", date=latest.date)
    if average is None:
        # With nothing to average, the factor still applies: the latest figure is the only estimate.
        reason = Phrase(
            "{name}: {last}, in place of the average over {period}",
            name=name,
            last=last,
            period=series.period,
        )
        return _part(cents, Fraction(factor) * 100, paragraph, reason, latest)
    mean = Phrase(
        "the average of {count} figures over {period}", count=len(series.averaged), period=series.period
    )
    mean += Phrase(" times {factor}", factor=factor) if factor != 1 else ""
    if cents > (weighted := average * Fraction(factor)):
        return _part(
            cents,
            100,
            paragraph,
            Phrase(
                "{name}: {last}, above {mean}, {weighted}",
                name=name,
                last=last,
                mean=mean,
                weighted=_euros(weighted),
            ),
            latest,
        )
    reason = Phrase(
        "{name}: {mean}, not below {last}, {cents}",
        name=name,
        mean=mean,
        last=last,
        cents=_euros(Fraction(cents)),
    )
    return _part(average, Fraction(factor) * 100, paragraph, reason, latest)


def _correlation(day: Day, model: RiskModel, series: Series, standard: Fraction) -> Iterator[Part]:
    """§ 314(1a) sentences 2 to 4. A floor adds what the amount lacks."""
    modelled = _greater(Phrase("correlation portfolio"), series, Decimal(1), "§ 314(1a) sentence 2")
    yield modelled
    reached = modelled.cents or Fraction(0)
    share = Phrase(
        "{correlation_floor_pct} % of its amount under § 303(5b)", correlation_floor_pct=CORRELATION_FLOOR_PCT
    )
    for floor, sentence, what in (
        (standard * Fraction(CORRELATION_FLOOR_PCT, 100), 4, share),
        (Fraction(to_cents(model.ordered_correlation_charge or Decimal(0))), 3, Phrase("the amount ordered")),
    ):
        if floor > reached:
            reason = Phrase(
                "correlation portfolio: raised to {what}, {floor}", what=what, floor=_euros(floor)
            )
            yield _part(floor - reached, 100, f"§ 314(1a) sentence {sentence}", reason, day.statement)
            reached = floor


def model_charge(day: Day, model: RiskModel, standard_correlation: Fraction) -> Iterator[Outcome]:
    """`standard_correlation` is the correlation portfolio's amount under § 303(5b), in cents."""
    counted = tally(day, model)
    factor = model.multiplier + counted.add_on
    var, stressed = daily_var(day, model), stressed_var(day, model)
    findings = [*counted.findings(), *var.findings, *stressed.findings, *unscaled_var(day)]
    parts = [
        _greater(Phrase("value at risk"), var, factor, "§ 314(1) no. 1"),
        _greater(Phrase("stressed value at risk"), stressed, factor, "§ 314(1) no. 2"),
    ]
    if ModelledRisk.INTEREST_SPECIFIC in model.covers:
        series = twelve_weeks(day, model, Measure.INCREMENTAL_CHARGE)
        parts.append(_greater(Phrase("incremental charge"), series, Decimal(1), "§ 314(1a) no. 2"))
        findings += series.findings
    if ModelledRisk.CORRELATION_TRADING in model.covers:
        series = twelve_weeks(day, model, Measure.CORRELATION_CHARGE)
        parts += _correlation(day, model, series, standard_correlation)
        findings += series.findings
    if all(part.cents is None for part in parts):
        findings.append(
            Gap(
                "risk_model",
                Phrase("The own model's amount is unknown, and is left out."),
                "model_figure_missing",
            )
        )
    reason = Phrase(
        "the factor {factor} is the multiplier {multiplier} plus {add_on} for {hypothetical} "
        "hypothetical and {actual} actual exceptions in {backtest_days} business days, besides "
        "{excused} excused",
        factor=factor,
        multiplier=model.multiplier,
        add_on=counted.add_on,
        hypothetical=counted.hypothetical,
        actual=counted.actual,
        backtest_days=BACKTEST_DAYS,
        excused=counted.excused,
    )
    yield from parts
    yield Part(Row.OWN_MODEL, Fraction(0), "§§ 314(3), 318(2), table 25", reason, event=day.statement)
    yield from findings
