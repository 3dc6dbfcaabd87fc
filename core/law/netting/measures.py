"""Market values and add-ons in euros, exact, for each trade, net flow and group."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from core.basics.exact import Array, Mask, sum_by
from core.engine.choice import Choice
from core.engine.market import Market
from core.engine.treatments import Factor
from core.events.netting import NettingMethod
from core.events.vocabulary import Form
from core.law.common.credit.net_to_gross import net_replacement_cost
from core.law.common.ledger.derivatives import Derivatives
from core.law.netting.factors import method_for, trade_factors
from core.law.netting.flows import exchange_their_notional, net_flows
from core.law.netting.membership import membership


@dataclass(frozen=True)
class Euros:
    """`units / cent` euro cents, where the rate is `known`."""

    units: Array
    cent: int
    known: Mask

    @staticmethod
    def of(market: Market, cents: Array, currency: Array) -> "Euros":
        return Euros(market.comparable(cents, currency), market.euro_cent, market.has_rate(currency))

    def at(self, place: int) -> Fraction | None:
        return Fraction(self.units[place], self.cent) if self.known[place] else None

    def positive_where(self, counts: Mask | bool = True) -> "Euros":
        return Euros(np.where(counts & (self.units > 0), self.units, 0), self.cent, self.known)

    def times(self, factors: Choice[Factor]) -> "Euros":
        scale = math.lcm(*(factor.pct.denominator for factor in factors.options))
        shares = factors.array(lambda factor: int(factor.pct * scale), object)
        return Euros(self.units * shares, self.cent * scale * 100, self.known)

    def by_group(self, group: Array, size: int) -> "Euros":
        lacking = np.bincount(group[~self.known], minlength=size)
        return Euros(sum_by(group, self.units, size), self.cent, lacking == 0)


@dataclass(frozen=True)
class Sums:
    """Of one group, in euro cents. None where a rate is missing."""

    gross_cost: Fraction | None
    net_cost: Fraction | None
    gross_add_on: Fraction | None


def total(*amounts: Fraction | None) -> Fraction | None:
    known = [amount for amount in amounts if amount is not None]
    return sum(known, Fraction(0)) if len(known) == len(amounts) else None


class Measures:
    def __init__(self, derivatives: Derivatives) -> None:
        day, rows = derivatives.day, derivatives.rows
        self.derivatives = derivatives
        self.members = membership(derivatives)
        self.method = method_for(derivatives)
        nets_flows = self.method is not NettingMethod.ORIGINAL_EXPOSURE
        in_flows = self.members.netted & exchange_their_notional(rows) & nets_flows

        self.market_value = Euros.of(day.market, derivatives.market_value, rows.currency)
        self.notional = Euros.of(day.market, derivatives.notional, rows.currency)
        self.factors = trade_factors(derivatives, self.method, self.members.netted, in_flows)
        self.add_on = self.notional.times(self.factors)

        self.flows = net_flows(rows.where(in_flows), self.members.group[in_flows])
        self.flow_factors = self.flows.factors(day, self.method)
        # Only receipts count, or each forward would count twice.
        receipts = Euros.of(day.market, self.flows.cents, self.flows.currency).positive_where()
        self.flow_add_on = receipts.times(self.flow_factors)

    def sums(self) -> list[Sums]:
        group, size = self.members.group, len(self.members.groups)
        claims = self.members.netted | (self.derivatives.rows.form != Form.WRITTEN_OPTION.code)
        gross = self.market_value.positive_where(claims).by_group(group, size)
        signed = self.market_value.by_group(group, size)
        on_trades = self.add_on.by_group(group, size)
        on_flows = self.flow_add_on.by_group(self.flows.group, size)
        sums = []
        for place, each in enumerate(self.members.groups):
            balance = signed.at(place) if each.recognition.counts else gross.at(place)
            net = None if balance is None else net_replacement_cost(balance)
            sums.append(Sums(gross.at(place), net, total(on_trades.at(place), on_flows.at(place))))
        return sums
