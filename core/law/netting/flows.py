"""FX forwards, netted per set, currency and value date: Basel 1994, Annex 1."""

from dataclasses import dataclass

import numpy as np

from core.basics.exact import SCALE, Array, Mask, sum_by, value_in_cents
from core.book.rows import Rows
from core.engine.choice import Choice
from core.engine.day import Day
from core.engine.treatments import Factor
from core.events.iso_codes import CURRENCY_CODES, GOLD
from core.events.netting import NettingMethod
from core.events.vocabulary import Form, RiskClass
from core.law.netting import parameters


@dataclass(frozen=True)
class Flows:
    group: Array
    value_date: Array
    currency: Array
    cents: Array
    """Positive if we receive them."""
    first_trade_date: Array

    def factors(self, day: Day, method: NettingMethod) -> Choice[Factor]:
        if method is NettingMethod.MARK_TO_MARKET:
            fx = np.full(len(self.group), RiskClass.FX.code)
            return parameters.MATRIX.factors(fx, day.ordinal, self.value_date)
        # The reduced factors never apply to a netted amount.
        return parameters.FULL_EXCHANGE.factors(self.first_trade_date, self.value_date)


def exchange_their_notional(rows: Rows) -> Mask:
    """Forwards whose two stated flows are all that they pay."""
    gold = CURRENCY_CODES[GOLD]
    forward = (rows.risk_class == RiskClass.FX.code) & (rows.form == Form.FORWARD.code)
    in_money = rows.receive & rows.pay & (rows.receive_currency != gold) & (rows.pay_currency != gold)
    return np.asarray(forward & in_money & (rows.principal_exchanges == 1))


def net_flows(rows: Rows, group: Array) -> Flows:
    currency = np.concatenate([rows.receive_currency, rows.pay_currency])
    cents = value_in_cents(np.concatenate([rows.receive_amount, -rows.pay_amount]), SCALE)
    legs = np.column_stack([np.tile(group, 2), np.tile(rows.maturity_date, 2), currency])
    keys, codes = np.unique(legs, axis=0, return_inverse=True)
    codes = codes.ravel()
    first_trade_date = keys[:, 1].copy()
    np.minimum.at(first_trade_date, codes, np.tile(rows.trade_date, 2))
    return Flows(keys[:, 0], keys[:, 1], keys[:, 2], sum_by(codes, cents, len(keys)), first_trade_date)
