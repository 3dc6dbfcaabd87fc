"""Which rule each position falls under."""

from collections.abc import Iterator

import numpy as np

from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.choice import decide
from core.engine.day import Day
from core.events.liquidity import MONEY_CLAIMS
from core.events.vocabulary import SECURITIES, Kind
from core.law.common.ledger.balances import Positions, balances
from core.law.common.ledger.details import detailed
from core.law.liqv.claims import ACCEPTED_AS_COLLATERAL, money_claims
from core.law.liqv.obligations import commitments, debts, guarantees, negative_balances
from core.law.liqv.rulings import Counts, LeftOut, Ruling, Rulings
from core.law.liqv.securities import have_return_leg, return_legs, securities

_CLASS = ("owed_as", "listed", "fixed_asset", "pledged")
ALIKE = ((*_CLASS, "maturity_date", "notice_days", "on_demand"), _CLASS)
"""What tells which of its peers a contra position corrects."""
_CORRECTS: Ruling = LeftOut(
    "§ 6(1) no. 6", Phrase("contra: taken off the other positions of its kind, currency and debtor")
)
_REPLACED: Ruling = LeftOut("§ 6(1) no. 6", Phrase("the list that details it counts in its place"))
_NEITHER = LeftOut("§§ 3, 4", Phrase("neither a means nor an obligation"))


def with_balances(day: Day, rows: Rows) -> Positions:
    return Positions(day, rows, balances(day, rows, ALIKE))


def _of_other_kinds(positions: Positions) -> Rulings:
    rows = positions.rows
    return decide(
        positions,
        (positions.of_kind(Kind.CASH), Counts("010")),
        (positions.of_kind(Kind.ITEMS_IN_COLLECTION), Counts("030")),
        (positions.of_kind(Kind.CREDIT_LINE_RECEIVED), Counts("040")),
        (positions.of_kind(Kind.COMMITMENT), commitments),
        (among(rows.kind, {Kind.GUARANTEE, Kind.PERFORMANCE_GUARANTEE}), guarantees),
        (positions.of_kind(Kind.UNDERWRITING_FACILITY), Counts("374")),
        (given(rows.central_bank_value), ACCEPTED_AS_COLLATERAL),
        otherwise=_NEITHER,
    )


def rulings(positions: Positions) -> Iterator[tuple[Positions, Rulings]]:
    """One for each position, then a second one for those that leave something to return."""
    rows, balance = positions.rows, positions.balance
    replaced = np.zeros(len(rows), np.bool_)
    if accounts := [row for row, each in detailed(positions.day, rows).items() if not each.counted]:
        replaced[rows.index.searchsorted(accounts)] = True
    corrects = rows.contra & (balance <= 0)
    ruled: Rulings = decide(
        positions,
        (replaced, _REPLACED),
        (corrects, _CORRECTS),
        (positions.of_kind(Kind.LIABILITY), debts),
        (balance < 0, negative_balances),
        (among(rows.kind, MONEY_CLAIMS), money_claims),
        (among(rows.kind, SECURITIES), securities),
        otherwise=_of_other_kinds,
    )
    yield positions, ruled
    if len(rows.stating("repo_end_date")):
        transferred = positions.where(have_return_leg(rows) & ~replaced & ~corrects & (balance >= 0))
        yield transferred, return_legs(transferred)
