"""§ 11(3): a spot trade that settles later than usual is a derivative until it is due."""

import datetime as dt
from collections.abc import Iterator

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import Array, Mask
from core.basics.language import Phrase
from core.book.columns import given
from core.book.index import distinct
from core.book.rows import Rows, among
from core.engine.choice import Choice, decide
from core.engine.day import Day, Scope
from core.engine.lines import Doubt, Gap, Lines
from core.engine.treatments import Factor, Weighted
from core.events.vocabulary import SECURITIES, Kind, Product, RiskClass, Sector
from core.law.common.credit.class_weights import weight_by_kind
from core.law.common.credit.credit_rules import Weights
from core.law.common.credit.exposures import Exposures, unknown_counterparties
from core.law.common.evidence.of_rows import trade_countries
from core.law.common.ledger.derivatives import Derivatives
from core.law.common.ledger.open_trades import Amounts, SpotTrades
from core.law.solvv import trading_book
from core.law.solvv.naming import noted_by_title
from core.law.solvv.standardised.rules import rules_of

_MOST_BUSINESS_DAYS = 5
_DEBTS = frozenset({Kind.BOND, Kind.COVERED_BOND, Kind.SECURITISATION})
_REPLACEMENT_COST = Factor(100, "§ 19", Phrase("positive market value"))
_NEVER = np.iinfo(np.int32).max


def _is_long(day: Day, trades: Rows) -> Mask:
    """Up to and including the settlement date; after it, §§ 15 and 16 take over."""
    usual = np.where(given(trades.usual_settlement_days), trades.usual_settlement_days, _MOST_BUSINESS_DAYS)
    long = (trades.settlement_date >= day.ordinal) & ~trades.settlement_date_unknown
    long &= trades.settlement_date - trades.trade_date > usual
    if long.any():
        some = trades.where(long)
        long[long.nonzero()[0]] = _business_days(day, some) > usual[long]
    return np.asarray(long)


def _business_days(day: Day, trades: Rows) -> Array:
    """From the trade date to the settlement date."""
    last = dt.date.fromordinal(int(trades.settlement_date.max()))
    until_last = day.calendar.business_days_after
    return np.asarray(until_last(trades.trade_date, last) - until_last(trades.settlement_date, last))


def _securities(day: Day, trades: Rows) -> Rows:
    """Row for row, the position that says what the security is. It is not `live` if none does."""
    named = trades.follow("position")
    fits = named.live & among(named.kind, SECURITIES | _DEBTS)
    index = np.where(fits, named.index, trading_book.describing(day, trades).index)
    return day.book.rows("position", index * (trades.product == Product.SECURITY.code))


def _risk_classes(trades: Rows, securities: Rows) -> Array:
    """Table 1. What is not known takes its highest rates."""
    return np.select(
        [
            trades.product == Product.FX.code,
            trades.product == Product.COMMODITY.code,
            securities.live & among(securities.kind, _DEBTS),
            securities.live & (securities.kind == Kind.EQUITY.code),
        ],
        [RiskClass.FX.code, RiskClass.COMMODITY.code, RiskClass.INTEREST_RATE.code, RiskClass.EQUITY.code],
        RiskClass.OTHER.code,
    )


def _add_ons(day: Day, trades: Rows) -> Choice[Factor]:
    """§§ 20(1), 22: a debt goes by its own term, and without a maturity date by the longest."""
    securities = _securities(day, trades)
    classes = _risk_classes(trades, securities)
    matures = np.where(securities.maturity_date == NO_DATE, _NEVER, securities.maturity_date)
    ends = np.where(classes == RiskClass.INTEREST_RATE.code, matures, trades.settlement_date)
    return rules_of(day).add_ons.factors(classes, day.ordinal, ends)


def _gain_lines(
    day: Day, trades: SpotTrades, market: Amounts, priced: Mask, weights: Weights
) -> Iterator[Lines]:
    """§ 19. The difference stays two lines, so that conversion is not rounded."""
    rates, agreed = day.market, trades.agreed_value(trades.open_on_both_legs)
    sign = np.where(trades.bought, 1, -1)
    worth, price = (rates.comparable(each.cents, each.currency) for each in (market, agreed))
    known = priced & rates.has_rate(market.currency) & rates.has_rate(agreed.currency)
    gains = known & ((worth - price) * sign > 0)
    treatment = weights.map(lambda weight: Weighted(weight, _REPLACEMENT_COST))
    for cents, currency in ((market.cents * sign, market.currency), (-agreed.cents * sign, agreed.currency)):
        yield Lines(trades.rows.where(gains), treatment.where(gains), cents[gains], currency[gains])


