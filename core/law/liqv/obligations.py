"""§ 4: debts, overdrafts, and what stands off the balance sheet."""

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import Array, Mask
from core.basics.language import Phrase
from core.book.columns import given
from core.engine.choice import by_value, decide
from core.events.liquidity import Contingent, OwedAs
from core.events.vocabulary import Kind
from core.law.common.ledger.balances import Positions
from core.law.liqv.rulings import (
    BOOK_VALUE,
    OVERDRAWN,
    REPAYMENT,
    TERM_MISSING,
    Basis,
    Counts,
    Due,
    LeftOut,
    Missing,
    Ruling,
    Rulings,
    at_central_bank,
)

_ROWS = {
    OwedAs.CENTRAL_BANK.code: "210",
    OwedAs.BANK.code: "230",
    OwedAs.CUSTOMER.code: "250",
    OwedAs.SECURITISED.code: "310",
    OwedAs.SUBORDINATED.code: "320",
    OwedAs.PARTICIPATION_RIGHT.code: "330",
    OwedAs.OTHER.code: "340",
}
_DAILY = {"230": "221", "250": "222"}
_OF_REPOS = {"230": "231", "250": "251"}
_OWED_AS_MISSING = Missing(
    "owed_as_missing",
    "§ 4",
    lambda id: Phrase(
        "Liability {id} is left out of liquidity. State in owed_as what sort of debt it is.", id=id
    ),
)
_NO_PAYMENT = LeftOut("§ 4", Phrase("no obligation: no payment falls due"))
_REVOCABLE = LeftOut("§ 4(1) no. 8", Phrase("no obligation: the commitment can be revoked"))
_NEGATIVE = LeftOut("§ 3", Phrase("no means: its balance is negative"))


def _in_row(owed_as: int, term: tuple[Due | None, bool, bool]) -> Ruling:
    row, (due, of_repo, as_agreed) = _ROWS[owed_as], term
    if due is None:
        return TERM_MISSING
    rows = _DAILY if due is Due.AT_ONCE else _OF_REPOS if of_repo else {}
    return Counts(rows.get(row, row), due, REPAYMENT if as_agreed else BOOK_VALUE)


def _by_term(positions: Positions) -> Rulings:
    """§ 7 sentence 2: a right to call comes before any instalments."""
    rows = positions.rows
    cases: list[tuple[Mask, Due | None]] = [
        (rows.on_demand == 1, Due.AT_ONCE),
        (given(rows.notice_days), Due.AS_A_DEBT),
        (rows.instalment, Due.BY_INSTALMENTS),
        (rows.maturity_date != NO_DATE, Due.AT_MATURITY),
    ]
    marks = by_value(
        2 * rows.repo_cash + given(rows.repayment_amount), lambda both: (both > 1, both % 2 == 1)
    )
    terms = decide(positions, *cases, otherwise=None).combine(marks, lambda due, mark: (due, *mark))
    return by_value(rows.owed_as, int).combine(terms, _in_row)


def debts(positions: Positions) -> Rulings:
    owed_as = positions.rows.owed_as
    return decide(
        positions,
        (owed_as == 0, _OWED_AS_MISSING),
        (owed_as == OwedAs.NONE.code, _NO_PAYMENT),
        (owed_as == OwedAs.SAVINGS_DEPOSIT.code, Counts("290")),
        otherwise=_by_term,
    )


def negative_balances(positions: Positions) -> Rulings:
    deposit = positions.of_kind(Kind.DEPOSIT)
    cases: list[tuple[Mask, Ruling]] = [
        (deposit & at_central_bank(positions.rows), Counts("210", basis=OVERDRAWN)),
        (deposit, Counts("221", basis=OVERDRAWN)),
        (positions.of_kind(Kind.RECEIVABLE), Counts("340", basis=OVERDRAWN)),
    ]
    return decide(positions, *cases, otherwise=_NEGATIVE)


def _expected(positions: Positions) -> Array:
    return np.asarray(np.minimum(positions.rows.expected_drawdown, positions.balance))


_EXPECTED = Basis(Phrase("at the drawdown expected within twelve months"), _expected)
_BEYOND = Basis(Phrase("as far as no drawdown is expected"), lambda each: each.balance - _expected(each))
_IN_STAGES = Counts(
    "350", basis=_BEYOND, also=tuple(Counts(row, basis=_EXPECTED) for row in ("361", "362", "363", "364"))
)


def commitments(positions: Positions) -> Rulings:
    rows = positions.rows
    facility = rows.contingent == Contingent.SECURITISATION_FACILITY.code
    cases: list[tuple[Mask, Ruling]] = [
        (rows.revocable | rows.cancellable, _REVOCABLE),
        (facility & (rows.maturity_date == NO_DATE), TERM_MISSING),
        (facility, Counts("380", Due.AT_MATURITY)),
        (given(rows.expected_drawdown), _IN_STAGES),
    ]
    return decide(positions, *cases, otherwise=Counts("350"))


def guarantees(positions: Positions) -> Rulings:
    rows = {Contingent.ENDORSED_BILL.code: "371", Contingent.COLLATERAL_FOR_OTHERS.code: "373"}
    return by_value(positions.rows.contingent, lambda code: Counts(rows.get(code, "372")))
