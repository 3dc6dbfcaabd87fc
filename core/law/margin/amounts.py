"""What a netting set's trades require, before thresholds and collateral: requirements 1 and 3."""

import datetime as dt
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from core.basics.dates import to_micros
from core.basics.exact import Mask, round_half_up
from core.basics.language import Phrase
from core.book.rows import among
from core.engine.choice import by_value
from core.events.margin import ModelClass, ModelMargin
from core.events.vocabulary import GOODS, Form, RiskClass
from core.law.margin.ledger import Ledger, line, total
from core.law.margin.netting_sets import NettingSet
from core.law.margin.schedule import side_of
from core.law.margin.scope import START, Groups, period_of


@dataclass(frozen=True)
class Direction:
    name: str
    sign: int
    """Turns our market values into those of the party that collects."""
    collateral: str
    riskless: Form
    """The option on which the collecting party has nothing to lose once the premium is paid, 3.7."""


COLLECT = Direction("collect", 1, "received", Form.WRITTEN_OPTION)
POST = Direction("post", -1, "posted", Form.BOUGHT_OPTION)
DIRECTIONS = (COLLECT, POST)

_MODELLED = {
    ModelClass.RATES_FX: {RiskClass.INTEREST_RATE, RiskClass.FX},
    ModelClass.EQUITY: {RiskClass.EQUITY},
    ModelClass.CREDIT: {RiskClass.CREDIT},
    ModelClass.COMMODITY: {*GOODS, RiskClass.GOLD},
}


def _leave_out(each: NettingSet, part: str, selection: Mask, requirement: str, reason: Phrase) -> None:
    each.lines += [line(part, subject, requirement, reason) for _, subject in each.trades.named(selection)]


def explain_trades(each: NettingSet) -> None:
    trades = each.trades
    _leave_out(each, "scope", trades.rows.cleared, "1.1", Phrase("centrally cleared"))
    _leave_out(
        each, "scope", trades.rows.intra_group & ~trades.rows.cleared, "6.1", Phrase("within our group")
    )
    _leave_out(each, "scope", trades.bilateral & trades.physical_fx, "1.1", Phrase("physically settled FX"))
    known = trades.converted(trades.scheduled)
    for place, subject in trades.named(trades.scheduled):
        factor = trades.factors[place]
        amount, base = (trades.gross_margin[place], trades.notional[place]) if known else (None, None)
        each.lines.append(
            line("schedule", subject, factor.paragraph, factor.reason, amount, base, Fraction(factor.pct))
        )


def by_schedule(
    each: NettingSet, direction: Direction, part: str, counted: Mask, modelled: Mask | None = None
) -> int | None:
    """Modelled trades add no gross margin, but 3.6 takes the ratio over the whole set."""
    trades = each.trades
    if each.terms and each.terms.exclude_paid_options:
        riskless = counted & (trades.rows.form == direction.riskless.code)
        _leave_out(each, part, riskless, "3.7", Phrase("no counterparty risk for the party that collects"))
        counted = counted & ~riskless
    charged = counted if modelled is None else counted & ~modelled
    if not charged.any():
        return 0
    if not trades.converted(counted):
        return None
    side = side_of(trades.gross_margin[charged], direction.sign * trades.market_value[counted], each.netted)
    ratio = (
        Phrase("net over gross replacement cost")
        if side.gross_cost
        else Phrase("1 without gross replacement cost")
    )
    ratio = ratio if each.netted else Phrase("1 without recognised netting")
    formula = Phrase("gross margin × (0.4 + 0.6 × NGR)")
    each.lines += [
        line(part, each.subject, "3.6", "NGR: " + ratio, side.net_cost, side.gross_cost, 100 * side.ngr),
        line(part, each.subject, "3.6", formula, side.amount, side.gross_margin, 100 * side.share),
    ]
    return round_half_up(side.amount)


