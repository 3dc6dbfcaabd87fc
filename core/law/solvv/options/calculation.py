"""§ 308: which options bear more than their delta, and by which method."""

from collections.abc import Iterator

import numpy as np

from core.basics.language import Phrase
from core.book.rows import Rows, among
from core.engine.day import Day
from core.engine.lines import Doubt, Gap, Lines, Totals, noted, noted_once
from core.engine.regime import Outcome
from core.events.bank.options import ONLY_IF_TRADED
from core.events.vocabulary import OPTIONS
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.derivatives import Derivatives
from core.law.common.ledger.open_trades import SpotTrades
from core.law.solvv.options import scenarios
from core.law.solvv.options.classes import MODELLED_AS
from core.law.solvv.options.delta_plus import delta_plus_steps, missing_delta_equivalents, sensitivity_lines
from core.law.solvv.options.kinds import RISKS
from core.law.solvv.options.largest_loss import matrix_steps
from core.law.solvv.scenario_matrix import in_scenario_matrix
from core.law.solvv.trading_book import is_traded

_NO_TRADING_BOOK = Gap(
    "trading_book_institution",
    Phrase(
        "The entity event denies being a trading-book institution, but only such an institution has "
        "trading-book positions (§ 4(6)) or a scenario matrix (§ 308(3))."
    ),
    "no_trading_book",
)


def _contradictions(day: Day, rows: Rows) -> Iterator[Lines]:
    if not day.options.trading_book_institution:
        yield from noted_once(rows.where(is_traded(rows) | in_scenario_matrix(rows)), _NO_TRADING_BOOK)


def _unused_revaluations(name: str) -> Doubt:
    return Doubt(
        f"valuation:{name}",
        Phrase("The scenario of valuation {name} is not used: its trade names no option_class.", name=name),
        "option_ignored",
    )


def _delta_plus(options: Derivatives) -> Iterator[Lines]:
    """Where an own model takes its place, the standard amount is only shown, and lacks nothing."""
    model = options.day.options.model_on(options.day.date)
    covered = [code for code, risk in RISKS.items() if model and model.replaces(MODELLED_AS[risk])]
    modelled = np.isin(options.rows.risk_class, covered)
    if modelled.any():
        yield from (lines for lines in sensitivity_lines(options.where(modelled)) if not lines.is_finding)
    if not modelled.all():
        yield from sensitivity_lines(options.where(~modelled))


def position_lines(positions: Positions) -> Iterator[Lines]:
    yield from _contradictions(positions.day, positions.rows)
    if len(hedges := positions.stating("scenario")):
        yield from scenarios.hedge_lines(positions.day, hedges.rows)


def trade_lines(day: Day, spot: SpotTrades, derivatives: Derivatives) -> Iterator[Lines]:
    if not len(rows := derivatives.rows):
        return
    yield from _contradictions(day, rows)
    if (moved := in_scenario_matrix(rows)).any():
        yield from scenarios.derivative_lines(derivatives.where(moved))
    valuations = rows.beside("valuation")
    unused = rows.where(~moved & valuations.scenario & (valuations.at >= rows.at))
    yield from noted(unused, unused.index, lambda row: _unused_revaluations(rows.table.ids[row]))
    bears_market_risk = (is_traded(rows) | ~among(rows.risk_class, ONLY_IF_TRADED)) & ~rows.closed_position
    options = derivatives.where(among(rows.form, OPTIONS) & bears_market_risk & ~moved)
    if len(options) and day.options.trading_book_institution:
        yield from _delta_plus(options)


def steps(day: Day, totals: Totals) -> Iterator[Outcome]:
    yield from delta_plus_steps(day, totals)
    yield from missing_delta_equivalents(totals)
    yield from matrix_steps(day, totals)
