"""A parent bank, its leasing subsidiary, and their group."""

import datetime as dt

from core.assessment.full import Replay, assess
from tests.support.books import DAY, Books

GROUP = "group"
CONDITIONS = dict.fromkeys(
    ("central_risk_management", "own_funds_distributed", "free_capital_transfer"), True
)


def member(entity, **options):
    return Books(entity, **{"regime": "solvv", "consolidated_in": [GROUP]} | options)


class Group:
    """Both members have a debtor `mill` and a position `loan`. Each has own funds of EUR 1,000,000.

    Outside the group they lend 5 and 4 million at 100 %, which needs 720,000. Inside it, the parent lends
    2 million to the subsidiary, and holds shares of 1 million in it.
    """

    def __init__(self, **options):
        self.own = Books(GROUP, regime="solvv", name="Bank AG", **{"members": ["bank", "leasing"]} | options)
        self.bank, self.leasing = member("bank"), member("leasing")
        self.bank.counterparty("mill", "corporate").position("loan", "loan", 5_000_000, counterparty="mill")
        self.bank.counterparty("sub", "corporate", entity_id="leasing")
        self.bank.position("funding", "loan", 2_000_000, counterparty="sub")
        self.bank.position("shares", "equity", 1_000_000, counterparty="sub")
        self.leasing.counterparty("mill", "corporate", name="Erna Müller")
        self.leasing.position("loan", "loan", 4_000_000, counterparty="mill")
        self.books = [self.bank, self.leasing, self.own]

    def state(self, books, at, **fields):
        books.add("entity", at=at, name="Bank AG", regime="solvv", **fields)

    def parsed(self):
        return [event for books in self.books for event in books.parsed()]

    def news(self):
        return b"\n".join(filter(None, (books.news() for books in self.books)))

    def close(self, date=DAY, entity=GROUP):
        return assess(self.parsed(), entity, dt.date.fromisoformat(date))

    def day(self, date=DAY):
        date = dt.date.fromisoformat(date)
        return Replay(GROUP, self.parsed(), date).close_of(date)
