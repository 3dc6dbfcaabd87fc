"""Own funds are EUR 1,000,000, so the position is free up to EUR 20,000. USD is 2 and CHF is 1 per euro."""

import datetime as dt

import pytest

from tests.support.books import Books, euros, subjects


def books(**options):
    return (
        Books(**options)
        .rates(USD="2", CHF="1")
        .counterparty("state", "ecb")
        .counterparty("broker", "corporate")
    )


def holding(made, currency, amount, **fields):
    name = f"p{len(made.events)}"
    if amount < 0:
        return made.position(name, "liability", -amount, currency=currency, **fields)
    return made.position(name, "deposit", amount, currency=currency, counterparty="state", **fields)


def test_the_shorthand_example_of_the_basel_market_risk_amendment_gives_26_8():
    # Yen +50, DM +100, sterling +150, francs -20, dollars -180, gold -35: 8 % of 300 + 35.
    made = books().rates(JPY=1, DEM=1, GBP=1, FRF=1, USD=1).price("XAU", "1000")
    for currency, amount in {"JPY": 50, "DEM": 100, "GBP": 150, "FRF": -20, "USD": -180}.items():
        holding(made, currency, amount * 1000)
    assert made.position("gold", "gold", None, quantity=-35).row("0320") == 26_800


@pytest.mark.parametrize(("amount", "charge"), [("20000", "0"), ("20000.01", "1600.00")])
def test_the_charge_begins_above_2_per_cent_of_own_funds(amount, charge):
    made = books().position("p", "deposit", amount, currency="CHF", counterparty="state")
    assert made.row("0320") == euros(charge)


def test_a_small_net_position_is_charged_once_the_gross_exceeds_own_funds():
    assert holding(holding(books(), "CHF", 1_000_000), "CHF", -990_000).row("0320") == 0
    assert holding(holding(books(), "CHF", 1_000_001), "CHF", -990_001).row("0320") == 800


@pytest.mark.parametrize(("notes", "charge"), [(28_000, "0"), (28_001, "10240.08")])
def test_stocks_of_notes_and_gold_count_in_full_above_128_000_euros(notes, charge):
    made = books().price("XAU", "4000", currency="USD").position("bars", "gold", None, quantity=50)
    assert made.position("till", "cash", notes, currency="CHF").row("0320") == euros(charge)


def test_an_option_counts_with_the_delta_of_its_latest_valuation():
    legs = {"receive": {"currency": "USD", "amount": 400_000}, "pay": {"currency": "EUR", "amount": 190_000}}
    terms = {
        "counterparty": "broker",
        "risk_class": "fx",
        "form": "written_option",
        "notional": 0,
        "market_value": 0,
    }
    dates = {"trade_date": "2026-01-05", "maturity_date": "2026-03-02"}
    made = books().add("trade", id="d", product="derivative", delta="0.5", **terms, **dates, **legs)
    assert made.row("0320") == 8000
    assert made.add("valuation", id="d", market_value=0, delta="0.25").row("0320") == 4000
    assert made.row("0320", "2026-03-03") == 0


def test_an_fx_trade_counts_the_same_before_and_after_it_settles():
    made = holding(books(), "USD", 0).position("giro", "cash", 100_000)
    made.trade(
        "T",
        product="fx",
        instrument="USD",
        quantity=100_000,
        price="0.5",
        position=made.events[-2]["id"],
        account="giro",
    )
    assert made.row("0320") == made.settle("T", "both").row("0320") == 4000


def test_a_structural_position_is_reported_instead():
    rows = books().position("stake", "equity", 100_000, currency="USD", structural=True).close().rows
    assert (rows["0320"], rows["0370"], rows["0250"]) == (0, 50_000, 4000)


def test_a_guarantee_counts_only_once_it_is_certain_to_be_called():
    def charge(kind, **fields):
        made = holding(books(), "CHF", 100_000)
        return made.position("g", kind, 60_000, currency="CHF", counterparty="state", **fields).row("0320")

    assert charge("guarantee") == charge("guarantee_received") == 8000
    assert (charge("guarantee", called=True), charge("guarantee_received", called=True)) == (3200, 12_800)


def test_a_bond_taken_in_under_a_repo_nets_with_the_duty_to_return_it():
    def charge(repo):
        return (
            books()
            .position("b", "bond", 100_000, currency="CHF", counterparty="state", repo=repo)
            .row("0320")
        )

    assert (charge("given"), charge("received")) == (8000, 0)


@pytest.mark.parametrize(
    ("fund", "position"),
    [
        ({}, 50_000),
        ({"currencies_pct": {"USD": 30, "CHF": 10, "EUR": 60}}, 60_000),  # USD +60, CHF 20 - 50; long 60
        (
            {
                "holdings": [
                    {"kind": "equity", "currency": "CHF", "amount": 1},
                    {"kind": "equity", "amount": 9},
                ]
            },
            30_000,
        ),
        ({"foreign_currency_limit_pct": 40}, 130_000),  # added like gold
        ({"foreign_currency_limit_pct": 40, "foreign_currency_direction": "long"}, 80_000),
        ({"foreign_currency_limit_pct": 40, "foreign_currency_direction": "short"}, 130_000),
    ],
)
def test_a_fund_counts_by_its_currencies_or_by_the_limit_of_its_prospectus(fund, position):
    made = holding(books(), "CHF", -50_000).add("fund", id="f", **fund)
    assert made.position("shares", "fund_share", 200_000, fund="f").row("0320") == euros(position) * 8 / 100


def linked(years, jumps):
    """CHF and SEK at 1, with SEK 10 % weaker on some single days. Each costs the holder of SEK one period."""
    made = holding(holding(books(linked_currencies=[["CHF", "SEK"]]), "CHF", 15_000), "SEK", -10_000)
    days = [dt.date(2026, 3, 2) - dt.timedelta(days=back) for back in range(365 * years)]
    weekdays = [day for day in days if day.weekday() < 5]
    odd = set(weekdays[20::23][:jumps])
    for day in weekdays:
        made.rates(str(day), CHF="1", SEK="1.1" if day in odd else "1")
    return made.close()


@pytest.mark.parametrize(("years", "jumps"), [(3, 7), (5, 30)])
def test_closely_linked_currencies_count_half_of_their_matched_amount_with_no_threshold(years, jumps):
    # 7 of 771 periods are within 1 %, 30 of 1,293 within 5 %. 8 % of 5,000 + 50 % of 10,000.
    close = linked(years, jumps)
    assert (close.rows["0320"], subjects(close.warnings)) == (800, [])


@pytest.mark.parametrize(("years", "jumps"), [(3, 8), (2, 0)])
def test_a_link_that_the_rates_do_not_prove_is_not_used(years, jumps):
    close = linked(years, jumps)
    assert (close.rows["0320"], subjects(close.warnings)) == (0, ["linked_currencies:CHF/SEK"])


def test_what_lacks_a_rate_a_gold_price_or_its_legs_is_a_gap():
    terms = {
        "counterparty": "broker",
        "risk_class": "fx",
        "form": "forward",
        "notional": 1,
        "market_value": 0,
    }
    made = holding(books(), "JPY", 1000).position("bars", "gold", None, quantity=1)
    made.add(
        "trade", id="d", product="derivative", trade_date="2026-01-05", maturity_date="2027-01-05", **terms
    )
    assert subjects(made.close().gaps) == ["fx_rates:JPY", "price:XAU", "trade:d"]
