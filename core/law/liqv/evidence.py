"""Whether the inputs of liquidity are there. Most findings are those of capital, from the same ledger."""

from collections.abc import Iterator

import numpy as np

from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.choice import always
from core.engine.day import Day
from core.engine.findings import findings_in
from core.engine.lines import Bucket, Doubt, Gap, Lines, Tally, Totals, counting, noted, noted_by_id
from core.events.liquidity import MONEY_CLAIMS
from core.events.vocabulary import Kind
from core.law.common.evidence import of_book, of_rows
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.booked_balances import booked_balances, unbookable_movements
from core.law.common.ledger.details import detailed
from core.law.common.ledger.findings import ledger_findings, negative_assets
from core.law.common.ledger.maturities import forwards_as_spot, matured_claims, unknown_terms
from core.law.common.ledger.open_trades import settlement_findings, spot_trades
from core.law.wusolvv import adequacy
from core.law.wusolvv.allowed_options import allowed_derivatives, ignored_on_derivatives, ignored_on_positions
from core.law.wusolvv.credit import RULES

_LIABILITIES, _BEFORE_ALLOWANCES = Tally("liabilities"), Tally("before allowances")
_UNLISTED_PCT = 1  # ours, not the law's: an account may hold accrued interest that its list lacks


def _unknown_debtors(rows: Rows) -> Iterator[Lines]:
    def gap(number: int) -> Gap:
        name = debtors.table.ids[number]
        message = Phrase("Counterparty {name} is not known and counts as a customer.", name=name)
        return Gap(f"counterparty:{name}", message, "unknown_counterparty")

    debtors = rows.follow("counterparty")
    unknown = rows.where(among(rows.kind, MONEY_CLAIMS) & ~debtors.live)
    return noted(unknown, unknown.counterparty, gap)


def _values_before_trades(day: Day, rows: Rows) -> Iterator[Lines]:
    def message(id: str) -> Phrase:
        return Phrase(
            "A trade has moved position {id} since its value was stated, and that value still counts "
            "for liquidity. State the position again.",
            id=id,
        )

    if len(valued := rows.where(given(rows.market_value) | given(rows.central_bank_value))):
        moved = valued.where(booked_balances(day, valued) != valued.amount)
        yield from noted_by_id(moved, Doubt, "stale_market_value", message)


def _unlisted_debts(day: Day, rows: Rows) -> Iterator[Lines]:
    def message(id: str) -> Phrase:
        return Phrase(
            "The list that details liability {id} adds up to less than its balance, and the terms of the "
            "rest are not known. Add the missing debts to the list.",
            id=id,
        )

    short = [
        row
        for row, account in detailed(day, rows).items()
        if not account.list_is_older and 100 * account.unlisted > _UNLISTED_PCT * max(account.booked, 0)
    ]
    accounts = day.book.rows("position", np.array(short, np.int64))
    return noted_by_id(accounts.where(accounts.kind == Kind.LIABILITY.code), Gap, "debts_unlisted", message)


def _tallied(rows: Rows, tally: Tally) -> Iterator[Lines]:
    if len(rows):
        yield counting(rows, always(tally, len(rows)))


def of_positions(positions: Positions) -> Iterator[Lines]:
    day, rows = positions.day, positions.rows
    yield of_rows.count_assets(positions)
    yield from _tallied(rows.where(positions.of_kind(Kind.LIABILITY)), _LIABILITIES)
    yield from _tallied(rows.where(rows.stating("before_allowances")), _BEFORE_ALLOWANCES)
    yield from _unknown_debtors(rows)
    yield from _values_before_trades(day, rows)
    yield from unbookable_movements(day, rows)
    yield from negative_assets(rows)
    yield from ledger_findings(day, rows)
    yield from _unlisted_debts(day, rows)
    yield from matured_claims(positions, RULES.past_due_after_days)
    yield from unknown_terms(positions)
    yield from of_rows.cleared_elsewhere(rows)
    if day.options.regime == adequacy.NAME:
        yield from ignored_on_positions(rows)


def of_trades(day: Day, trades: Rows) -> Iterator[Lines]:
    spot, derivatives = spot_trades(trades), allowed_derivatives(day, trades)
    yield from settlement_findings(trades, spot)
    yield from forwards_as_spot(day, spot)
    yield from of_rows.trade_evidence(spot, derivatives)
    if day.options.regime == adequacy.NAME:
        yield from ignored_on_derivatives(derivatives)


def findings(day: Day, totals: Totals) -> Iterator[Gap | Doubt]:
    yield from findings_in(day, totals)
    yield from of_book.no_assets(totals)
    yield from of_book.stale_ledger(day)
    if Bucket(_LIABILITIES, "EUR") not in totals.sums:
        message = Phrase("No liability is known. Load the ledger with its liabilities.")
        yield Gap("ledger", message, "no_liabilities")
    marked = Bucket(_BEFORE_ALLOWANCES, "EUR") in totals.sums
    if marked and not day.options.allowances:
        message = Phrase("Positions are stated before allowances, but the entity states no allowances.")
        yield Gap("entity", message, "allowances_missing")
    if day.options.allowances and day.options.allowances.amount and not marked:
        message = Phrase("The allowances lower nothing, as no position states before_allowances.")
        yield Gap("entity", message, "allowances_unassigned")
