"""A bank with something for each disclosure table, on the quarter end 31 March 2012."""

from tests.support.books import Books

DATE = "2012-03-31"
OPENING = "2012-01-02T08:00:00+01:00"


def empty_bank(**options):
    books = Books("bank", OPENING, regime="solvv", **{"name": "Musterbank AG"} | options)
    books.without("own_funds").without("operating_year")
    for year in (2009, 2010, 2011):
        books.add("income_year", year=year, indicator=1_000_000)
    tiers = {"innovative_instruments": 100_000, "tier2": 300_000, "deducted_holdings": 50_000}
    books.add("own_funds", member_capital=1_500_000, reserves=600_000, intangibles=100_000, tiers=tiers)
    books.counterparty("state", "central_government").counterparty("firm", "corporate")
    return books.counterparty("paris", "corporate", "FR").counterparty("family", "natural_person")


def loan(books, id, amount, counterparty="firm", kind="loan", **fields):
    return books.position(id, kind, amount, counterparty=counterparty, **fields)


def swap(books, id, value, **fields):
    terms = {"counterparty": "firm", "risk_class": "interest_rate", "form": "swap", "notional": 1_000_000}
    terms |= {"trade_date": "2012-01-02", "maturity_date": "2015-01-05"}
    return books.add("trade", id=id, product="derivative", market_value=value, **terms | fields)


def standardised(books):
    loan(books, "secured", 1_000_000, maturity_date="2012-06-30")
    books.add(
        "protection",
        id="cash",
        kind="financial",
        amount=200_000,
        position="secured",
        asset={"kind": "cash"},
        revaluation_days=1,
    )
    books.add(
        "protection", id="surety", kind="guarantee", amount=300_000, position="secured", provider="state"
    )
    loan(books, "dollars", 500_000, "paris", currency="USD", maturity_date="2012-07-01").rates(
        "2012-03-30", USD="1.25"
    )
    loan(books, "line", 600_000, kind="performance_guarantee", provisions=7_000)
    loan(books, "bund", 2_000_000, "state", "bond", maturity_date="2017-04-01")
    loan(books, "bad", 100_000, "family", past_due_since="2011-12-01", provisions=10_000)
    loan(books, "late", 40_000, "family", past_due_since="2012-03-01")
    return books.position("stake", "equity", 80_000)


def derivatives(books):
    books.add("netting_agreement", id="N", counterparty="firm", legal_opinion_date="2011-06-01")
    swap(swap(books, "a", 100_000, netting_set="N"), "b", -60_000, netting_set="N")
    return swap(books, "c", 20_000, risk_class="equity")


def rated(books):
    loan(books, "good", 1_000_000, irb={"class": "corporate", "pd": "0.001"})
    loan(books, "fair", 1_000_000, irb={"class": "corporate", "pd": "0.01"})
    loan(books, "lost", 100_000, irb={"class": "corporate", "pd": "1"})
    for id, amount, lgd in (("home", 300_000, "0.25"), ("flat", 100_000, "0.45")):
        loan(books, id, amount, "family", irb={"class": "residential_mortgage", "pd": "0.01", "lgd": lgd})
    own = {
        "class": "institution",
        "pd": "0.005",
        "lgd": "0.45",
        "conversion_factor": "0.6",
        "maturity_years": "2.5",
    }
    loan(loan(books, "u1", 100_000, kind="commitment", irb=own), "u2", 300_000, kind="commitment", irb=own)
    loan(
        books,
        "dam",
        200_000,
        maturity_date="2020-01-01",
        irb={"class": "specialised_lending", "slot": "good"},
    )
    return books.position("shares", "equity", 100_000, irb={"class": "equity", "holding": "listed"})


def securitised(books):
    pool = [{"kind": "loan", "sector": "natural_person", "country": "DE", "pool": True, "amount": 1_000_000}]
    tranches = [
        {"id": id, "nominal": nominal, "rank": rank}
        for rank, (id, nominal) in enumerate({"A": 950_000, "B": 50_000}.items())
    ]
    ratings = [{"tranche": "A", "steps": [1]}]
    books.add("securitisation", id="t", role="sponsor", pool=pool, tranches=tranches, tranche_ratings=ratings)
    books.position("senior", "securitisation", 100_000, transaction="t", tranche="A")
    return books.position("junk", "securitisation", 5_000, deduct=True)


def whole_bank(**options):
    books = empty_bank(
        collateral_method="comprehensive", rating_agencies={"corporates": ["Alpha"]}, **options
    )
    return securitised(rated(derivatives(standardised(books))))
