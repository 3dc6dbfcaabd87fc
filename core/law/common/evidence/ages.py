"""How old each kind of input is, and from which day it is too old."""

import datetime as dt
from collections.abc import Iterator
from enum import StrEnum
from functools import lru_cache
from itertools import islice

import numpy as np

from core.basics.dates import BERLIN, ONE_DAY, berlin_date, months_later
from core.basics.exact import Array
from core.basics.value import Value
from core.book.index import distinct
from core.book.rows import among
from core.engine.day import Day
from core.engine.lines import Totals
from core.engine.market import STALE_AFTER_BUSINESS_DAYS
from core.events.institution import OperatingYear, OwnFunds
from core.events.iso_codes import CURRENCY_CODES, GOLD
from core.events.reference import FxRates
from core.events.vocabulary import COUNTED_IN_UNITS, GOODS, Kind, Product
from core.law.common.ledger.derivatives import Derivatives, running_derivatives
from core.law.common.ledger.open_trades import spot_trades

# These two limits are ours. The law sets no age for an input.
STALE_AFTER_DAYS = 45
STALE_AFTER_MONTHS = 18
YEARS_NEEDED = 3  # § 60(2); SolvV § 270(2)


class Input(StrEnum):
    LEDGER = "ledger"
    OWN_FUNDS = "own_funds"
    OPERATING_YEARS = "operating_years"
    VALUATIONS = "valuations"
    RATES = "rates"
    PRICES = "prices"


class Age(Value):
    input: Input
    subject: str
    """As its finding has it."""
    newest: dt.date | None = None
    """Of valuations, rates and prices: the latest figure of the stalest one in use."""
    warning_from: dt.date | None = None
    """The first day assessed that has the warning, if no event comes."""
    gap_from: dt.date | None = None


def _older_than(date: dt.date, days: int) -> dt.date:
    return date + dt.timedelta(days + 1)


@lru_cache(maxsize=256)
def _too_many_months_after(date: dt.date) -> dt.date:
    return dt.date.fromordinal(int(months_later(date.toordinal(), STALE_AFTER_MONTHS))) + ONE_DAY


def ledger_age(day: Day) -> Age:
    """Of the newest position or settlement that has not been removed."""
    instants = [day.book.tables[name].recency.newest() for name in ("position", "settlement")]
    if not (known := [instant for instant in instants if instant is not None]):
        return Age(input=Input.LEDGER, subject="ledger")
    newest = berlin_date(max(known))
    gap_from = _older_than(newest, day.options.ledger_max_age_days)
    return Age(
        input=Input.LEDGER,
        subject="ledger",
        newest=newest,
        warning_from=min(_older_than(newest, STALE_AFTER_DAYS), gap_from),
        gap_from=gap_from,
    )


def own_funds_age(day: Day) -> Age:
    funds = day.book.records.latest(OwnFunds)
    newest = funds.at.astimezone(BERLIN).date() if funds else None
    gap_from = _too_many_months_after(newest) if newest else None
    return Age(input=Input.OWN_FUNDS, subject="own_funds", newest=newest, gap_from=gap_from)


def _last_year_ended(day: Day) -> int:
    return (day.date + ONE_DAY).year - 1


def _known_years(day: Day) -> tuple[str, list[int]]:
    """The type of event, and the latest years that have ended. A bank may estimate a running one."""
    if own := day.rulings.years_of_its_own(day):
        return own
    years = islice(day.book.records.newest_first(OperatingYear, up_to=_last_year_ended(day)), YEARS_NEEDED)
    return "operating_year", [each.year for each in years]


def missing_years(day: Day) -> list[int]:
    """Of the last three that have ended or are estimated."""
    known = _known_years(day)[1]
    last = max([_last_year_ended(day), *known])
    return [year for year in range(last - YEARS_NEEDED + 1, last + 1) if year not in known]


def operating_years_age(day: Day) -> Age:
    subject, known = _known_years(day)
    if not known:
        return Age(input=Input.OPERATING_YEARS, subject=subject)
    newest = dt.date(known[0], 12, 31)
    first_missing = min(missing_years(day), default=known[0] + 1)
    return Age(
        input=Input.OPERATING_YEARS,
        subject=subject,
        newest=newest,
        warning_from=dt.date(first_missing, 12, 31),
        gap_from=_too_many_months_after(newest),
    )


def valued_at(derivatives: Derivatives) -> Array:
    """When the market value that counts was stated, in microseconds."""
    rows, valuation = derivatives.rows, derivatives.rows.beside("valuation")
    return np.asarray(np.where(valuation.live, np.maximum(valuation.at, rows.at), rows.at))


def _valuations(derivatives: Derivatives) -> Iterator[Age]:
    if not len(derivatives):
        return
    instants = valued_at(derivatives)
    oldest = int(instants.min())
    id = min(map(derivatives.rows.id_at, np.flatnonzero(instants == oldest).tolist()))
    date = berlin_date(oldest)
    stale = _older_than(date, STALE_AFTER_DAYS)
    yield Age(input=Input.VALUATIONS, subject=f"trade:{id}", newest=date, warning_from=stale)


def _stalest_quote(day: Day, input: Input, dates: dict[str, dt.date | None]) -> Iterator[Age]:
    if dates:
        subject = min(sorted(dates), key=lambda each: dates[each] or dt.date.min)
        date = dates[subject]
        stale = day.calendar.shifted(date, STALE_AFTER_BUSINESS_DAYS + 1) if date else None
        yield Age(input=input, subject=subject, newest=date, warning_from=stale)


def _priced_instruments(day: Day, derivatives: Derivatives) -> set[str]:
    positions, spot = day.book.rows("position"), spot_trades(day.book.rows("trade"))
    goods, deals = positions.where(among(positions.kind, COUNTED_IN_UNITS)), derivatives.rows
    at_risk = (spot.open_on_both_legs > 0) & (spot.rows.settlement_date < day.ordinal)
    valued = spot.rows.where((at_risk | (spot.performed_ahead > 0)) & (spot.rows.product != Product.FX.code))
    numbers = [goods.instrument, valued.instrument, deals.instrument[among(deals.risk_class, GOODS)]]
    names = {
        day.book.names["instrument"][each] for each in distinct(np.concatenate(numbers)).tolist() if each
    }
    legs = np.concatenate([deals.receive_currency, deals.pay_currency])
    holds_gold = (goods.kind == Kind.GOLD.code).any() or (legs == CURRENCY_CODES[GOLD]).any()
    return names | {GOLD} if holds_gold else names


def ages(day: Day, totals: Totals) -> list[Age]:
    """One pass over the book. Valuations, rates and prices are listed only where some are in use."""
    derivatives = running_derivatives(day, day.book.rows("trade"))
    currencies = {bucket.currency for bucket in totals.sums} - {"EUR"}
    rates = {f"fx_rates:{each}": day.book.records.latest(FxRates, each, day.ordinal) for each in currencies}
    prices = {f"price:{each}": day.market.price_of(each) for each in _priced_instruments(day, derivatives)}
    return [
        ledger_age(day),
        own_funds_age(day),
        operating_years_age(day),
        *_valuations(derivatives),
        *_stalest_quote(day, Input.RATES, {key: each.date if each else None for key, each in rates.items()}),
        *_stalest_quote(
            day, Input.PRICES, {key: each.date if each else None for key, each in prices.items()}
        ),
    ]
