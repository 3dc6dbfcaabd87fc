"""Fund shares in the currency position: by the fund's own currencies, not the share's."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from core.basics.exact import to_cents
from core.basics.language import Phrase
from core.engine.choice import always
from core.engine.day import Day
from core.engine.lines import Lines
from core.events.holdings import Fund
from core.events.iso_codes import EUR, GOLD
from core.events.vocabulary import Direction, Kind
from core.law.common.ledger.balances import Positions
from core.law.common.market.currency_position import (
    FUNDS,
    FUNDS_LONG,
    FUNDS_SHORT,
    CurrencyItem,
    CurrencyRules,
)

_OPPOSITE: dict[str, str] = {FUNDS_LONG: FUNDS_SHORT, FUNDS_SHORT: FUNDS_LONG}


def _foreign_limit_pct(fund: Fund) -> Fraction | None:
    """As stated, or else the mandate's limits for foreign currencies and gold, all used up."""
    if fund.foreign_currency_limit_pct is not None:
        return Fraction(fund.foreign_currency_limit_pct)
    limits = [
        each.limit_pct for each in fund.mandate or () if each.currency != "EUR" or each.kind is Kind.GOLD
    ]
    return min(sum(map(Fraction, limits), Fraction(0)), Fraction(fund.max_investment_pct)) if limits else None


def fund_currencies_pct(day: Day, fund: Fund) -> dict[str, Fraction] | None:
    """By the actual composition, or else the most that the prospectus allows. None if neither is known."""
    if fund.currencies_pct is not None:
        return {currency: Fraction(pct) for currency, pct in fund.currencies_pct.items()}
    values = [
        (
            GOLD if held.kind is Kind.GOLD else held.currency,
            day.market.in_euros(to_cents(held.amount), held.currency),
        )
        for held in fund.holdings or ()
    ]
    if total := sum(value for _, value in values):
        return {
            name: sum(value for each, value in values if each == name) * Fraction(100) / total
            for name, _ in values
        }
    if (limit := _foreign_limit_pct(fund)) is None:
        return None
    by_direction: dict[Direction | None, dict[str, Fraction]] = {
        None: {FUNDS: limit},
        Direction.LONG: {FUNDS_LONG: limit},
        Direction.SHORT: {FUNDS_SHORT: -limit},
    }
    return by_direction[fund.foreign_currency_direction]


def fund_lines(
    rules: CurrencyRules, shares: Positions, fund: Fund, currencies_pct: dict[str, Fraction]
) -> Iterator[Lines]:
    shares = shares.where(~rules.is_structural(shares.rows) | (shares.rows.currency == EUR))
    traded = rules.is_traded(shares.rows) if rules.is_traded else np.zeros(len(shares), np.bool_)
    for which, sign, leverage in (
        (~traded, 1, Fraction(1)),
        *((traded, sign, max(Fraction(fund.max_investment_pct) / 100, Fraction(1))) for sign in (1, -1)),
    ):
        if not len(held := shares.where(which)):
            continue
        cents = np.maximum(sign * held.balance, 0)
        for currency, pct in currencies_pct.items():
            if currency != "EUR" and pct:
                item = _item(rules, currency, pct, sign < 0, leverage)
                yield Lines(held.rows, always(item, len(held)), cents, held.rows.currency)


def _item(
    rules: CurrencyRules, currency: str, pct: Fraction, short: bool, leverage: Fraction
) -> CurrencyItem:
    """Only an assumed holding is levered: an actual composition shows the leverage already."""
    reason = Phrase("a fund's part in {currency}", currency=currency)
    if leverage > 1 and currency in (FUNDS, *_OPPOSITE):
        pct, reason = pct * leverage, Phrase("{reason}, at the fund's greatest leverage", reason=reason)
    if short:
        reason = Phrase("{reason}, sold short", reason=reason)
        if currency != FUNDS:
            currency, pct = _OPPOSITE.get(currency, currency), -pct
    return CurrencyItem(rules.row, currency, pct > 0, f"{rules.paragraph}(6)", reason, pct=pct)
