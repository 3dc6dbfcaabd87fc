"""§§ 3, 5: securities, held or transferred under a repo or a loan."""

from dataclasses import replace
from functools import partial

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import Mask
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.choice import by_value, decide
from core.events.liquidity import BONDS, Paper, RepoForm
from core.events.vocabulary import Kind, Repo
from core.law.common.ledger.balances import Positions
from core.law.liqv.rulings import (
    CENTRAL_BANK_VALUE,
    MARKET_VALUE,
    MARKET_VALUE_MISSING,
    REPAYMENT,
    TERM_MISSING,
    Counts,
    Due,
    LeftOut,
    Ruling,
    Rulings,
)

_PLEDGED = LeftOut("§ 3(3) no. 5", Phrase("no means: it is pledged"))
_PARTICIPATION = LeftOut("§ 3(3) no. 2", Phrase("no means: a participation or a share in an affiliate"))
_OWN_ISSUE = LeftOut("§ 3(3) no. 3", Phrase("no means: an own bond that was bought back"))
_TRANSFERRED = LeftOut("§ 3(3) no. 4, § 5", Phrase("no means: the securities count for the other party"))
_NOT_LIQUID = LeftOut(
    "§ 3(1) nos. 5 and 8", Phrase("no means: a fixed asset, or neither listed nor redeemable daily")
)
_ACCEPTED_ROWS = {Paper.TREASURY_BILL.code: "172", Paper.MONEY_MARKET.code: "173"}
_TERM_ROWS = {
    Paper.TREASURY_BILL.code: "122",
    Paper.MONEY_MARKET.code: "123",
    Paper.EQUALISATION_CLAIM.code: "160",
}


def _valued(at_market: str, at_book: str, positions: Positions) -> Rulings:
    """§ 6(1) sentence 5."""
    quoted = given(positions.rows.market_value)
    return decide(positions, (quoted, Counts(at_market, basis=MARKET_VALUE)), otherwise=Counts(at_book))


def _listed(positions: Positions) -> Rulings:
    rows = positions.rows
    return decide(
        positions,
        (among(rows.paper, {Paper.TREASURY_BILL, Paper.MONEY_MARKET}), partial(_valued, "054", "058")),
        (among(rows.kind, BONDS), partial(_valued, "052", "056")),
        otherwise=partial(_valued, "053", "057"),
    )


def _accepted(positions: Positions) -> Rulings:
    return by_value(
        positions.rows.paper, lambda paper: Counts(_ACCEPTED_ROWS.get(paper, "171"), basis=CENTRAL_BANK_VALUE)
    )


def _by_term(due: Due, positions: Positions) -> Rulings:
    return by_value(positions.rows.paper, lambda paper: Counts(_TERM_ROWS.get(paper, "121"), due))


def _held(positions: Positions, *, at_hand: bool = True) -> Rulings:
    rows = positions.rows
    current = ~rows.fixed_asset
    redeemable = positions.of_kind(Kind.FUND_SHARE) & rows.daily_redeemable & current
    return decide(
        positions,
        (rows.pledged & ~rows.pledged_to_central_bank, _PLEDGED),
        (rows.participation, _PARTICIPATION),
        (rows.own_issue & positions.of_kind(Kind.BOND), _OWN_ISSUE),
        (redeemable & given(rows.market_value), Counts("070", basis=MARKET_VALUE)),
        (redeemable, MARKET_VALUE_MISSING),
        (rows.listed & current, _listed),
        (given(rows.central_bank_value) & at_hand, _accepted),
        (positions.of_kind(Kind.COVERED_BOND) & current, partial(_valued, "061", "062")),
        (~among(rows.kind, BONDS), _NOT_LIQUID),
        (rows.instalment, partial(_by_term, Due.BY_INSTALMENTS)),
        (rows.maturity_date != NO_DATE, partial(_by_term, Due.AT_MATURITY)),
        otherwise=TERM_MISSING,
    )


def _at_market(due: dict[Due, Due], ruling: Ruling) -> Ruling:
    """§ 6(1) no. 5."""
    if not isinstance(ruling, Counts) or ruling.basis is CENTRAL_BANK_VALUE:
        return ruling
    return replace(ruling, basis=MARKET_VALUE, due=due.get(ruling.due, ruling.due))


def _taken_in(positions: Positions) -> Rulings:
    return _held(positions).map(partial(_at_market, {}))


def _coming_back(positions: Positions) -> Rulings:
    """§ 7 nos. 4 and 5."""
    later = dict.fromkeys(Due, Due.AFTER_REPO_AT_MATURITY) | {Due.AT_ONCE: Due.AT_END_OF_REPO}
    return _held(positions, at_hand=False).map(partial(_at_market, later))


def _is_optional(rows: Rows) -> Mask:
    return np.asarray(rows.repo_form == RepoForm.OPTIONAL.code)


def _will_be_returned(rows: Rows) -> Mask:
    """§ 5(2) sentence 3: the taker gains by handing them back."""
    return np.asarray(_is_optional(rows) & (rows.market_value < rows.repayment_amount))


def _transferred(positions: Positions) -> Rulings:
    rows = positions.rows
    taken, returned = rows.repo == Repo.RECEIVED.code, _will_be_returned(rows)
    return decide(
        positions,
        (rows.repo_end_date == NO_DATE, TERM_MISSING),
        (~given(rows.market_value), MARKET_VALUE_MISSING),
        (taken & ~returned, _taken_in),
        (~taken & returned, _coming_back),
        otherwise=_TRANSFERRED,
    )


def securities(positions: Positions) -> Rulings:
    return decide(positions, (positions.rows.repo != 0, _transferred), otherwise=_held)


def _in_kind(row: str, positions: Positions) -> Rulings:
    """§ 7 no. 4 for the securities of § 3(1), no. 5 for any other."""
    rows = positions.rows
    redeemable = positions.of_kind(Kind.FUND_SHARE) & rows.daily_redeemable
    marketable = ~rows.fixed_asset & (rows.listed | redeemable | positions.of_kind(Kind.COVERED_BOND))
    cases: list[tuple[Mask, Ruling]] = [
        (marketable | given(rows.central_bank_value), Counts(row, Due.AT_END_OF_REPO, MARKET_VALUE)),
        (among(rows.kind, BONDS) & (rows.maturity_date == NO_DATE), TERM_MISSING),
    ]
    return decide(positions, *cases, otherwise=Counts(row, Due.AFTER_REPO_AT_MATURITY, MARKET_VALUE))


def have_return_leg(rows: Rows) -> Mask:
    known = (rows.repo_end_date != NO_DATE) & given(rows.market_value)
    return np.asarray(known & (~_is_optional(rows) | _will_be_returned(rows)))


def return_legs(positions: Positions) -> Rulings:
    """§ 5: what is owed at the end. The money of a genuine repo is a position with `repo_cash`."""
    rows = positions.rows
    taken, lent = rows.repo == Repo.RECEIVED.code, rows.repo_form == RepoForm.LOAN.code
    return decide(
        positions,
        (_is_optional(rows) & taken, Counts("150", Due.AT_END_OF_REPO, REPAYMENT)),
        (_is_optional(rows), Counts("280", Due.AT_END_OF_REPO, REPAYMENT)),
        (taken & lent, partial(_in_kind, "260")),
        (taken, partial(_in_kind, "270")),
        (rows.participation, _PARTICIPATION),
        (rows.own_issue & positions.of_kind(Kind.BOND), _OWN_ISSUE),
        (lent, partial(_in_kind, "130")),
        otherwise=partial(_in_kind, "140"),
    )
