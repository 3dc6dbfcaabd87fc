"""What a rule can say about a position: where it counts, why it does not, or what is missing to tell."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from core.basics.exact import Array, Mask
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows
from core.engine.choice import Choice
from core.events.vocabulary import Sector
from core.law.common.ledger.balances import Positions


class Due(Enum):
    AT_ONCE = auto()
    AS_A_CLAIM = auto()
    AS_A_DEBT = auto()
    AT_MATURITY = auto()
    BY_INSTALMENTS = auto()
    AT_END_OF_REPO = auto()
    AFTER_REPO_AT_MATURITY = auto()


@dataclass(frozen=True)
class Basis:
    """§ 6(1)."""

    reason: Phrase
    cents: Callable[[Positions], Array]


def _book_value(positions: Positions) -> Array:
    return np.asarray(np.maximum(positions.balance, 0))


def _repayment(positions: Positions) -> Array:
    agreed = positions.rows.repayment_amount
    return np.where(given(agreed), agreed, _book_value(positions))


BOOK_VALUE = Basis(Phrase("at its book value"), _book_value)
OVERDRAWN = Basis(Phrase("at its negative balance"), lambda positions: -positions.balance)
MARKET_VALUE = Basis(Phrase("at its market value"), lambda positions: positions.rows.market_value)
CENTRAL_BANK_VALUE = Basis(
    Phrase("at the central bank's value"), lambda positions: positions.rows.central_bank_value
)
REPAYMENT = Basis(Phrase("at the amount to repay"), _repayment)


@dataclass(frozen=True)
class Counts:
    row: str
    due: Due = Due.AT_ONCE
    basis: Basis = BOOK_VALUE
    also: tuple["Counts", ...] = ()


@dataclass(frozen=True)
class LeftOut:
    paragraph: str
    reason: Phrase


@dataclass(frozen=True)
class Missing:
    code: str
    paragraph: str
    message: Callable[[str], Phrase]


Ruling = Counts | LeftOut | Missing
Rulings = Choice[Ruling]

TERM_MISSING = Missing(
    "term_missing",
    "§ 7",
    lambda id: Phrase(
        "Position {id} has no term and is left out of liquidity. State when it is due: maturity_date, "
        "notice_days, on_demand or instalment; for a repo, repo_end_date.",
        id=id,
    ),
)
MARKET_VALUE_MISSING = Missing(
    "market_value_missing",
    "§ 6(1)",
    lambda id: Phrase("Position {id} has no market_value and is left out of liquidity.", id=id),
)


def at_central_bank(rows: Rows) -> Mask:
    debtors = rows.follow("counterparty")
    return np.asarray((debtors.sector == Sector.ECB.code) | debtors.central_bank)
