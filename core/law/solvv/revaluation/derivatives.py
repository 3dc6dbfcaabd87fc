"""A derivative on units of something that has a price moves by its delta and gamma."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from core.basics.exact import SCALE, Array, round_half_up
from core.basics.language import Phrase
from core.book.book import Amendment
from core.book.columns import given
from core.book.rows import Rows, among
from core.events.iso_codes import CURRENCIES, CURRENCY_CODES, GOLD
from core.events.vocabulary import OPTIONS, Form, RiskClass
from core.law.common.ledger.derivatives import Derivatives
from core.law.solvv.revaluation.holdings import KEEPS_MATRIX
from core.law.solvv.revaluation.worksheet import Worksheet, storable
from core.law.solvv.trading.holdings import is_on_security

_NO_UNITS = Phrase("Without instrument and quantity, these derivatives and their legs are not revalued")
_NO_PRICE = Phrase("Without a price or rate, these derivatives and their legs are not revalued")
_AS_POSITION = Phrase("Only the position that states their delta equivalent is revalued for")
_NO_GAMMA = Phrase("Without gamma, these options are revalued by their delta alone")
_ONLY_MATRIX = Phrase("Without gamma, these options of the scenario matrix are not revalued")
_GOLD = CURRENCY_CODES[GOLD]


class _Underlying(NamedTuple):
    instrument: str | None
    quantity: int | None
    """Signed, in 1 / SCALE."""
    quoted_in: str | None = None
    """The currency that gamma refers to, if not that of the price."""


class _Revalued(NamedTuple):
    place: int
    market_value: int
    delta: int
    notional: int


def _underlying(sheet: Worksheet, rows: Rows, place: int) -> _Underlying:
    if rows.risk_class[place] != RiskClass.GOLD.code:
        number = rows.instrument[place]
        return _Underlying(
            sheet.day.book.names["instrument"][number] if number else None, rows.quantity[place]
        )
    if rows.receive[place] and rows.pay[place]:
        if rows.receive_currency[place] == _GOLD:
            return _Underlying(GOLD, rows.receive_amount[place], CURRENCIES[rows.pay_currency[place]])
        if rows.pay_currency[place] == _GOLD:
            return _Underlying(GOLD, -rows.pay_amount[place], CURRENCIES[rows.receive_currency[place]])
    return _Underlying(GOLD, None)


def _along_delta(delta: Fraction, slope: Fraction, move: Fraction) -> tuple[Fraction, Fraction]:
    """The new delta and the change in value for a unit. Delta follows gamma until it reaches 0 or 1."""
    new = min(max(delta + slope * move, Fraction(0)), Fraction(1))
    curved = (new - delta) / slope if slope else Fraction(0)
    return new, (delta + new) / 2 * curved + new * (move - curved)


def _within_its_form(form: int, before: int, after: int) -> int:
    """An option's holder loses no more than it is worth."""
    if form == Form.BOUGHT_OPTION.code and before > 0:
        return max(after, 0)
    if form == Form.WRITTEN_OPTION.code and before < 0:
        return min(after, 0)
    return after


def _revalued(sheet: Worksheet, derivatives: Derivatives) -> Iterator[_Revalued]:
    day, rows = sheet.day, derivatives.rows
    values, notionals = derivatives.market_value.tolist(), derivatives.notional.tolist()
    deltas, gammas = derivatives.delta, derivatives.latest("gamma")
    lacks_gamma = among(rows.form, OPTIONS) & ~given(gammas)
    for place in range(len(rows)):
        name, form, currency = rows.id_at(place), rows.form[place], CURRENCIES[rows.currency[place]]
        instrument, quantity, quoted_in = _underlying(sheet, rows, place)
        if not (change := sheet.change_of(instrument)):
            continue
        if rows.scenario[place]:
            sheet.leave_out(KEEPS_MATRIX, name)
        if rows.risk_class[place] == RiskClass.OTHER.code:
            sheet.leave_out(_AS_POSITION, name)
            continue
        if instrument is None or quantity is None:
            sheet.leave_out(_NO_UNITS, name)
            continue
        price = day.market.price_of(instrument)
        used = (price.currency, quoted_in or price.currency, currency) if price else ()
        euros = [sheet.shock.euros_per_unit(day, each) for each in used]
        if price is None or not all(euros):
            sheet.leave_out(_NO_PRICE, name)
            continue
        if lacks_gamma[place]:
            sheet.leave_out(_ONLY_MATRIX if rows.scenario[place] else _NO_GAMMA, name)
            if rows.scenario[place]:
                continue
        of_price, of_quote, of_trade = euros
        gamma = Fraction(gammas[place] or 0, SCALE)
        ours = -abs(gamma) if form == Form.WRITTEN_OPTION.code else gamma  # § 308(4)
        move = Fraction(price.price) * change * of_price / of_quote
        delta, per_unit = _along_delta(Fraction(deltas[place], SCALE), ours if quantity > 0 else -ours, move)
        gain = round_half_up(100 * Fraction(quantity, SCALE) * per_unit * of_quote / of_trade)
        value = _within_its_form(form, values[place], values[place] + gain)
        sheet.gain(value - values[place], currency)
        # § 21: the claim under a forward or an option is at the current price, that under a swap is fixed.
        notional = notionals[place] * (1 if form == Form.SWAP.code else 1 + change)
        yield _Revalued(place, value, int(delta * SCALE), round_half_up(notional))


def _agreed_legs(derivatives: Derivatives) -> dict[str, Array]:
    """A leg that counts at the notional is money, and keeps its amount when the notional moves."""
    rows, pinned = derivatives.rows, {}
    for side in ("receive", "pay"):
        column = f"{side}_leg_present_value"
        stated = getattr(rows, column)
        at_notional = is_on_security(rows) & ~getattr(rows, side) & ~given(stated)
        pinned[column] = np.where(at_notional & (rows.form != Form.SWAP.code), derivatives.notional, stated)
    return pinned


def revalue_derivatives(sheet: Worksheet, derivatives: Derivatives) -> None:
    priced = derivatives.where(derivatives.rows.risk_class != RiskClass.FX.code)
    if not (found := list(_revalued(sheet, priced))):
        return
    moved = priced.where(np.array([each.place for each in found]))
    values = {
        "market_value": storable(each.market_value for each in found),
        "delta": np.array([each.delta for each in found], object),
        "notional": storable(each.notional for each in found),
    }
    index, valued = moved.rows.index, moved.rows.beside("valuation").live
    sheet.amendments.append(Amendment("trade", index, values | _agreed_legs(moved)))
    if valued.any():
        later = {column: each[valued] for column, each in values.items()}
        sheet.amendments.append(Amendment("valuation", index[valued], later))
