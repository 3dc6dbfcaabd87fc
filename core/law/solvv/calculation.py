"""The whole calculation, stage by stage. Each position takes the first stage that claims it."""

from collections.abc import Iterator

from core.basics.exact import Array
from core.basics.language import Phrase
from core.book.book import Change
from core.book.rows import Rows
from core.engine.choice import Choice, always
from core.engine.day import Day, Scope
from core.engine.lines import Lines
from core.engine.regime import Exemption, Regime
from core.engine.treatments import Percent
from core.law.common.adequacy import share_to_hold
from core.law.common.credit.position_lines import weight_to_lower
from core.law.common.dependants import dependants as common_dependants
from core.law.common.evidence import of_rows
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.booked_balances import unbookable_movements
from core.law.common.ledger.derivatives import Derivatives, running_derivatives
from core.law.common.ledger.findings import ledger_findings, negative_assets
from core.law.common.ledger.maturities import matured_claims, unknown_terms
from core.law.common.ledger.open_trades import outside_outages, settlement_findings, spot_trades
from core.law.solvv import (
    adequacy,
    group,
    long_settlement,
    member_markets,
    mitigation,
    netting,
    revaluation,
    risk_model,
    securitisation,
    trades,
    trading_book,
    unbuilt_credit,
)
from core.law.solvv.form import FORM, MEMO_ROWS
from core.law.solvv.operational.years import income_years
from core.law.solvv.standardised.rules import rules_of
from core.law.solvv.standardised.zero_weight import rated_all_the_same


def _position_lines(positions: Positions) -> Iterator[Lines]:
    netted = positions.rows.netting_set > 0  # also where the agreement does not count, so that lines say why
    if netted.any():
        yield from netting.netted_position_lines(positions.where(netted))
    yield from mitigation.credit_lines(positions.where(~netted))


def _derivative_lines(derivatives: Derivatives) -> Iterator[Lines]:
    if (with_vehicle := derivatives.rows.transaction > 0).any():
        yield from securitisation.derivative_lines(derivatives.where(with_vehicle))
        derivatives = derivatives.where(~with_vehicle)
    yield from netting.derivative_lines(derivatives)


def lines(day: Day, scope: Scope) -> Iterator[Lines]:
    """§§ 4(1), 9(1): everything that needs capital."""
    yield from group.capital_findings(day, scope)
    yield from member_markets.lines_between_members(day, scope)
    scope = group.outside_the_group(day, scope)
    rows, deals = day.book.rows("position", scope["position"]), day.book.rows("trade", scope["trade"])
    positions, transactions = (
        Positions.of(day, rows),
        day.book.rows("securitisation", scope["securitisation"]),
    )
    banking = ~trading_book.is_traded(rows)
    securitised = securitisation.is_securitisation(rows) & banking
    yield from securitisation.securitisation_lines(day, positions.where(securitised), transactions)
    if len(rows):
        yield from _position_lines(positions.where(rows.live & banking & ~securitised))
        yield from unbookable_movements(day, rows)
        yield from negative_assets(rows.where(banking))
        yield from ledger_findings(day, rows)
        yield from matured_claims(positions.where(banking), rules_of(day).past_due_after_days)
        yield from unknown_terms(positions.where(banking & ~rows.irb))
        yield from of_rows.position_countries(day, rows.where(banking & ~rows.irb))
        yield from of_rows.cleared_elsewhere(rows)
        yield from rated_all_the_same(rows.where(banking))
        yield from member_markets.position_lines(positions)
        yield from mitigation.stray_protection_lines(day, rows)
        yield from unbuilt_credit.position_lines(positions)
    if len(deals):
        spot, derivatives = spot_trades(deals), running_derivatives(day, deals)
        yield from trades.spot_lines(day, outside_outages(day, spot))
        yield from settlement_findings(deals, spot)
        yield from long_settlement.lines(day, spot)
        yield from _derivative_lines(derivatives)
        yield from of_rows.trade_countries(spot, derivatives.where(~derivatives.rows.irb))
        yield from of_rows.trade_evidence(spot, derivatives)
        yield from unbuilt_credit.derivative_lines(day, derivatives.rows)
        yield from rated_all_the_same(derivatives.rows)
        yield from member_markets.trade_lines(day, spot, derivatives)


def dependants(day: Day, change: Change) -> Scope:
    protected = mitigation.widen(day, change, common_dependants(day, change))
    netted = securitisation.with_transactions(day, netting.widen(day, change, protected))
    return long_settlement.widen(day, trading_book.widen(day, netted))


def _weight_to_lower(day: Day, rows: Rows, balance: Array) -> Choice[Percent]:
    """The standardised weight. What may bear less by another stage goes first."""
    relieved = (rows.mortgage | trading_book.is_traded(rows)).nonzero()[0]
    return weight_to_lower(rules_of(day), day, rows, balance).replacing(relieved, always(0, len(relieved)))


def _exemption(day: Day, subject: Rows) -> Exemption:
    if inside := group.exemption(day, subject):
        return inside
    if subject.table.name == "position" and trading_book.is_traded(subject)[0]:
        return Exemption("§ 4(2) no. 1", Phrase("in the trading book, so it bears no weight for credit risk"))
    return Exemption(
        "§ 9", Phrase("no credit risk of its own: it is no claim, has ended, or counts with its netting set")
    )


REGIME = Regime(
    adequacy.NAME,
    FORM,
    lines,
    adequacy.result,
    dependants,
    share_to_hold,
    adequacy.parts,
    _exemption,
    weight_to_lower=_weight_to_lower,
    is_in_force=False,
    memo_rows=MEMO_ROWS,
    baseline=risk_model.baseline,
    backtest=risk_model.backtest,
    years_of_its_own=income_years,
    traded_instruments=revaluation.traded_instruments,
    revalue=revaluation.revalue,
)
