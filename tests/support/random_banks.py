"""A bank's events about a few subjects, in which all parts of credit risk refer to each other."""

import json

from core.events import parse_event
from tests.support.random_books import CURRENCIES, DATES, DEBTORS, POSITIONS, TRADES, RandomBooks

PROTECTIONS, LINKS, SETS, DEALS = ("P", "Q", "R"), ("k", "l", "m"), ("N", "M"), ("abs", "clo")
SECTORS = ("sme", "natural_person", "institution", "corporate", "corporate", "central_government")
TRANCHES = [{"id": "A", "nominal": 9_000_000, "rank": 1}, {"id": "B", "nominal": 1_000_000, "rank": 2}]
HOME = {"use": "residential", "amount": "2500000", "lending_value": "4000000"}
RATED = (
    {"class": "corporate", "pd": "0.013", "turnover": "20000000"},
    {"class": "corporate", "pd": "0.02", "dilution_pd": "0.01"},
    {"class": "institution", "pd": "0.002"},
    {"class": "corporate", "pd": "1"},
    {"class": "other_retail", "pd": "0.04", "lgd": "0.6"},
    {"class": "specialised_lending", "slot": "good", "maturity_years": "3"},
)


class RandomBanks(RandomBooks):
    """It begins with every agreement, debtor and rate, so that most reliefs are in reach."""

    def __init__(self, seed):
        super().__init__(seed)
        self.events[0] |= {
            "regime": "solvv",
            "collateral_method": ("comprehensive", "comprehensive", "simple")[seed % 3],
            "exposure_method": (None, None, "standardised_method", "internal_model")[seed % 4],
        }
        self.rates("2026-02-27", USD="1.3", PLN="4.3")
        for name in DEBTORS:
            self.random_debtor(name)
        for name in SETS:
            self.add("netting_agreement", id=name, counterparty="a", legal_opinion_date=DATES[0])
            self.random_terms(name)
        for name in DEALS:
            self.random_deal(name)

    def sometimes(self, *options):
        return self.pick(None, None, self.pick(*options))

    def ratings(self):
        return self.pick(None, [{"agency": "X", "step": self.pick(1, 2, 5)}])

    def asset(self):
        debt = {"issuer": self.pick(*DEBTORS), "quality_step": 1, "maturity_date": DATES[-1]}
        return self.pick({"kind": "cash"}, {"kind": "gold"}, {"kind": "other_debt", **debt})

    def holdings(self):
        terms = {"kind": "bond", "sector": "corporate", "country": "PL", "ratings": self.ratings()}
        return [terms | {"amount": self.amount(), "currency": self.pick(*CURRENCIES)} for _ in range(2)]

    def random_debtor(self, name=None):
        sector = self.pick(*SECTORS)
        terms = {"group": self.sometimes("g"), "ratings": None if sector == SECTORS[-1] else self.ratings()}
        self.counterparty(name or self.pick(*DEBTORS), sector, self.pick("DE", "PL"), **terms)

    def random_position(self):
        pick, sometimes = self.pick, self.sometimes
        debt = {"counterparty": pick(*DEBTORS), "irb": sometimes(*RATED), "maturity_date": pick(None, *DATES)}
        loan = debt | {"mortgage": sometimes(HOME), "securitised_in": sometimes(*DEALS)}
        loan |= {"past_due_since": sometimes(DATES[0]), "provisions": sometimes("200000")}
        netted = {"counterparty": "a", "netting_set": pick(*SETS), "maturity_date": pick(*DATES[3:])}
        held = {"transaction": pick(*DEALS), "tranche": pick("A", "B"), "deduct": pick(True, False)}
        held |= {"overlap": sometimes("x"), "tranche_terms": sometimes({"collateral": "100000"})}
        kind, fields = pick(
            *[("loan", loan)] * 3,
            ("loan", debt | {"lent_asset": sometimes(self.asset())}),
            ("commitment", debt),
            ("bond", debt | {"issue_ratings": self.ratings(), "basket": sometimes("names")}),
            ("receivable", netted | {"irb": sometimes(RATED[0]), "lent_asset": sometimes(self.asset())}),
            ("liability", netted | {"start_date": "2024-01-01"}),
            ("fund_share", {"fund": "fund"}),
            ("equity", {"irb": pick({"class": "equity"}, {"class": "equity", "pd": "0.02"})}),
            *[("securitisation", held)] * 2,
        )
        self.position(pick(*POSITIONS), kind, self.amount(), currency=pick(*CURRENCIES), **fields)

    def random_derivative(self):
        pick = self.pick
        risk = {"category": "fx", "currency": "USD", "amount": pick("-50000", "90000")}
        terms = {"counterparty": pick("a", "a", *DEBTORS), "currency": pick(*CURRENCIES)}
        terms |= {"risk_class": "interest_rate", "form": pick("swap", "swap", "written_option")}
        terms |= {"notional": self.amount(), "market_value": pick("-70000", "90000.01")}
        plain = {"netting_set": pick(None, *SETS), "irb": self.sometimes(RATED[0])}
        plain |= {"risk_positions": [risk], "effective_epe": self.sometimes("5000")}
        plain |= {"underlying": self.sometimes({"kind": "loan", "counterparty": "b", "amount": "9000"})}
        terms |= pick(plain, plain, {"transaction": pick(*DEALS), "tranche": pick("A", "B")})
        dates = {"trade_date": DATES[0], "maturity_date": pick(*DATES[2:])}
        self.add("trade", id=pick(*TRADES), product="derivative", **terms, **dates)

    def random_protection(self):
        pick = self.pick
        provider = {"provider": pick(*DEBTORS)}
        terms = pick(
            {"kind": "financial", "asset": self.asset()},
            {
                "kind": "guarantee",
                **provider,
                **pick({"provider_pd": "0.001"}, {"provider_standardised": True}),
            },
            {"kind": "credit_derivative", **provider, "covers_restructuring": False},
            {"kind": "life_insurance", **provider},
            {"kind": pick("real_estate", "receivables")},
        )
        terms |= {"position": pick(*POSITIONS), "currency": pick(*CURRENCIES), "revaluation_days": 1}
        self.add("protection", id=pick(*PROTECTIONS), amount=self.amount(), **terms)

    def random_link(self):
        terms = {"protection": self.pick(*PROTECTIONS), "position": self.pick(*POSITIONS)}
        self.add("protection_link", id=self.pick(*LINKS), **terms)

    def random_terms(self, name=None):
        name = name or self.pick(*SETS)
        received = [{"asset": self.asset(), "amount": "20000", "currency": self.pick(*CURRENCIES)}]
        of_derivatives = {"covers": "derivatives", "received_collateral": self.pick(None, received)}
        of_positions = {"covers": self.pick("balance_sheet", "repos")}
        self.add("netting_terms", id=name, **of_derivatives if name == "N" else of_positions)

    def random_deal(self, name=None):
        pick = self.pick
        terms = {"role": pick("investor", "originator", "sponsor"), "effective_transfer": True}
        terms |= {"irb_approach": pick(True, False), "pool": self.sometimes(self.holdings())}
        terms |= {"tranche_ratings": self.sometimes([{"tranche": "A", "steps": [2]}])}
        self.add("securitisation", id=name or pick(*DEALS), tranches=TRANCHES, **terms)

    def random_reference(self):
        pick = self.pick
        model = {"id": pick(*SETS), "date": DATES[2], pick("effective_epe", "repo_add_on"): "7000"}
        opinion = {"counterparty": pick("a", "a", "b"), "legal_opinion_date": DATES[0]}
        pick(
            lambda: self.country("PL", pick(0, 2, 7)),
            lambda: self.rates(DATES[2], **{pick("USD", "PLN"): pick("0.7", "4.3")}),
            lambda: self.add("valuation", id=pick(*TRADES), market_value=self.amount()),
            lambda: self.add("fund", id="fund", holdings=self.holdings()),
            lambda: self.add("basket", id="names", nth=1, names=self.holdings()),
            lambda: self.add("model_exposure", **model),
            lambda: self.add("netting_agreement", id=pick(*SETS), **opinion),
            self.random_terms,
            self.random_deal,
        )()

    def random_removal(self):
        of, ids = self.pick(
            *(("position", POSITIONS), ("trade", TRADES), ("counterparty", DEBTORS[1:])),
            *(("protection", PROTECTIONS), ("protection_link", LINKS), ("securitisation", DEALS)),
        )
        self.add("removal", of=of, id=self.pick(*ids))

    def random_event(self):
        self.at = f"2026-02-{self.pick(24, 25, 26, 27, 27, 27)}T10:00:00+01:00"
        self.pick(
            *[self.random_position] * 5,
            *[self.random_protection, self.random_derivative, self.random_reference] * 2,
            *[self.random_ledger_line] * 3,
            self.random_link,
            self.random_debtor,
            self.random_removal,
            self.random_trade,
            lambda: self.settle(self.pick(*TRADES), "cash", id="x", at=self.at, quantity=300_000),
        )()
        return parse_event(json.dumps(self.events[-1]))
