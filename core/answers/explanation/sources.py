"""The book figures of some positions or trades, and the events behind them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from core.answers.explanation.corrections import notes
from core.answers.explanation.models import Source
from core.basics.exact import SCALE, value_in_cents
from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.day import Day
from core.engine.measure import Alike
from core.events.envelope import Event
from core.events.holdings import Basket, Fund
from core.events.iso_codes import COUNTRIES, CURRENCIES, GOLD
from core.events.reference import Country, FxRates
from core.events.trades import Outage
from core.events.vocabulary import COUNTED_IN_UNITS, Kind, Product
from core.law.common.ledger.booked_balances import booked_balances, movements, quantities
from core.law.common.ledger.derivatives import Derivatives

_RECORDS: dict[str, type[Event]] = {"fund": Fund, "basket": Basket, "outage": Outage}
_IN_UNITS = {kind.code for kind in COUNTED_IN_UNITS}


@dataclass
class Origin:
    type: str
    id: str
    events: list[Source]
    weighing_events: list[Source] = field(default_factory=list)
    """Those that only a risk weight depends on."""
    notes: list[Phrase] = field(default_factory=list)
    counterparty: str | None = None
    cents: int | None = None
    currency: str | None = None
    quantity: Fraction | None = None
    historical_rate: Fraction | None = None


def sources(*events: Event | None) -> list[Source]:
    return [Source(type=event.type, event_id=event.event_id) for event in events if event]


def rate_event(day: Day, currency: str) -> FxRates | None:
    return None if currency == "EUR" else day.book.records.latest(FxRates, currency, day.ordinal)


def _price_sources(day: Day, instrument: str) -> list[Source]:
    price = day.market.price_of(instrument)
    return sources(price, price and rate_event(day, price.currency))


def _winners(rows: Rows) -> Iterator[tuple[int, Source]]:
    """Of each live row, its place and its event."""
    for place in rows.live.nonzero()[0].tolist():
        yield place, Source(type=rows.table.name, event_id=rows.event_id[place])


def origins(day: Day, rows: Rows, alike: Alike) -> list[Origin]:
    """Row for row; the rows must be in order and without repeats."""
    found = [Origin(rows.table.name, rows.id_at(place), []) for place in range(len(rows))]
    for place, source in _winners(rows):
        found[place].events.append(source)
    if rows.table.name == "position":
        _add_balances(day, rows, found, alike)
    elif rows.table.name == "trade":
        _add_trade_figures(day, rows, found)
    else:
        return found
    for origin, currency, party in zip(
        found, rows.currency.tolist(), rows.counterparty.tolist(), strict=True
    ):
        origin.currency = CURRENCIES[currency]
        origin.counterparty = day.book.names["counterparty"][party] or None
        origin.events += sources(rate_event(day, origin.currency))
    _add_references(day, rows, found)
    return found


def _add_balances(day: Day, positions: Rows, found: list[Origin], alike: Alike) -> None:
    for origin, cents in zip(found, booked_balances(day, positions).tolist(), strict=True):
        origin.cents = cents
    for note in notes(day, positions, alike):
        found[note.place].notes.append(note.text)
        found[note.place].events += note.events
    for moved in movements(day, positions):
        counts = moved.bookable | (moved.settlements.follow("trade").product == Product.COMMODITY.code)
        settlements = moved.settlements.where(counts)
        owners = positions.places_of(moved.positions.index[counts])
        for place, source in (*_winners(settlements), *_winners(settlements.follow("trade"))):
            found[owners[place]].events.append(source)
    for place, kind in enumerate(positions.kind.tolist()):
        if kind in _IN_UNITS:
            instrument = day.book.names["instrument"][positions.instrument[place]]
            found[place].events += _price_sources(day, GOLD if kind == Kind.GOLD.code else instrument)
            found[place].quantity = Fraction(positions.quantity[place], SCALE)
    goods = (positions.kind == Kind.COMMODITY.code).nonzero()[0]
    for place, quantity in zip(goods, quantities(positions.where(goods)), strict=True):
        found[place].quantity = Fraction(quantity, SCALE)
    for place in positions.stating("historical_rate"):
        found[place].historical_rate = Fraction(positions.historical_rate[place], SCALE)


def _add_trade_figures(day: Day, trades: Rows, found: list[Origin]) -> None:
    spot, derivatives = trades.side.nonzero()[0], trades.form.nonzero()[0]
    for places, figures in (
        (spot, value_in_cents(trades.quantity[spot], trades.price[spot])),
        (derivatives, Derivatives(day, trades.where(derivatives)).notional),
    ):
        for place, cents in zip(places.tolist(), figures.tolist(), strict=True):
            found[place].cents = cents
    settlements = trades.referred_by("settlement", "trade")
    owners = trades.places_of(settlements.trade)
    for place, source in _winners(settlements):
        found[owners[place]].events.append(source)
    valuations = trades.beside("valuation")
    for place, source in _winners(valuations):
        if trades.form[place] and valuations.at[place] >= trades.at[place]:
            found[place].events.append(source)
    for place in derivatives.tolist():
        # It chooses the method.
        found[place].weighing_events += sources(day.statement)
        legs = (trades.receive_currency[place], trades.pay_currency[place])
        if any(code >= 0 and CURRENCIES[code] == GOLD for code in legs):
            found[place].events += _price_sources(day, GOLD)
    for place in trades.stating("instrument").tolist():
        instrument = day.book.names["instrument"][trades.instrument[place]]
        is_fx = trades.product[place] == Product.FX.code
        found[place].events += (
            sources(rate_event(day, instrument)) if is_fx else _price_sources(day, instrument)
        )
    for place in trades.stating("quantity").tolist():
        found[place].quantity = Fraction(trades.quantity[place], SCALE)


def _add_references(day: Day, rows: Rows, found: list[Origin]) -> None:
    book, table = day.book, rows.table.name
    for column in book.columns_naming(table, "counterparty"):
        parties = rows.follow(column)
        for place, source in _winners(parties):
            country = book.records.latest(Country, COUNTRIES[parties.country[place]])
            found[place].weighing_events += [source, *sources(country)]
    for column in book.columns_naming(table, "securitisation"):
        for place, source in _winners(rows.follow(column)):
            found[place].events.append(source)
    for ids, model in _RECORDS.items():
        for column in book.columns_naming(table, ids):
            for place in rows.stating(column):
                name = book.names[ids][getattr(rows, column)[place]]
                found[place].events += sources(book.records.latest(model, name))
