"""§ 298: the trading book's lines, and the steps that follow from their sums."""

from collections.abc import Iterator

from core.book.rows import among
from core.engine.day import Day
from core.engine.lines import Lines, Totals
from core.engine.regime import Outcome
from core.events.bank.trading import BEARING_INTEREST
from core.events.vocabulary import Kind
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.derivatives import Derivatives
from core.law.common.ledger.open_trades import SpotTrades
from core.law.solvv.scenario_matrix import in_scenario_matrix
from core.law.solvv.trading import holdings
from core.law.solvv.trading.amounts import Amounts
from core.law.solvv.trading.credit_derivatives import default_swap_lines, linked_note_lines
from core.law.solvv.trading.equities import EquityItem, equity_lines, equity_steps
from core.law.solvv.trading.funds import FundItem, fund_lines, fund_steps
from core.law.solvv.trading.general import DebtItem, general_lines, general_steps
from core.law.solvv.trading.legs import leg_lines
from core.law.solvv.trading.offsetting import LegItem
from core.law.solvv.trading.specific import SpecificItem, specific_lines
from core.law.solvv.trading.specific_steps import specific_steps
from core.law.solvv.trading.unused import unused_field_lines
from core.law.solvv.trading_book import is_traded

_ITEMS = frozenset({DebtItem, LegItem, SpecificItem, EquityItem, FundItem})


def _security_lines(held: holdings.Holdings) -> Iterator[Lines]:
    """§ 308(3): what is in the scenario matrix keeps only its specific risk here."""
    if not len(held):
        return
    kind = held.kind
    if len(debts := held.where(among(kind, BEARING_INTEREST))):
        if len(outside := debts.where(~in_scenario_matrix(debts.rows))):
            yield from general_lines(outside)
        yield from specific_lines(debts)
    if len(shares := held.where(kind == Kind.EQUITY.code)):
        yield from equity_lines(shares, general=~in_scenario_matrix(shares.rows))
    if len(funds := held.where(kind == Kind.FUND_SHARE.code)):
        yield from fund_lines(funds)


def position_lines(positions: Positions) -> Iterator[Lines]:
    if len(traded := positions.stating("book")):
        for held in holdings.of_positions(traded):
            yield from _security_lines(held)
        yield from linked_note_lines(traded)
        yield from unused_field_lines(traded.rows)


def trade_lines(day: Day, spot: SpotTrades, derivatives: Derivatives) -> Iterator[Lines]:
    if not (spot.rows.table.uses("book") or day.book.tables["position"].uses("book")):
        return
    traded = derivatives.where(is_traded(derivatives.rows))
    for held in (holdings.of_spot_trades(day, spot), holdings.of_derivatives(traded)):
        yield from holdings.trade_findings(held)
        yield from _security_lines(held)
    if len(traded):
        yield from leg_lines(traded, general=~in_scenario_matrix(traded.rows))
        yield from default_swap_lines(traded)


def without_securities(totals: Totals) -> Totals:
    """The buckets that other rules read, so that none of them passes over one for each security."""
    others = Totals()
    others.sums = {key: cents for key, cents in totals.sums.items() if type(key.treatment) not in _ITEMS}
    return others


def steps(day: Day, totals: Totals) -> Iterator[Outcome]:
    amounts = Amounts(day, totals)
    yield from general_steps(day, amounts)
    for rule in (specific_steps, equity_steps, fund_steps):
        yield from rule(amounts)
