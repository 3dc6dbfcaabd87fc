"""Random books whose positions have terms, classes of debt and values of securities, and that have rents."""

import json

from core.events import parse_event
from tests.support.liquid_books import day_of
from tests.support.random_books import CURRENCIES, DATES, DEBTORS, POSITIONS, RandomBooks

DUE = (*DATES, "2026-04-20", "2026-06-30", "2027-03-20")


class RandomLiquidBooks(RandomBooks):
    def __init__(self, seed):
        super().__init__(seed)
        self.events[0] |= {"liquidity": True, "allowances": {"amount": 1, "assets": 30}}

    def day(self, date):
        return day_of(self.parsed(), date)

    def term(self):
        pick = self.pick
        instalment = {"amount": self.amount(), "every_months": pick(1, 3), "next_date": pick(*DUE)}
        return pick(
            {},
            {"on_demand": True},
            {"notice_days": pick(1, 31, 92), "maturity_date": pick(None, *DUE)},
            {"instalment": instalment},
            {"instalment": instalment, "maturity_date": pick(*DUE), "final_amount": self.amount()},
        )

    def security(self):
        pick = self.pick
        fields = {"listed": pick(True, False), "market_value": pick(None, self.amount(), self.amount())}
        repo = {"repo": pick("given", "received"), "repo_end_date": pick(*DUE)}
        optional = repo | {"repo_form": "optional", "repayment_amount": self.amount()}
        return fields | pick({}, repo, optional) | {"maturity_date": pick(*DUE)}

    def random_position(self):
        pick = self.pick
        debtor = {"counterparty": pick(*DEBTORS)}
        kind, fields = pick(
            *[("liability", self.term() | {"owed_as": pick(None, "bank", "customer", "savings_deposit")})]
            * 2,
            (pick("deposit", "loan"), debtor | self.term() | {"before_allowances": pick(True, False)}),
            (pick("bond", "covered_bond"), debtor | self.security()),
            ("commitment", debtor | {"expected_drawdown": pick(None, self.amount())}),
        )
        self.position(pick(*POSITIONS), kind, self.amount(), currency=pick(*CURRENCIES), **fields)

    def random_event(self):
        if self.random.random() > 0.15:
            return super().random_event()
        id = self.pick("flats", "garages")
        rent = {"amount": self.amount(), "next_date": self.pick(*DUE), "end_date": self.pick(None, *DUE)}
        type, fields = self.pick(("rent", rent), ("rent", rent), ("removal", {"of": "rent"}))
        return parse_event(json.dumps(self.add(type, id=id, **fields).events[-1]))
