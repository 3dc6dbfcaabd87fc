"""Each netting set with its trades, terms, collateral and models."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from core.basics.exact import Array, Mask
from core.basics.language import Phrase
from core.book.rows import among
from core.engine.choice import Choice, by_value
from core.engine.day import Day
from core.engine.treatments import Factor
from core.events.iso_codes import CURRENCIES
from core.events.margin import Collateral, MarginTerms, ModelMargin
from core.events.netting import NettingAgreement
from core.events.vocabulary import Form, RiskClass
from core.law.common.ledger.derivatives import Derivatives, running_derivatives
from core.law.margin.ledger import Ledger
from core.law.margin.models import MarginLine
from core.law.margin.schedule import ANNEX_A, gross_margins, places_by_key
from core.law.margin.scope import Coverage, Groups
from core.law.netting.recognition import recognition


class Trades:
    """A set's derivatives in exact cents of the result's currency; 0 where they are not `converted`."""

    def __init__(self, ledger: Ledger, derivatives: Derivatives, terms: MarginTerms | None) -> None:
        self._ledger = ledger
        self._derivatives = derivatives
        self.rows = rows = derivatives.rows
        listed = rows.table.ids.known(terms.cross_currency_swaps if terms else ())
        fx = rows.risk_class == RiskClass.FX.code
        cross_currency = fx & (rows.form == Form.SWAP.code) & np.isin(rows.index, listed)
        # 1.2: a cross-currency swap takes the interest rate part of the schedule.
        self.asset_class = np.where(cross_currency, RiskClass.INTEREST_RATE.code, rows.risk_class)
        self.bilateral: Mask = ~rows.cleared & ~rows.intra_group
        self.physical_fx: Mask = (
            fx & rows.physically_settled & among(rows.form, (Form.SWAP, Form.FORWARD)) & ~cross_currency
        )
        self.scheduled: Mask = self.bilateral & ~self.physical_fx

    @cached_property
    def _rate(self) -> Array:
        rate = np.zeros(len(self.rows), object)
        currencies = by_value(self.rows.currency[self.bilateral], CURRENCIES.__getitem__)
        rate[self.bilateral] = currencies.array(lambda name: self._ledger.rate(name) or 0, object)
        return rate

    def converted(self, selection: Mask) -> bool:
        return bool((self._rate[selection] != 0).all())

    @cached_property
    def market_value(self) -> Array:
        return np.asarray(self._derivatives.market_value.astype(object) * self._rate)

    @cached_property
    def notional(self) -> Array:
        return np.asarray(self._derivatives.notional.astype(object) * self._rate)

    @cached_property
    def factors(self) -> Choice[Factor]:
        return ANNEX_A.factors(self.asset_class, self._ledger.day.ordinal, self._derivatives.term_date)

    @cached_property
    def gross_margin(self) -> Array:
        return gross_margins(self.factors, self.notional)

    def named(self, selection: Mask) -> Iterator[tuple[int, str]]:
        """The places and subjects for lines, in the order of the ids."""
        found = sorted((self.rows.id_at(place), place) for place in selection.nonzero()[0].tolist())
        return ((place, f"trade:{id}") for id, place in found)


@dataclass
class NettingSet:
    id: str
    counterparty: str | None
    group: str | None
    coverage: Coverage
    netted: bool
    terms: MarginTerms | None
    trades: Trades
    collateral: list[Collateral]
    models: list[ModelMargin]
    lines: list[MarginLine] = field(default_factory=list)

    @property
    def subject(self) -> str:
        return f"netting_set:{self.id}"


def _derivatives_by_set(day: Day) -> tuple[dict[str, Derivatives], Derivatives]:
    """And no derivatives, for a set that has none."""
    none = Derivatives(day, day.book.rows("trade", np.zeros(0, np.intp)))
    if not none.rows.table.uses("netting_set"):
        return {}, none
    trades = day.book.rows("trade")
    trades = trades.where(trades.stating("netting_set"))
    running = running_derivatives(day, trades.where(trades.live))
    names = day.book.names["netting_agreement"]
    places = places_by_key(running.rows.netting_set)
    return {names[number]: running.where(own) for number, own in places.items()}, none


def netting_sets(ledger: Ledger, groups: Groups) -> Iterator[NettingSet]:
    day, records = ledger.day, ledger.day.book.records
    derivatives, none = _derivatives_by_set(day)
    agreements, all_terms = records.every(NettingAgreement), records.every(MarginTerms)
    collateral: defaultdict[str, list[Collateral]] = defaultdict(list)
    for _, holding in sorted(records.every(Collateral).items()):
        collateral[holding.netting_set].append(holding)
    models: defaultdict[str, list[ModelMargin]] = defaultdict(list)
    for _, model in sorted(records.every(ModelMargin).items()):
        models[model.netting_set].append(model)

    for id in sorted({*derivatives, *all_terms, *collateral, *models}):
        own, terms = derivatives.get(id, none), all_terms.get(id)
        parties = {day.book.names["counterparty"][each] for each in np.unique(own.rows.counterparty).tolist()}
        if id in agreements:
            parties.add(agreements[id].counterparty)
        counterparty = min(parties) if len(parties) == 1 else None
        group = (terms and terms.group) or (counterparty and groups.of(counterparty))
        if len(parties) > 1:
            group = None
            ledger.gap(
                f"netting_set:{id}",
                Phrase(
                    "{id} has several counterparties: {parties}.", id=id, parties=", ".join(sorted(parties))
                ),
                "margin_counterparty_unclear",
            )
        elif not parties and not group:
            ledger.gap(
                f"netting_set:{id}",
                Phrase("No agreement or running trade names the counterparty of {id}.", id=id),
                "margin_counterparty_unclear",
            )
        recognised = recognition(day, id)
        netted = recognised.counts and counterparty is not None
        if len(own) and not recognised.counts:
            ledger.warn(
                f"netting_set:{id}",
                Phrase("The trades of {id} are margined gross: {reason}.", id=id, reason=recognised.reason),
                "netting_not_recognised",
            )
        trades = Trades(ledger, own, terms)
        coverage = groups.coverage(group)
        yield NettingSet(id, counterparty, group, coverage, netted, terms, trades, collateral[id], models[id])
