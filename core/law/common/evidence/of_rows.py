"""What single positions and trades say about the evidence."""

from collections.abc import Iterator

import numpy as np

from core.basics.dates import ONE_DAY, berlin_date, to_micros
from core.basics.language import Phrase
from core.book.index import distinct
from core.book.rows import MANY_ROWS, Rows, among
from core.engine.choice import always
from core.engine.day import Day
from core.engine.lines import Doubt, Lines, Tally, counting, noted, noted_by_id
from core.engine.schedule import berlin_instant
from core.events.institution import MIDNIGHT
from core.events.iso_codes import COUNTRIES
from core.events.reference import Country
from core.events.vocabulary import OFF_BALANCE, PROMISED_TO_US, WITHOUT_CREDIT_RISK, Kind, RiskClass, Sector
from core.law.common.credit.countries import OUTSIDE_EEA, eea_currency
from core.law.common.evidence.ages import STALE_AFTER_DAYS, valued_at
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.derivatives import Derivatives
from core.law.common.ledger.open_trades import SpotTrades

ASSETS = Tally("assets")
PRICE_FACTOR = 20  # a limit of plausibility, not a figure of the law
_NO_ASSETS = OFF_BALANCE | PROMISED_TO_US | {Kind.LIABILITY}
_WORTH_LESS_THAN_NOTIONAL = frozenset({RiskClass.INTEREST_RATE, RiskClass.FX})
_STATELESS = frozenset(
    {Sector.ECB, Sector.LISTED_DEVELOPMENT_BANK, Sector.DEVELOPMENT_BANK, Sector.INTERNATIONAL_ORGANISATION}
)


def count_assets(positions: Positions) -> Lines:
    held = positions.rows.where((positions.balance > 0) & ~among(positions.rows.kind, _NO_ASSETS))
    return counting(held, always(ASSETS, len(held)))


def _is_listed(day: Day, country: int) -> bool:
    return day.book.records.latest(Country, COUNTRIES[country]) is not None


def _all_abroad_are_listed(day: Day) -> bool:
    debtors = day.book.rows("counterparty")
    countries = distinct(debtors.country[debtors.live])
    return all(
        _is_listed(day, code) for code in countries[eea_currency(day, countries) == OUTSIDE_EEA].tolist()
    )


def _unlisted_countries(day: Day, rows: Rows, column: str = "counterparty") -> Iterator[Lines]:
    def doubt(code: int) -> Doubt | None:
        if _is_listed(day, code):
            return None
        message = Phrase(
            "No country event is known for {country}, so its debtors count as unclassified. "
            "Load the country risk classifications.",
            country=COUNTRIES[code],
        )
        return Doubt(f"country:{COUNTRIES[code]}", message, "no_country_list")

    debtors = rows.follow(column)
    abroad = debtors.live & (eea_currency(day, debtors.country) == OUTSIDE_EEA)
    if abroad.any():
        abroad &= ~among(debtors.sector, _STATELESS)
        yield from noted(rows.where(abroad), debtors.country[abroad], doubt)


def _of_underlyings(day: Day, rows: Rows) -> Iterator[Lines]:
    if len(rows := rows.where(rows.stating("underlying"))):
        yield from _unlisted_countries(day, rows, "underlying_counterparty")


def position_countries(day: Day, positions: Rows) -> Iterator[Lines]:
    many = len(positions) > max(len(day.book.tables["counterparty"].ids), MANY_ROWS)
    if not (many and _all_abroad_are_listed(day)):
        yield from _unlisted_countries(day, positions.where(~among(positions.kind, WITHOUT_CREDIT_RISK)))
    yield from _of_underlyings(day, positions)


def trade_countries(spot: SpotTrades, derivatives: Derivatives) -> Iterator[Lines]:
    if len(spot):
        yield from _unlisted_countries(derivatives.day, spot.rows.where(spot.performed_ahead > 0))
    if len(derivatives):
        yield from _unlisted_countries(derivatives.day, derivatives.rows)
        yield from _of_underlyings(derivatives.day, derivatives.rows)


def cleared_elsewhere(positions: Rows) -> Iterator[Lines]:
    def message(id: str) -> Phrase:
        return Phrase(
            "Position {id} is stated as cleared and so counts as 0, but its debtor is no central "
            "counterparty.",
            id=id,
        )

    if len(rows := positions.where(positions.stating("cleared"))):
        other = rows.follow("counterparty").sector != Sector.CENTRAL_COUNTERPARTY.code
        yield from noted_by_id(rows.where(other), Doubt, "implausible", message)


def _stale_valuations(derivatives: Derivatives) -> Iterator[Lines]:
    rows, instants = derivatives.rows, valued_at(derivatives)

    def doubt(place: int) -> Doubt:
        message = Phrase(
            "The market value of derivative {id} is of {date}, more than {days} days old.",
            id=rows.id_at(place),
            date=berlin_date(int(instants[place])),
            days=STALE_AFTER_DAYS,
        )
        return Doubt(f"trade:{rows.id_at(place)}", message, "stale_valuation")

    last_stale_date = derivatives.day.date - (STALE_AFTER_DAYS + 1) * ONE_DAY
    places = np.flatnonzero(instants < to_micros(berlin_instant(last_stale_date, MIDNIGHT)))
    return noted(rows.where(places), places, doubt)


def _values_above_notional(derivatives: Derivatives) -> Iterator[Lines]:
    def message(id: str) -> Phrase:
        return Phrase("Derivative {id} is worth more than its notional. Check the unit of both.", id=id)

    rows, notional = derivatives.rows, derivatives.notional
    above = (np.abs(derivatives.market_value) > notional) & (notional > 0)
    return noted_by_id(
        rows.where(above & among(rows.risk_class, _WORTH_LESS_THAN_NOTIONAL)), Doubt, "implausible", message
    )


def _prices_out_of_scale(day: Day, spot: SpotTrades) -> Iterator[Lines]:
    def message(id: str) -> Phrase:
        return Phrase(
            "The price of trade {id} and the market's differ by a factor of {factor} or more. "
            "Check whether one of them is in per cent or in another unit.",
            id=id,
            factor=PRICE_FACTOR,
        )

    if not len(trades := spot.where((spot.open_asset > 0) | (spot.open_cash > 0))):
        return
    whole = trades.rows.quantity
    quoted, agreed = (
        day.market.comparable(each.cents, each.currency)
        for each in (trades.market_value(day, whole)[0], trades.agreed_value(whole))
    )
    lower, higher = np.minimum(quoted, agreed), np.maximum(quoted, agreed)
    yield from noted_by_id(
        trades.rows.where((lower > 0) & (higher >= PRICE_FACTOR * lower)), Doubt, "implausible", message
    )


def trade_evidence(spot: SpotTrades, derivatives: Derivatives) -> Iterator[Lines]:
    if len(spot):
        yield from _prices_out_of_scale(derivatives.day, spot)
    if len(derivatives):
        yield from _stale_valuations(derivatives)
        yield from _values_above_notional(derivatives)
