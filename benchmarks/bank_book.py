"""A seeded bank of any size, without gaps, as JSON Lines.

Of its positions about half are standardised, half under internal ratings and 2 % traded. Some of the loans
have collateral or a guarantee. The securities and derivatives of the trading book are as many at any size.
"""

import datetime as dt
import json
import random
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from benchmarks.book import BUILD, Fields

DATE = dt.date(2013, 3, 20)
"""The day to assess, a Wednesday. Every event is of the day before."""
ENTITY = "bench-bank"
BONDS, SHARES, SWAPS, OPTIONS = 300, 200, 200, 50

_ISSUERS = 50
_SECTORS = ["natural_person"] * 12 + ["sme"] * 3 + ["corporate"] * 4 + ["institution"]
_CURRENCIES = ["EUR"] * 19 + ["USD"]
_PDS = [f"{0.0005 * 1.3**grade:.5f}" for grade in range(20)]


def _day(offset: int) -> str:
    return (DATE + dt.timedelta(days=offset)).isoformat()


def _amount(rng: random.Random, median_log: float = 10.5) -> str:
    return f"{rng.lognormvariate(median_log, 1.2):.2f}"


def _institution(rng: random.Random, positions: int) -> Iterator[Fields]:
    yield {"type": "entity", "name": "Benchmark AG", "regime": "solvv", "collateral_method": "comprehensive"}
    capital = 50_000_000 + positions * 8000
    yield {"type": "own_funds", "member_capital": capital, "reserves": 0, "floor_basis": capital // 2}
    for back in (3, 2, 1):
        yield {"type": "income_year", "year": DATE.year - back, "indicator": positions * 2000}
    yield {"type": "fx_rates", "date": _day(-1), "rates": {"USD": "1.2945"}}
    yield {"type": "counterparty", "id": "state", "sector": "central_government", "country": "DE"}
    yield {"type": "counterparty", "id": "dealer", "sector": "institution", "country": "DE"}
    for number in range(_ISSUERS):
        issuer: Fields = {
            "type": "counterparty",
            "id": f"issuer{number}",
            "sector": "corporate",
            "country": "DE",
        }
        yield issuer | {"ratings": [{"agency": "X", "step": rng.randint(1, 5)}]}


def _internal_rating(rng: random.Random, sector: str) -> Fields:
    pd = rng.choice(_PDS)
    if sector == "natural_person":
        retail = rng.choice(["residential_mortgage", "other_retail"])
        return {"class": retail, "pd": pd, "lgd": f"0.{rng.randrange(15, 70)}"}
    if sector == "institution":
        return {"class": "institution", "pd": pd}
    return {"class": "corporate", "pd": pd, "turnover": rng.randrange(2, 200) * 1_000_000}


def _protection(rng: random.Random, loan: Fields) -> Fields:
    cover: Fields = {"type": "protection", "id": f"for-{loan['id']}", "position": loan["id"]}
    cover |= {"amount": _amount(rng, 9.5), "revaluation_days": 1}
    if "irb" not in loan and rng.random() < 0.5:
        return cover | {"kind": "guarantee", "provider": "state"}
    asset = rng.choice([{"kind": "cash"}, {"kind": "index_equity", "issuer": "issuer0"}])
    return cover | {"kind": "financial", "asset": asset}


def _loans(rng: random.Random, loans: int) -> Iterator[Fields]:
    sectors = rng.choices(_SECTORS, k=max(loans // 10, 1))
    for number, sector in enumerate(sectors):
        yield {"type": "counterparty", "id": f"c{number}", "sector": sector, "country": "DE"}
    for number in range(loans):
        debtor, amount = rng.randrange(len(sectors)), _amount(rng)
        sector = sectors[debtor]
        loan: Fields = {"type": "position", "id": f"p{number}", "kind": "loan", "amount": amount}
        loan |= {"counterparty": f"c{debtor}", "currency": rng.choice(_CURRENCIES)}
        loan["maturity_date"] = _day(rng.randrange(30, 7000))
        if debtor % 2:
            loan["irb"] = _internal_rating(rng, sector)
        elif sector == "natural_person" and rng.random() < 0.4:
            loan["mortgage"] = {"use": "residential", "amount": amount, "lending_value": _amount(rng, 11.5)}
        yield loan
        if rng.random() < 0.1 and not ("irb" in loan and sector == "natural_person"):
            yield _protection(rng, loan)


def traded_position(number: int, amount: object) -> Fields:
    """The n-th holding. The first ones describe each security in turn."""
    security = number % (BONDS + SHARES)
    held: Fields = {"type": "position", "id": f"h{number}", "book": "trading", "amount": amount}
    held["counterparty"] = f"issuer{security % _ISSUERS}"
    if security < SHARES:
        return held | {"kind": "equity", "instrument": f"share{security}"}
    terms: Fields = {"coupon_pct": 1 + security % 5, "maturity_date": _day(11 * security - 2000)}
    return held | {"kind": "bond", "instrument": f"bond{security}"} | terms


def _derivatives(rng: random.Random) -> Iterator[Fields]:
    trade: Fields = {"type": "trade", "product": "derivative", "book": "trading", "counterparty": "dealer"}
    trade["trade_date"] = _day(-100)
    for number in range(SWAPS):
        notional, sides = _amount(rng, 14), rng.sample(["receive_leg", "pay_leg"], 2)
        floating = {"reference_rate": "EURIBOR", "fixed_until": _day(rng.randrange(1, 180))}
        legs = [{"coupon_pct": rate, "present_value": notional} for rate in (rng.randint(1, 5), 1)]
        swap: Fields = {
            "id": f"swap{number}",
            "risk_class": "interest_rate",
            "form": "swap",
            "notional": notional,
        }
        swap |= {"market_value": rng.randrange(-9000, 9000), "maturity_date": _day(rng.randrange(200, 3600))}
        yield trade | swap | {sides[0]: legs[0], sides[1]: legs[1] | floating}
    for number in range(OPTIONS):
        share = f"share{number}"
        yield {"type": "price", "id": share, "date": _day(-1), "price": 50}
        option: Fields = {"id": f"call{number}", "risk_class": "equity", "form": "written_option"}
        option |= {"instrument": share, "quantity": -1000, "notional": 50_000, "market_value": -4000}
        option |= {"delta": "0.5", "gamma": "0.02", "vega": "0.2", "volatility_pct": 25}
        yield trade | option | {"maturity_date": _day(rng.randrange(30, 400))}


def write_book(positions: int, seed: int = 1) -> Path:
    rng, traded = random.Random(seed), max(positions // 50, BONDS + SHARES)
    holdings = (traded_position(number, rng.choice(["", "", "-"]) + _amount(rng)) for number in range(traded))
    events = chain(_institution(rng, positions), _loans(rng, positions - traded), holdings, _derivatives(rng))
    path, at = BUILD / f"bank-{positions}-{seed}.jsonl", f"{_day(-1)}T08:00:00+01:00"
    BUILD.mkdir(parents=True, exist_ok=True)
    with path.open("w") as file:
        for number, fields in enumerate(events):
            event = {"event_id": f"e{number:08}", "entity": ENTITY, "at": at} | fields
            print(json.dumps(event, separators=(",", ":")), file=file)
    return path
