"""§ 3: the claims to money that are means."""

from collections.abc import Callable

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import Mask
from core.basics.language import Phrase
from core.book.columns import UNSAID, given
from core.book.rows import Rows, among
from core.engine.choice import decide
from core.events.liquidity import Paper
from core.events.vocabulary import Kind, Sector
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.maturities import is_stated_after_maturity, matured_places
from core.law.liqv.rulings import (
    CENTRAL_BANK_VALUE,
    REPAYMENT,
    TERM_MISSING,
    Counts,
    Due,
    LeftOut,
    Ruling,
    Rulings,
    at_central_bank,
)

ACCEPTED_AS_COLLATERAL = Counts("174", basis=CENTRAL_BANK_VALUE)
_DISTURBED = LeftOut("§ 3(3) no. 1", Phrase("no means: it is written down and past due"))
_DAILY_UNLESS_STATED = frozenset({Kind.DEPOSIT, Kind.RECEIVABLE})
_OF_REPOS = {"090": "091", "100": "101"}


def _is_disturbed(positions: Positions) -> Mask:
    rows = positions.rows
    written_down: Mask = rows.provisions > 0
    if not written_down.any():
        return written_down
    past_due = rows.past_due_since != NO_DATE
    if len(matured := matured_places(positions.day, rows)):
        past_due[matured] |= is_stated_after_maturity(rows.where(matured))
    return np.asarray(written_down & past_due)


def _is_daily(rows: Rows) -> Mask:
    silent = (rows.on_demand == UNSAID) & ~given(rows.notice_days) & among(rows.kind, _DAILY_UNLESS_STATED)
    return np.asarray(((rows.on_demand == 1) | silent) & (rows.maturity_date == NO_DATE) & ~rows.instalment)


def _by_term(row: str) -> Callable[[Positions], Rulings]:
    def rule(positions: Positions) -> Rulings:
        rows = positions.rows
        cases: list[tuple[Mask, Ruling]] = [
            (rows.repo_cash, Counts(_OF_REPOS.get(row, row), Due.AT_MATURITY, REPAYMENT)),
            (rows.instalment, Counts(row, Due.BY_INSTALMENTS)),
            (_is_daily(rows), Counts(row)),
            ((rows.maturity_date != NO_DATE) | given(rows.notice_days), Counts(row, Due.AS_A_CLAIM)),
        ]
        return decide(positions, *cases, otherwise=TERM_MISSING)

    return rule


def _on_central_bank(positions: Positions) -> Rulings:
    balance = positions.of_kind(Kind.DEPOSIT) & _is_daily(positions.rows)
    daily: tuple[Mask, Ruling] = (balance, Counts("020"))
    return decide(positions, daily, otherwise=_by_term("080"))


def money_claims(positions: Positions) -> Rulings:
    rows = positions.rows
    return decide(
        positions,
        (_is_disturbed(positions), _DISTURBED),
        (given(rows.central_bank_value), ACCEPTED_AS_COLLATERAL),
        (rows.paper == Paper.BILL.code, _by_term("110")),
        (rows.paper == Paper.EQUALISATION_CLAIM.code, _by_term("160")),
        (at_central_bank(rows), _on_central_bank),
        (rows.follow("counterparty").sector == Sector.INSTITUTION.code, _by_term("090")),
        otherwise=_by_term("100"),
    )
