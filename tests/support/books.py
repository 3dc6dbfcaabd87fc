"""Small books for tests, written as the contract's events."""

import datetime as dt
import json
from decimal import Decimal
from itertools import count

from core.assessment.full import assess
from core.events import parse_event

OPENING = "2026-01-05T08:00:00+01:00"
DAY = "2026-03-02"  # a Monday


class Books:
    """An entity with own funds of EUR 1,000,000 and no operational risk, and whatever a test adds."""

    def __init__(self, entity="test-eg", at=OPENING, **options):
        self.entity = entity
        self.at = at
        self.events = []
        self._numbers = count(1)
        self._taken = 0
        self.add("entity", **{"name": "Test eG", **options})
        self.add("own_funds", member_capital="1000000", reserves="0")
        for back in (3, 2, 1):
            self.add(
                "operating_year",
                year=int(at[:4]) - back,
                savings_deposits=[0] * 4,
                savings_interest=0,
                bank_liabilities=[1] * 4,
                bank_interest=0,
            )

    def add(self, type, **fields):
        envelope = {
            "event_id": f"e{next(self._numbers):05}",
            "entity": self.entity,
            "at": self.at,
            "type": type,
        }
        self.events.append(envelope | fields)
        return self

    def without(self, type):
        self.events = [event for event in self.events if event["type"] != type]
        return self

    def counterparty(self, id, sector, country="DE", **fields):
        return self.add("counterparty", id=id, sector=sector, country=country, **fields)

    def country(self, id, *categories):
        return self.add("country", id=id, classifications={f"agency{n}": c for n, c in enumerate(categories)})

    def position(self, id, kind, amount, **fields):
        return self.add("position", id=id, kind=kind, amount=amount, **fields)

    def trade(self, id, **fields):
        terms = {"product": "security", "side": "buy", "counterparty": "broker", "instrument": "bond"}
        terms |= {
            "quantity": "1000",
            "price": "1",
            "trade_date": "2026-01-05",
            "settlement_date": "2026-01-07",
        }
        return self.add("trade", id=id, **terms | fields)

    def settle(self, trade, leg, **fields):
        fields = {"id": f"s{len(self.events)}", "at": "2026-01-07T10:00:00+01:00"} | fields
        return self.add("settlement", trade=trade, leg=leg, **fields)

    def price(self, id, price, date=DAY, **fields):
        return self.add("price", id=id, price=price, date=date, **fields)

    def rates(self, date=DAY, **rates):
        return self.add("fx_rates", date=date, rates=rates)

    def parsed(self):
        return [parse_event(json.dumps(event)) for event in self.events]

    def news(self):
        """As JSON Lines, what was added since the last call."""
        fresh, self._taken = self.events[self._taken :], len(self.events)
        return "\n".join(map(json.dumps, fresh)).encode()

    def close(self, date=DAY):
        """With a ledger that is current: the till was counted that morning, and it weighs nothing."""
        till = {"event_id": "till", "entity": self.entity, "at": f"{date}T00:00:00Z", "type": "position"}
        till |= {"id": "counted-today", "kind": "cash", "amount": 1}
        events = [*self.parsed(), parse_event(json.dumps(till))]
        return assess(events, self.entity, dt.date.fromisoformat(date))

    def close_as_stated(self, date=DAY):
        return assess(self.parsed(), self.entity, dt.date.fromisoformat(date))

    def row(self, number, date=DAY):
        return self.close(date).rows[number]


def euros(amount):
    return Decimal(str(amount))


def apart_from_ratio(findings):
    """A book made for one rule is so small that its ratio is implausible."""
    return [finding for finding in findings if finding.subject != "ratio"]


def subjects(findings):
    return [finding.subject for finding in apart_from_ratio(findings)]
