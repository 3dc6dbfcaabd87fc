"""§§ 313(1), 314(1) sentence 2: which standard amounts give way to an own model, and which stay."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Doubt, Gap, Totals
from core.engine.regime import Outcome, Part
from core.engine.treatments import Step
from core.events.bank.risk_model import Measure, ModelBacktest, ModelFigure, ModelledRisk, RiskModel
from core.law.solvv.form import Row
from core.law.solvv.market import funds_outside_the_model
from core.law.solvv.options.classes import MODELLED_AS, OptionStep
from core.law.solvv.risk_model.charge import model_charge
from core.law.solvv.risk_model.figures import subject_of

_ROWS = {
    ModelledRisk.CURRENCY: Row.CURRENCY_POSITION,
    ModelledRisk.COMMODITY: Row.COMMODITY_POSITION,
    ModelledRisk.INTEREST_GENERAL: Row.INTEREST_GENERAL,
    ModelledRisk.INTEREST_SPECIFIC: Row.INTEREST_SPECIFIC,
    ModelledRisk.EQUITY_GENERAL: Row.EQUITY_GENERAL,
    ModelledRisk.EQUITY_SPECIFIC: Row.EQUITY_SPECIFIC,
    ModelledRisk.FUNDS: Row.TRADED_FUNDS,
    ModelledRisk.OTHER_MARKET: Row.OTHER_MARKET_RISK,
}
_RISKS = {row.value: risk for risk, row in _ROWS.items()}
_NEEDS = {
    Measure.INCREMENTAL_CHARGE: ModelledRisk.INTEREST_SPECIFIC,
    Measure.CORRELATION_CHARGE: ModelledRisk.CORRELATION_TRADING,
}
_CORRELATION_PORTFOLIO = "§ 303(5b)"
# §§ 313(1) sentence 5, 314(1a) no. 1: securitisations and nth-to-default derivatives.
_NEVER_MODELLED = ("§ 303(5)", "§ 303(5a)", "§ 299(7)")
_PORTFOLIO_GAPS = ("observation_days", "portfolio:")


def _risk_of(step: Step | Part) -> ModelledRisk | None:
    if isinstance(step, OptionStep):
        return MODELLED_AS[step.risk]
    if step.paragraph.startswith(_CORRELATION_PORTFOLIO):
        return ModelledRisk.CORRELATION_TRADING
    return None if any(each in step.paragraph for each in _NEVER_MODELLED) else _RISKS.get(step.row)


def _sum(steps: Iterable[Step | Part]) -> Fraction:
    return Fraction(sum(step.cents or 0 for step in steps))


def _giving_way(day: Day, model: RiskModel, steps: list[Step | Part]) -> Iterator[Part]:
    """The standard steps remain in the explanation, and one part takes them out of each row."""
    for risk in filter(model.replaces, model.covers):
        covered = [step for step in steps if _risk_of(step) is risk]
        reason = Phrase(
            "the standard amount for {risk} gives way to the own model in row {own_model}",
            risk=risk,
            own_model=Row.OWN_MODEL,
        )
        for row in sorted({_ROWS.get(risk, Row.INTEREST_SPECIFIC), *(step.row for step in covered)}):
            cents = _sum(step for step in covered if step.row == row)
            yield Part(row, -cents, "§ 313(1)", reason, cents, -100, day.statement)
    staying = {step.row for step in steps if step.cents and not model.replaces(_risk_of(step))}
    if rows := sorted(staying & {*_RISKS, Row.OPTIONS}):
        reason = Phrase(
            "what the model does not cover stays with the standard methods, in row {rows}",
            rows=", ".join(rows),
        )
        yield Part(Row.OWN_MODEL, Fraction(0), "§ 314(1) sentence 2, (1a)", reason, event=day.statement)


def _covered_in_part(risk: ModelledRisk) -> Gap:
    """The whole standard amount is no upper bound: it nets positions inside the model with those outside."""
    message = Phrase(
        "The model covers only a part of {risk}, and the rest is not calculated on its own (§ 314(1) "
        "sentence 2). The standard amount of all positions stands in for it, and may be too low.",
        risk=risk,
    )
    return Gap(f"risk_model:{risk}", message, "model_in_part")


def _unused_events(day: Day, model: RiskModel | None) -> Iterator[Doubt]:
    records = day.book.records
    if model is None:
        if stated := day.options.risk_model:
            yield Doubt(
                "risk_model",
                Phrase("The standard methods apply until the model begins on {since}.", since=stated.since),
                "model_not_used",
            )
        elif records.every(ModelFigure) or records.latest(ModelBacktest):
            unused = Phrase("its figures are not used and its exceptions are not notified")
            yield Doubt(
                "risk_model",
                Phrase("The entity event states no risk_model, so {unused}.", unused=unused),
                "model_not_used",
            )
        return
    for measure, risk in _NEEDS.items():
        if risk not in model.covers and records.latest(ModelFigure, measure.value):
            yield Doubt(
                subject_of(measure),
                Phrase(
                    "The {measure} is not used: the model does not cover {risk}.", measure=measure, risk=risk
                ),
                "model_not_used",
            )


def with_model(day: Day, totals: Totals, standard: list[Outcome]) -> list[Outcome]:
    """All of market risk, from its outcomes under the standard methods."""
    model = day.options.model_on(day.date)
    if model is None:
        return [*standard, *_unused_events(day, model)]
    if model.replaces(ModelledRisk.OTHER_MARKET):
        standard = [
            each
            for each in standard
            if not (isinstance(each, Gap) and each.subject.startswith(_PORTFOLIO_GAPS))
        ]
    steps = [each for each in standard if isinstance(each, Step | Part)]
    correlation = _sum(step for step in steps if _risk_of(step) is ModelledRisk.CORRELATION_TRADING)
    # § 294(6), last sentence: funds whose currencies are unknown stay outside the model.
    funds = funds_outside_the_model(day, totals) if model.replaces(ModelledRisk.CURRENCY) else ()
    return [
        *standard,
        *model_charge(day, model, correlation),
        *_giving_way(day, model, steps),
        *funds,
        *map(_covered_in_part, model.only_in_part),
        *_unused_events(day, model),
    ]
