"""Which rows a price shock revalues."""

from core.book.index import distinct
from core.book.rows import Rows
from core.engine.day import Day
from core.engine.revaluation import Revaluation, Shock
from core.events.iso_codes import GOLD
from core.events.vocabulary import Kind, Product, Repo, RiskClass
from core.law.common.ledger.derivatives import running_derivatives
from core.law.common.ledger.open_trades import spot_trades
from core.law.solvv.group import names_a_member
from core.law.solvv.revaluation.derivatives import revalue_derivatives
from core.law.solvv.revaluation.holdings import revalue_deliveries, revalue_goods, revalue_securities
from core.law.solvv.revaluation.stated import name_stated_figures
from core.law.solvv.revaluation.worksheet import Worksheet
from core.law.solvv.trading_book import is_traded, is_traded_spot


def _positions(day: Day) -> Rows:
    """Without what is not ours to gain or lose on: what a repo brought in, and our own shares."""
    every = day.book.rows("position")
    rows = every.where(every.stating("book"))
    own_shares = rows.trading_terms_own_issue & (rows.kind == Kind.EQUITY.code)
    return rows.where(
        rows.live & (rows.repo != Repo.RECEIVED.code) & ~own_shares & ~names_a_member(day, rows)
    )


def _trades(day: Day) -> Rows:
    rows = day.book.rows("trade")
    return rows.where(rows.live & is_traded_spot(rows) & ~names_a_member(day, rows))


def traded_instruments(day: Day) -> set[str]:
    """They can be shocked although the book may hold no price of them."""
    names, every, trades = day.book.names["instrument"], day.book.rows("position"), _trades(day)
    positions = every.where(every.live & is_traded(every))
    priced = trades.where(trades.product != Product.FX.code)
    found = {
        names[each] for rows in (positions, priced) for each in distinct(rows.instrument).tolist() if each
    }
    holds_gold = (positions.kind == Kind.GOLD.code).any() or (trades.risk_class == RiskClass.GOLD.code).any()
    return found | {GOLD} if holds_gold else found


def revalue(day: Day, shock: Shock) -> Revaluation:
    if not shock.prices and shock.other_prices == 1:
        return Revaluation()
    sheet, positions, trades = Worksheet(day, shock), _positions(day), _trades(day)
    if len(positions):
        revalue_securities(sheet, positions)
        revalue_goods(sheet, positions)
    if len(trades):
        revalue_deliveries(sheet, spot_trades(trades))
        revalue_derivatives(sheet, running_derivatives(day, trades))
    name_stated_figures(sheet)
    return sheet.revaluation()
