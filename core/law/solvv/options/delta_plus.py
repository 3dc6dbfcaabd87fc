"""§§ 309, 310: the amounts for gamma and vega that come on top of the delta equivalents."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce

import numpy as np

from core.basics.exact import SCALE, Array
from core.basics.language import Phrase
from core.book.columns import given
from core.engine.day import Day
from core.engine.lines import Doubt, Lines, Totals, left_out_of
from core.engine.treatments import Item
from core.events.vocabulary import Form
from core.law.common.ledger.derivatives import Derivatives
from core.law.common.market.other_market import portfolios
from core.law.solvv.form import Row
from core.law.solvv.options.classes import VOLATILITY_CHANGE_PCT, OptionClass, OptionStep, Risk
from core.law.solvv.options.findings import lacking, stale, stated_at
from core.law.solvv.options.kinds import underlyings
from core.law.solvv.options.underlyings import Underlyings

_SENSITIVITIES = ("gamma", "vega", "volatility_pct")


@dataclass(frozen=True)
class Sensitivity(Item):
    option_class: OptionClass


@dataclass(frozen=True)
class GammaRisk(Sensitivity):
    pass


@dataclass(frozen=True)
class VegaRisk(Sensitivity):
    pass


def _ours(options: Derivatives, factor: str) -> Array:
    """§ 308(4): a written option's factor is negative, whichever sign it is given. 0 beside a gap."""
    stated = options.latest(factor)
    stated = np.where(given(stated), stated, 0)
    return np.where(options.rows.form == Form.WRITTEN_OPTION.code, -np.abs(stated), stated)


def gamma_lines(held: Underlyings) -> Lines:
    """§ 309(1) to (4): half of gamma, times the square of the assumed change in price, for each unit."""

    def item(option_class: OptionClass, change: Phrase) -> GammaRisk:
        reason = Phrase(
            "gamma risk in {option_class}: ½ × gamma × units × ({change})²",
            option_class=option_class.label,
            change=change,
        )
        return GammaRisk(Row.OPTIONS, held.paragraph, reason, option_class)

    cents = 50 * _ours(held.options, "gamma") * held.units * held.move**2
    return Lines(
        held.options.rows,
        held.classes.combine(held.change, item),
        cents,
        held.currency,
        (SCALE * held.move_scale) ** 2,
    )


def vega_lines(held: Underlyings) -> Lines:
    """§ 310 sentence 1."""

    def item(option_class: OptionClass) -> VegaRisk:
        reason = Phrase(
            "vega risk in {option_class}: vega × units × {volatility_change_pct} % of the volatility",
            option_class=option_class.label,
            volatility_change_pct=VOLATILITY_CHANGE_PCT,
        )
        return VegaRisk(Row.OPTIONS, "§ 310", reason, option_class)

    volatility = held.options.latest("volatility_pct")
    points = np.where(given(volatility), volatility, 0)
    cents = VOLATILITY_CHANGE_PCT * _ours(held.options, "vega") * held.units * points
    return Lines(held.options.rows, held.classes.map(item), cents, held.currency, SCALE**3)


def sensitivity_lines(options: Derivatives) -> Iterator[Lines]:
    rows = options.rows
    for field, paragraph in zip(_SENSITIVITIES, ("§ 309", "§ 310", "§ 310"), strict=True):
        yield from lacking(rows.where(~given(options.latest(field))), Phrase.of(field), paragraph)
    complete = rows.where(reduce(np.logical_and, (given(options.latest(name)) for name in _SENSITIVITIES)))
    oldest = reduce(np.minimum, (stated_at(complete, field) for field in _SENSITIVITIES))
    yield from stale(options.day, complete, oldest, Phrase("sensitivities"))
    for held in underlyings(options):
        if isinstance(held, Lines):
            yield held
        else:
            yield from (gamma_lines(held), vega_lines(held), *left_out_of(held.findings, Row.OPTIONS))


def _by_class(day: Day, totals: Totals, kind: type[Sensitivity]) -> list[tuple[OptionClass, Fraction]]:
    sums: defaultdict[OptionClass, Fraction] = defaultdict(Fraction)
    for item, currency, cents in totals.of(kind):
        sums[item.option_class] += day.market.in_euros(cents, currency)
    return sorted(sums.items())


def delta_plus_steps(day: Day, totals: Totals) -> Iterator[OptionStep]:
    """§§ 309(6), 310 sentences 2 and 3."""
    for each, net in _by_class(day, totals, GammaRisk):
        pct, sign = (
            (100, Phrase("negative")) if net < 0 else (0, Phrase("not negative, so it does not count"))
        )
        yield OptionStep(
            Row.OPTIONS,
            abs(net),
            pct,
            "§ 309(5), (6)",
            Phrase("{each}: net gamma risk, {sign}", each=each.label, sign=sign),
            each.risk,
        )
    for each, net in _by_class(day, totals, VegaRisk):
        yield OptionStep(
            Row.OPTIONS, abs(net), 100, "§ 310", Phrase("{each}: net vega risk", each=each.label), each.risk
        )


def missing_delta_equivalents(totals: Totals) -> Iterator[Doubt]:
    """§ 312 portfolios are made of positions, so the delta of such an option comes as one."""
    classes = {item.option_class for item, _, _ in totals.of(Sensitivity)}
    if others := {each.name for each in classes if each.risk is Risk.OTHER}:
        for name in others.difference(*portfolios(totals).values()):
            message = Phrase(
                "No other_market position states the delta equivalent of the options on {name}, § 308(1).",
                name=name,
            )
            yield Doubt(f"instrument:{name}", message, "delta_equivalent_missing")
