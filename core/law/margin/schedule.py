"""Initial margin by the standardised schedule: Annex A and requirement 3.6."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np

from core.basics.exact import Array
from core.basics.language import Phrase
from core.engine.choice import Choice
from core.engine.treatments import Factor
from core.events.vocabulary import RiskClass
from core.law.common.credit.add_ons import CLASS_NAMES, AddOnTable
from core.law.common.credit.net_to_gross import (
    FORTY_SIXTY,
    net_add_on,
    net_replacement_cost,
    net_to_gross_ratio,
)

_TERMS = (Phrase(", under 2 years"), Phrase(", 2 to under 5 years"), Phrase(", 5 years and over"))


class _Schedule(AddOnTable):
    def factors(self, risk_class: Array, start: Array | int, end: Array) -> Choice[Factor]:
        """The last band is five years and over, so an anniversary opens a band instead of closing one."""
        return super().factors(risk_class, start, end + 1)

    def _factor(self, risk_class: RiskClass, band: int) -> Factor:
        pcts = self.pct[risk_class]
        term = _TERMS[band] if len(set(pcts)) > 1 else ""
        return Factor(Fraction(pcts[band]), self.paragraph, CLASS_NAMES[risk_class] + term)


ANNEX_A = _Schedule(
    paragraph="Annex A",
    years=(2, 5),
    pct={
        **dict.fromkeys(RiskClass, ("15", "15", "15")),
        RiskClass.CREDIT: ("2", "5", "10"),
        RiskClass.FX: ("6", "6", "6"),
        RiskClass.INTEREST_RATE: ("1", "2", "4"),
    },
)


@dataclass(frozen=True)
class Side:
    """The schedule as one of the two parties sees it."""

    gross_margin: Fraction
    gross_cost: Fraction
    net_cost: Fraction

    @property
    def ngr(self) -> Fraction:
        return net_to_gross_ratio(self.net_cost, self.gross_cost)

    @property
    def share(self) -> Fraction:
        return net_add_on(Fraction(1), self.ngr, FORTY_SIXTY)

    @property
    def amount(self) -> Fraction:
        return self.gross_margin * self.share


@dataclass(frozen=True)
class ScheduleMargin:
    collect: Side
    post: Side


def side_of(gross_margin: Array, market_value: Array, netted: bool = True) -> Side:
    """Of the trades of one netting set, valued from the side of the party that collects."""
    gross_cost = Fraction(market_value[market_value > 0].sum())
    net_cost = net_replacement_cost(Fraction(market_value.sum())) if netted else gross_cost
    return Side(Fraction(gross_margin.sum()), gross_cost, net_cost)


def gross_margins(factors: Choice[Factor], notional: Array) -> Array:
    return np.asarray(np.abs(notional) * factors.array(lambda factor: Fraction(factor.pct) / 100, object))


def places_by_key(keys: Array) -> dict[Any, Array]:
    """The places of each distinct key, in the keys' order."""
    distinct, codes = np.unique(keys, return_inverse=True)
    ends = np.bincount(codes, minlength=len(distinct)).cumsum()
    return dict(zip(distinct.tolist(), np.split(codes.argsort(kind="stable"), ends), strict=False))


def schedule_margin(
    netting_set: Sequence[str],
    asset_class: Sequence[RiskClass],
    notional: Sequence[Fraction | int],
    market_value: Sequence[Fraction | int],
    end_date: Sequence[dt.date | None],
    date: dt.date,
) -> dict[str, ScheduleMargin]:
    """By netting set, unrounded, in the one currency of the amounts.

    Every trade given counts. Only credit and interest rate trades need an end date.
    """
    if not len(netting_set):
        return {}
    classes = np.array([each.code for each in asset_class], np.int8)
    undated = np.array([end is None for end in end_date])
    if (undated & np.isin(classes, (RiskClass.CREDIT.code, RiskClass.INTEREST_RATE.code))).any():
        raise ValueError(Phrase("a credit or interest rate trade needs an end date"))
    ends = np.array([(end or date).toordinal() for end in end_date], np.int64)
    gross = gross_margins(ANNEX_A.factors(classes, date.toordinal(), ends), np.array(notional, object))
    values = np.array(market_value, object)
    return {
        str(id): ScheduleMargin(side_of(gross[own], values[own]), side_of(gross[own], -values[own]))
        for id, own in places_by_key(np.array(netting_set, object)).items()
    }
