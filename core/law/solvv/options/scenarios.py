"""§ 311: the bank's revaluations, summed by class and scenario. The largest loss of each class counts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from core.basics.exact import Array, to_cents
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.choice import Choice, by_value, decide
from core.engine.day import Day
from core.engine.lines import Lines, counting
from core.engine.treatments import Item
from core.events.bank.options import VOLATILITY_SCENARIOS
from core.events.vocabulary import OPTIONS, Kind
from core.law.common.ledger.derivatives import Derivatives
from core.law.solvv.form import Row
from core.law.solvv.options.classes import VOLATILITY_CHANGE_PCT, OptionClass, Risk
from core.law.solvv.options.findings import lacking, stale, stated_at
from core.law.solvv.options.kinds import RISKS, underlyings
from core.law.solvv.scenario_matrix import is_security
from core.law.solvv.trading_book import is_traded

_VOLATILITY = (
    Phrase("down {volatility_change_pct} %", volatility_change_pct=VOLATILITY_CHANGE_PCT),
    Phrase("unchanged"),
    Phrase("up {volatility_change_pct} %", volatility_change_pct=VOLATILITY_CHANGE_PCT),
)
_in_cents = np.frompyfunc(to_cents, 1, 1)


@dataclass(frozen=True)
class Member:
    """Its bucket counts a class's members of one risk, or with `option_class` its like options."""

    name: str
    risk: Risk
    option_class: OptionClass | None


@dataclass(frozen=True)
class Grid:
    """Its bucket counts the members that are revalued at this many prices."""

    name: str
    prices: int


@dataclass(frozen=True)
class Revalued(Item):
    name: str
    price: Fraction
    """As a share of the largest change, from -1 to 1."""
    volatility: str


def _names(day: Day, rows: Rows) -> Choice[str]:
    return by_value(rows.scenario_option_class, day.book.names["option_class"].__getitem__)


def _revaluations(day: Day, rows: Rows, changes: Sequence[Array], at: Array) -> Iterator[Lines]:
    stated = given(changes[0])
    yield from lacking(rows.where(~stated), Phrase("the revaluations in scenario"), "§ 311")
    rows, changes = rows.where(stated), [each[stated] for each in changes]
    yield from stale(day, rows, at[stated], Phrase("revaluations"))
    lengths = np.fromiter(map(len, changes[0]), np.int64, len(rows))
    for prices in np.unique(lengths).tolist():
        alike = rows.where(lengths == prices)
        names = _names(day, alike)
        yield counting(alike, Choice(names.codes, [Grid(name, prices) for name in names.options]))
        for volatility, lists in zip(_VOLATILITY, changes, strict=True):
            cents = _in_cents(np.array(lists[lengths == prices].tolist(), object)).astype(np.int64)
            for step in range(prices):
                price = Fraction(2 * step, prices - 1) - 1
                scenario = Phrase(
                    "price step {step} of {prices}, volatility {volatility}",
                    step=step + 1,
                    prices=prices,
                    volatility=volatility,
                )
                items = [
                    Revalued(
                        Row.OPTIONS,
                        "§ 311(2)",
                        Phrase("{name}: change in value at {scenario}", name=name, scenario=scenario),
                        name,
                        price,
                        volatility,
                    )
                    for name in names.options
                ]
                yield Lines(alike, Choice(names.codes, items), cents[:, step], alike.currency)


def _bearing(day: Day, rows: Rows, risks: Choice[Risk]) -> Lines:
    return counting(rows, _names(day, rows).combine(risks, lambda name, risk: Member(name, risk, None)))


def hedge_lines(day: Day, positions: Rows) -> Iterator[Lines]:
    """§ 308(3) sentence 3. Outside the trading book a claim or a security has only its currency to hedge."""
    shares = among(positions.kind, {Kind.EQUITY, Kind.FUND_SHARE})
    traded = is_traded(positions) & is_security(positions)
    risks = decide(
        positions,
        (positions.kind == Kind.COMMODITY.code, Risk.COMMODITY),
        (positions.kind == Kind.OTHER_MARKET.code, Risk.OTHER),
        (traded & shares, Risk.EQUITY),
        (traded, Risk.INTEREST_RATE),
        otherwise=Risk.CURRENCY,
    )
    yield _bearing(day, positions, risks)
    changes = [getattr(positions, f"scenario_{name}") for name in VOLATILITY_SCENARIOS]
    yield from _revaluations(day, positions, changes, positions.at)


def derivative_lines(derivatives: Derivatives) -> Iterator[Lines]:
    day, rows = derivatives.day, derivatives.rows
    is_option = among(rows.form, OPTIONS)
    for held in underlyings(derivatives.where(is_option)):
        if isinstance(held, Lines):
            yield held
        else:
            members = _names(day, held.options.rows).combine(
                held.classes, lambda name, each: Member(name, each.risk, each)
            )
            yield counting(held.options.rows, members)
    yield _bearing(day, rows, by_value(rows.risk_class, RISKS.__getitem__))
    columns = [f"scenario_{name}" for name in VOLATILITY_SCENARIOS]
    yield from _revaluations(day, rows, [*map(derivatives.latest, columns)], stated_at(rows, columns[0]))
