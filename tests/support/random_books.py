"""Events about a few subjects that all refer to each other, so that every dependency is exercised."""

import json
from random import Random

from core.events import parse_event
from tests.support.books import Books

DEBTORS, POSITIONS, TRADES = ("a", "b", "c", "d"), ("p", "q", "r", "s", "t", "u"), ("T", "U", "V")
CURRENCIES = ("EUR", "EUR", "USD", "PLN")
DATES = ("2025-10-01", "2026-02-20", "2026-02-27", "2026-04-01", "2029-01-02")


class RandomBooks(Books):
    close = Books.close_as_stated

    def __init__(self, seed):
        self.random = Random(seed)
        super().__init__(observation_days=1, commodity_method=self.pick("ladder", "simplified"))

    def pick(self, *options):
        return self.random.choice(options)

    def amount(self):
        return self.pick("0", "150.55", "400000", "700000.01", "3000000")

    def holdings(self):
        terms = {"sector": "central_government", "country": "PL", "amount": self.amount()}
        return [{"kind": "bond", "currency": self.pick(*CURRENCIES), **terms} for _ in range(2)]

    def random_position(self):
        debt = {"counterparty": self.pick(*DEBTORS), "past_due_since": self.pick(None, None, DATES[0])}
        debt |= {"securitised_in": self.pick(None, None, None, "abs")}
        reference = {"kind": "loan", "counterparty": self.pick(*DEBTORS), "amount": self.amount()}
        goods = {"quantity": self.pick(-70, 500), "instrument": "oil", "portfolio": "energy"}
        kind, fields = self.pick(
            *[("loan", debt)] * 4,
            ("commitment", debt),
            ("bond", debt | self.pick({"underlying": reference}, {"basket": "names"})),
            ("liability", {}),
            ("cash", {"structural": self.pick(True, False)}),
            ("fund_share", {"fund": "fund"}),
            ("securitisation", {"transaction": "abs", "tranche": self.pick("A", "B"), "overlap": "x"}),
            *((kind, goods) for kind in ("gold", "commodity", "other_market")),
        )
        self.position(self.pick(*POSITIONS), kind, self.amount(), currency=self.pick(*CURRENCIES), **fields)

    def random_ledger_line(self):
        """Of few kinds and debtors, so that contra positions meet peers of several weights."""
        pick = self.pick
        kind, fields = pick(
            *[("loan", {"counterparty": "a", "past_due_since": pick(None, DATES[0])})] * 2,
            ("deposit", {"counterparty": "b", "on_demand": pick(None, False), "notice_days": pick(None, 93)}),
            ("property", {"currency": pick("EUR", "USD")}),
        )
        sign, contra = pick(("", False), ("", False), ("", False), ("-", True), ("-", True), ("-", False))
        fields |= {"contra": contra, "details": pick(None, None, pick(*POSITIONS))}
        self.position(pick(*POSITIONS), kind, sign + self.amount(), **fields)

    def random_trade(self):
        product, instrument = self.pick(("security", "bond"), ("fx", "CHF"), ("commodity", "oil"))
        terms = {
            "product": product,
            "instrument": instrument,
            "side": self.pick("buy", "sell"),
            "quantity": 500_000,
        }
        terms |= {"position": self.pick(*POSITIONS), "account": self.pick(None, *POSITIONS), "system": "t2s"}
        terms |= {"counterparty": self.pick(*DEBTORS), "currency": self.pick(*CURRENCIES)}
        self.trade(
            self.pick(*TRADES),
            settlement_date=self.pick(*DATES[1:]),
            cross_border=self.pick(True, False),
            **terms,
        )

    def random_derivative(self):
        terms = {
            "risk_class": self.pick("gold", "commodity", "credit"),
            "form": "forward",
            "notional": self.amount(),
        }
        terms |= {
            "receive": {"currency": self.pick("XAU", "USD"), "amount": 9},
            "instrument": "oil",
            "quantity": 30,
        }
        terms |= {
            "underlying": {"kind": "loan", "counterparty": self.pick(*DEBTORS), "amount": self.amount()}
        }
        terms |= {
            "counterparty": self.pick(*DEBTORS),
            "trade_date": DATES[0],
            "maturity_date": self.pick(*DATES),
        }
        self.add("trade", id=self.pick(*TRADES), product="derivative", market_value=self.amount(), **terms)

    def random_reference(self):
        pick = self.pick
        tranches = [{"id": "A", "nominal": 9, "rank": 1}, {"id": "B", "nominal": 1, "rank": 2}]
        transfer = {"role": pick("investor", "originator"), "effective_transfer": True, "tranches": tranches}
        pick(
            lambda: self.country("PL", pick(0, 2, 7)),
            lambda: self.rates(pick(*DATES), **{pick("USD", "PLN", "CHF"): pick("0.7", "4.3")}),
            lambda: self.price(
                pick("bond", "oil", "XAU"), pick("0.9", "1.3"), pick(*DATES), currency=pick(*CURRENCIES)
            ),
            lambda: self.add("valuation", id=pick(*TRADES), market_value=self.amount(), delta="0.37"),
            lambda: self.add("fund", id="fund", holdings=self.holdings()),
            lambda: self.add("basket", id="names", nth=1, names=self.holdings()),
            lambda: self.add("securitisation", id="abs", pool=pick(None, self.holdings()), **transfer),
            lambda: self.add("outage", id="t2s", start_date=DATES[0], restored_date=pick(None, DATES[1])),
        )()

    def random_event(self):
        pick = self.pick
        self.at = f"2026-02-{pick(24, 25, 26, 27)}T10:00:00+01:00"
        sector = pick("sme", "natural_person", "institution", "central_government")
        removable = [
            ("position", POSITIONS),
            ("trade", TRADES),
            ("counterparty", DEBTORS),
            ("settlement", "xyz"),
        ]
        of, ids = pick(*removable, ("country", ["PL"]), ("fund", ["fund"]), ("securitisation", ["abs"]))
        pick(
            *[self.random_position, self.random_reference] * 4,
            *[self.random_ledger_line] * 4,
            self.random_trade,
            self.random_derivative,
            *[lambda: self.counterparty(pick(*DEBTORS), sector, pick("DE", "PL"), group=pick(None, "g", "h"))]
            * 2,
            *[
                lambda: self.settle(
                    pick(*TRADES), pick("cash", "asset"), id=pick(*"xyz"), at=self.at, quantity=300_000
                )
            ]
            * 2,
            lambda: self.add("removal", of=of, id=pick(*ids)),
        )()
        return parse_event(json.dumps(self.events[-1]))
