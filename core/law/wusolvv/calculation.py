"""The whole calculation, stage by stage."""

from collections.abc import Iterator
from functools import partial

from core.engine.backtest import Baseline
from core.engine.day import Day, Scope
from core.engine.lines import Lines
from core.engine.regime import Regime
from core.law.common.adequacy import share_to_hold
from core.law.common.credit.derivative_lines import derivative_lines
from core.law.common.credit.free_deliveries import free_delivery_lines
from core.law.common.credit.position_lines import position_lines, weight_to_lower
from core.law.common.credit.settlement_risk import settlement_risk_lines
from core.law.common.dependants import dependants
from core.law.common.evidence import of_rows
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.booked_balances import unbookable_movements
from core.law.common.ledger.findings import ledger_findings, negative_assets
from core.law.common.ledger.maturities import forwards_as_spot, matured_claims, unknown_terms
from core.law.common.ledger.open_trades import outside_outages, settlement_findings, spot_trades
from core.law.common.market.portfolio_backtest import portfolio_backtest, valued_portfolios
from core.law.wusolvv import adequacy
from core.law.wusolvv.ageing import ageing
from core.law.wusolvv.allowed_options import allowed_derivatives, ignored_on_derivatives, ignored_on_positions
from core.law.wusolvv.bank_fields import unused_fields
from core.law.wusolvv.credit import RULES
from core.law.wusolvv.exemptions import exemption
from core.law.wusolvv.form import FORM, Row
from core.law.wusolvv.market_risk import MARKET_RISK
from core.law.wusolvv.parts import parts
from core.law.wusolvv.securitisation import outside_transactions, securitisation_lines


def lines(day: Day, scope: Scope) -> Iterator[Lines]:
    """§§ 3(1), 7(1): everything that needs capital."""
    if len(rows := day.book.rows("position", scope["position"])):
        positions = Positions.of(day, rows)
        yield from position_lines(RULES, outside_transactions(positions))
        yield from MARKET_RISK.position_lines(positions)
        yield from unbookable_movements(day, rows)
        yield from negative_assets(rows)
        yield from ledger_findings(day, rows)
        yield from matured_claims(positions, RULES.past_due_after_days)
        yield from unknown_terms(positions)
        yield from ignored_on_positions(rows)
        yield from unused_fields(rows)
        yield of_rows.count_assets(positions)
        yield from of_rows.position_countries(day, rows)
        yield from of_rows.cleared_elsewhere(rows)
    yield from securitisation_lines(day, day.book.rows("securitisation", scope["securitisation"]))
    if len(trades := day.book.rows("trade", scope["trade"])):
        spot, derivatives = spot_trades(trades), allowed_derivatives(day, trades)
        yield from free_delivery_lines(RULES, day, outside_outages(day, spot))
        yield from settlement_risk_lines(RULES, day, outside_outages(day, spot))
        yield from settlement_findings(trades, spot)
        yield from derivative_lines(RULES, derivatives)
        yield from MARKET_RISK.trade_lines(day, spot, derivatives)
        yield from forwards_as_spot(day, spot)
        yield from ignored_on_derivatives(derivatives)
        yield from unused_fields(trades)
        yield from of_rows.trade_countries(spot, derivatives)
        yield from of_rows.trade_evidence(spot, derivatives)


REGIME = Regime(
    adequacy.NAME,
    FORM,
    lines,
    adequacy.result,
    dependants,
    share_to_hold,
    parts,
    exemption,
    baseline=lambda day: Baseline(valued_portfolios(day, MARKET_RISK)),
    backtest=portfolio_backtest,
    weight_to_lower=partial(weight_to_lower, RULES),
    memo_rows={Row.STRUCTURAL_CURRENCY},
    ageing=ageing,
)