def _new_contracts(each: NettingSet, groups: Groups) -> Mask | None:
    """Those made in a period in which both groups were subject to initial margin, 8.9."""
    trades, group = each.trades, each.group
    assert group is not None
    if each.terms and each.terms.include_legacy:
        return trades.scheduled
    bound = by_value(
        trades.rows.trade_date[trades.scheduled],
        lambda ordinal: groups.in_period(group, period_of(dt.date.fromordinal(ordinal))).initial,
    )
    if None in bound.options:
        return None
    new = trades.scheduled.copy()
    new[trades.scheduled] = bound.array(bool)
    _leave_out(
        each, "scope", trades.scheduled & ~new, "8.9", Phrase("made while no initial margin was required")
    )
    return new


def _usable_models(ledger: Ledger, each: NettingSet) -> list[ModelMargin] | None:
    usable: dict[ModelClass, ModelMargin] = {}
    for model in each.models:
        subject = f"model_margin:{model.id}"
        if not model.approved:
            ledger.warn(
                subject,
                Phrase("Model {id} is not approved, so the schedule applies (3.3).", id=model.id),
                "model_not_used",
            )
        elif not each.netted:
            ledger.warn(
                subject,
                Phrase("Model {id} needs recognised netting, so the schedule applies (3.4).", id=model.id),
                "model_not_used",
            )
        elif (first := usable.setdefault(model.asset_class, model)) is not model:
            ledger.gap(
                subject,
                Phrase(
                    "{id} and {id_2} both state {asset_class} for {id_3}.",
                    id=first.id,
                    id_2=model.id,
                    asset_class=model.asset_class,
                    id_3=each.id,
                ),
                "margin_model_conflict",
            )
            return None
    return list(usable.values())


def initial_requirement(ledger: Ledger, each: NettingSet, groups: Groups) -> dict[Direction, int | None]:
    if not each.coverage.initial:
        return dict.fromkeys(DIRECTIONS, None if each.coverage.initial is None else 0)
    counted, models = _new_contracts(each, groups), _usable_models(ledger, each)
    if counted is None or models is None:
        return dict.fromkeys(DIRECTIONS)
    modelled = np.zeros(len(counted), np.bool_)
    for model in models:
        covered = counted & among(each.trades.asset_class, _MODELLED[model.asset_class])
        modelled |= covered
        if not covered.any():
            ledger.warn(
                f"model_margin:{model.id}",
                Phrase("Model {id} counts, but covers no running trade.", id=model.id),
                "model_not_used",
            )
        elif each.trades.rows.at[covered].max() > to_micros(model.at):
            ledger.warn(
                f"model_margin:{model.id}",
                Phrase("Model {id} is older than a trade that it covers.", id=model.id),
                "stale_margin_model",
            )
    required = {}
    for direction in DIRECTIONS:
        part = f"initial_{direction.name}"
        amounts = [by_schedule(each, direction, part, counted, modelled)]
        for model in models:
            amounts.append(ledger.cents(getattr(model, direction.name), model.currency))
            reason = Phrase(
                "approved model for {asset_class}, without offset across classes",
                asset_class=model.asset_class,
            )
            each.lines.append(line(part, f"model_margin:{model.id}", "3.4", reason, amounts[-1]))
        required[direction] = total(*amounts)
    return required


def variation_due(each: NettingSet) -> dict[Direction, int | None]:
    """What each party owes, 3.13. Only under recognised netting are the two set off, 3.14."""
    if not each.coverage.variation:
        return dict.fromkeys(DIRECTIONS, None if each.coverage.variation is None else 0)
    trades, terms = each.trades, each.terms
    counted = trades.bilateral if terms and terms.variation_on_physical_fx else trades.scheduled
    if not (terms and terms.include_legacy):
        legacy = counted & (trades.rows.trade_date <= START.toordinal())
        _leave_out(each, "variation", legacy, "8.1", Phrase("not made after {start}", start=START))
        counted = counted & ~legacy
    if not trades.converted(counted):
        return dict.fromkeys(DIRECTIONS)
    each.lines += [
        line("variation", subject, "3.13", Phrase("market value"), trades.market_value[place])
        for place, subject in trades.named(counted)
    ]
    values = trades.market_value[counted]
    return {
        direction: round_half_up(side_of(values[:0], direction.sign * values, each.netted).net_cost)
        for direction in DIRECTIONS
    }
