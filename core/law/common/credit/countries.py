"""Facts about states: their risk category, and their place in the European Economic Area."""

import datetime as dt
from functools import lru_cache

import numpy as np

from core.basics.exact import Array, Mask
from core.engine.choice import Choice, by_value
from core.engine.day import Day
from core.events.iso_codes import COUNTRIES, COUNTRY_CODES, CURRENCY_CODES
from core.events.reference import Country, HomeWeight

GERMANY = COUNTRY_CODES["DE"]
UNCLASSIFIED = -1
OUTSIDE_EEA = -1

# These dates follow from treaties and decisions of the EU, not from the solvency rules.
_EURO_BY_2001 = "AT BE DE ES FI FR GR IE IT LU NL PT"
_OWN_CURRENCY = {
    **dict.fromkeys(_EURO_BY_2001.split(), "EUR"),
    **{"BG": "BGN", "CY": "CYP", "CZ": "CZK", "DK": "DKK", "EE": "EEK", "GB": "GBP", "HR": "HRK"},
    **{"HU": "HUF", "IS": "ISK", "LI": "CHF", "LT": "LTL", "LV": "LVL", "MT": "MTL", "NO": "NOK"},
    **{"PL": "PLN", "RO": "RON", "SE": "SEK", "SI": "SIT", "SK": "SKK"},
}
_EURO_SINCE = {
    **{"SI": 2007, "CY": 2008, "MT": 2008, "SK": 2009, "EE": 2011},
    **{"LV": 2014, "LT": 2015, "HR": 2023, "BG": 2026},
}
_JOINED = {"BG": dt.date(2007, 1, 1), "RO": dt.date(2007, 1, 1), "HR": dt.date(2013, 7, 1)}
_LEFT = {"GB": dt.date(2021, 1, 1)}


@lru_cache(maxsize=64)
def _eea_currencies(date: dt.date) -> Array:
    currencies = np.full(len(COUNTRIES), OUTSIDE_EEA, np.int16)
    for country, currency in _OWN_CURRENCY.items():
        if _JOINED.get(country, dt.date.min) <= date < _LEFT.get(country, dt.date.max):
            has_euro = date.year >= _EURO_SINCE.get(country, dt.MAXYEAR)
            currencies[COUNTRY_CODES[country]] = CURRENCY_CODES["EUR" if has_euro else currency]
    return currencies


def same_states(first: dt.date, last: dt.date) -> bool:
    """Whether the EEA has the same members and currencies on both dates."""
    return bool((_eea_currencies(first) == _eea_currencies(last)).all())


def eea_currency(day: Day, countries: Array) -> Array:
    """Each country's own currency on that date, or OUTSIDE_EEA."""
    return _eea_currencies(day.date).take(countries)


def is_eea_currency(day: Day, currencies: Array) -> Mask:
    return np.isin(currencies, _eea_currencies(day.date))


def home_weights(day: Day, countries: Array) -> Choice[HomeWeight | None]:
    """Of third countries whose supervision is equivalent."""

    def home_weight(code: int) -> HomeWeight | None:
        event = day.book.records.latest(Country, COUNTRIES[code])
        return event.equivalent if event and _eea_currencies(day.date)[code] == OUTSIDE_EEA else None

    return by_value(countries, home_weight)


def decisive_category(day: Day, countries: Array) -> Array:
    """The only category, or the higher of the two lowest; else UNCLASSIFIED."""

    def category(code: int) -> int:
        event = day.book.records.latest(Country, COUNTRIES[code])
        return max(sorted(event.classifications.values())[:2] if event else [], default=UNCLASSIFIED)

    return by_value(countries, category).array(int, np.int8)