def _counterparty_lines(day: Day, trades: SpotTrades) -> Iterator[Lines]:
    """§ 18, which § 17(1) sentence 3 allows whatever method the bank has chosen for derivatives."""
    rules, rows = rules_of(day), trades.rows
    weights = rules.risk_weights(Exposures.of_trades(day, rows, rows.settlement_date)).map(
        lambda weight: weight.within(weight.row, "§ 11(3)", Phrase("long settlement"))
    )
    market, priced = trades.market_value(day, trades.open_on_both_legs)
    agreed = trades.agreed_value(trades.open_on_both_legs)
    yield Lines(
        rows,
        weights.combine(_add_ons(day, rows), Weighted),
        np.where(priced, np.maximum(market.cents, 0), agreed.cents),  # § 21 no. 2
        np.where(priced, market.currency, agreed.currency),
    )
    yield from _gain_lines(day, trades, market, priced, weights)
    yield from trades.needing_market_value(day, market.currency)
    yield from unknown_counterparties(rows, rows.follow("counterparty"))
    yield from trade_countries(trades.where(np.zeros(0, np.int64)), Derivatives(day, rows))


def _purchase_lines(day: Day, bought: SpotTrades) -> Iterator[Lines]:
    """§ 13(1) no. 3, (2): what the banking book buys forward counts as well, at the agreed price."""
    rules, rows = rules_of(day), bought.rows
    securities, by_kind = _securities(day, rows), weight_by_kind(rules)
    weights: Weights = decide(
        securities,
        (securities.live, lambda some: rules.risk_weights(Exposures.of_positions(day, some))),
        (rows.product == Product.COMMODITY.code, by_kind[Kind.COMMODITY]),
        otherwise=by_kind[Kind.OTHER_ASSET],
    )
    treatment = weights.map(
        lambda weight: Weighted(weight.within(weight.row, "§ 13", Phrase("underlying")), rules.in_full)
    )
    agreed = bought.agreed_value(bought.open_asset)
    yield Lines(rows, treatment, agreed.cents, agreed.currency)
    owed = securities.live & rules.has_debtor(securities.kind, securities.counterparty)
    yield from unknown_counterparties(rows.where(owed), securities.where(owed).follow("counterparty"))


def _undescribed(day: Day, trades: Rows) -> Rows:
    return trades.where((trades.product == Product.SECURITY.code) & ~_securities(day, trades).live)


def lines(day: Day, spot: SpotTrades) -> Iterator[Lines]:
    if not len(spot) or not len(trades := spot.where(_is_long(day, spot.rows) & (spot.open_asset > 0))):
        return
    rows = trades.rows
    forward = trades.bought & (rows.product != Product.FX.code) & ~trading_book.is_traded_spot(rows)
    cleared = rows.follow("counterparty").sector == Sector.CENTRAL_COUNTERPARTY.code  # § 49(2) no. 7
    at_risk = (trades.open_on_both_legs > 0) & ~cleared
    if at_risk.any():
        yield from _counterparty_lines(day, trades.where(at_risk))
    if forward.any():
        yield from _purchase_lines(day, trades.where(forward))
    text = Phrase(
        "has a long settlement period (§ 11(3)), and no position says what its security is. "
        "Name one as its position, if need be with amount 0."
    )
    for kind, which in ((Gap, forward), (Doubt, at_risk & ~forward)):
        yield from noted_by_title(kind, "security_not_described", _undescribed(day, rows.where(which)), text)


def widen(day: Day, scope: Scope) -> Scope:
    """Adds the trades with long settlement whose security a position of the scope describes."""
    naming = day.book.rows("position", scope["position"]).referred_by("trade", "position")
    if not len(long := naming.where(_is_long(day, naming))):
        return scope
    return {**scope, "trade": distinct(np.concatenate([scope["trade"], long.index]))}
