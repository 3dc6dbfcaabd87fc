"""§§ 212 to 216: loans against deposits, and repos."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from core.basics.dates import NO_DATE, months_later
from core.basics.exact import PLACES, WIDE, Array, Mask, sum_by, to_cents
from core.basics.language import Phrase
from core.book.columns import ABSENT
from core.book.rows import among
from core.engine.choice import Choice
from core.engine.lines import Doubt
from core.events.bank.mitigation import Asset, AssetKind, Dealing
from core.events.bank.netting import Covers, NettingTerms
from core.events.bank.trading import Booked
from core.events.iso_codes import CURRENCIES
from core.events.vocabulary import Kind
from core.law.common.credit.position_weights import is_past_due
from core.law.common.ledger.balances import Positions
from core.law.solvv.mitigation import haircuts
from core.law.solvv.netting.models import internal_model, stated_by_model, uses_internal_model
from core.law.solvv.netting.sets import Net, NettingSet
from core.law.solvv.standardised.rules import RULES

_MONEY = frozenset({Kind.DEPOSIT, Kind.LOAN, Kind.RECEIVABLE, Kind.LIABILITY})
_DEALING = {
    Covers.BALANCE_SHEET: Dealing.SECURED_LENDING,
    Covers.REPOS: Dealing.REPO,
    Covers.MARGIN_LENDING: Dealing.CAPITAL_MARKET,
}
COVERED = frozenset(_DEALING)
_NEVER = dt.date(9000, 1, 1).toordinal()
_ASSET_FIELDS: dict[str, Callable[[int], Any]] = {
    "kind": {kind.code: kind for kind in AssetKind}.__getitem__,
    "maturity_date": dt.date.fromordinal,
    **dict.fromkeys(("quality_step", "own_haircut_days", "internal_holding_days"), int),
    **dict.fromkeys(("fund_haircut_pct", "own_haircut_pct"), lambda pct: Decimal(pct).scaleb(-PLACES, WIDE)),
}


def is_plain_money(positions: Positions) -> Mask:
    """§ 208(1). A claim with adjustments has another base under each approach, and stays gross."""
    rows = positions.rows
    adjusted = (rows.provisions > 0) | (rows.general_reserves > 0) | (rows.deferred_income > 0)
    special = (rows.past_due_since != NO_DATE) | rows.cleared | (rows.securitised_in > 0)
    special |= (rows.book == Booked.TRADING.code) | is_past_due(RULES, positions)
    return np.asarray(among(rows.kind, _MONEY) & ~adjusted & ~special & (positions.balance >= 0))


@dataclass(frozen=True)
class Legs:
    netting_set: NettingSet
    positions: Positions

    @cached_property
    def owed(self) -> Mask:
        return np.asarray(self.positions.rows.kind == Kind.LIABILITY.code)

    @cached_property
    def securities(self) -> Mask:
        rows = self.positions.rows
        return np.asarray(np.where(self.owed, rows.borrowed_asset, rows.lent_asset))

    def netted_by(self, *keys: Array) -> list[tuple[list[int], int, Fraction]]:
        """For each distinct key and currency: the key, one of its places, and claims less debts in euros."""
        currency, balance = self.positions.rows.currency, self.positions.balance
        found, first, codes = np.unique(
            np.column_stack([*keys, currency]), axis=0, return_index=True, return_inverse=True
        )
        sums = sum_by(codes.ravel(), np.where(self.owed, -balance, balance), len(found))
        return [
            (key, place, self.netting_set.in_euros(cents, CURRENCIES[key[-1]]))
            for key, place, cents in zip(found.tolist(), first.tolist(), sums.tolist(), strict=True)
        ]


def maturity_adjusted(legs: Legs, undated: Array | int) -> Fraction:
    """§ 213. The latest claims are served first, as only the latest debts cover them in full."""
    rows, today = legs.positions.rows, legs.netting_set.day.ordinal
    due = np.maximum(np.where(rows.maturity_date == NO_DATE, undated, rows.maturity_date), today)
    # § 184
    long_lived = (rows.start_date != NO_DATE) & (due >= months_later(today, 3))
    long_lived &= due >= months_later(np.where(long_lived, rows.start_date, today), 12)
    net: defaultdict[int, Fraction] = defaultdict(Fraction)
    too_short: defaultdict[int, Fraction] = defaultdict(Fraction)
    for (date, short, _), _, cents in legs.netted_by(due, legs.owed & ~long_lived):
        net[date] += cents
        too_short[date] -= cents * short
    claims = {date: net[date] for date in sorted(net, reverse=True) if net[date] > 0}
    debts = {date: -net[date] for date in sorted(net, reverse=True) if net[date] < 0}
    for ends in debts:
        for date in claims:
            if date < ends and (used := min(claims[date], debts[ends])):
                claims[date] -= used
                debts[ends] -= used
    for ends, debt in debts.items():
        left = max(debt - too_short[ends], Fraction(0))
        for date in reversed(claims):
            if left and (factor := haircuts.maturity_factor(ends - today, date - today)):
                used = min(claims[date], left * factor)
                claims[date] -= used
                left -= used / factor
    return sum(claims.values(), Fraction(0))


def currency_add_on(legs: Legs, terms: NettingTerms) -> Fraction:
    """§ 214."""
    haircut = haircuts.currency_haircut(haircuts.HOLDING_DAYS[_DEALING[terms.covers]], terms.revaluation_days)
    foreign = (abs(cents) for (code,), _, cents in legs.netted_by() if CURRENCIES[code] != terms.currency)
    return sum(foreign, Fraction(0)) * haircut


def securities_add_on(legs: Legs, terms: NettingTerms) -> Fraction:
    """§ 216. Legs offset only if they name one instrument and describe it alike."""
    if not legs.securities.any():
        return Fraction(0)
    held = Legs(legs.netting_set, legs.positions.where(legs.securities))
    rows, days = held.positions.rows, haircuts.HOLDING_DAYS[_DEALING[terms.covers]]
    assets = assets_of(held)
    each = assets.map(
        lambda a: haircuts.value_haircut(a, held.positions.day.date, days, terms.revaluation_days)
    )
    kinds = held.netted_by(np.where(rows.instrument > 0, rows.instrument, -rows.index), assets.codes)
    return sum((abs(cents) * each[place] for _, place, cents in kinds), Fraction(0))


def assets_of(legs: Legs) -> Choice[Asset]:
    """What the haircut of each leg depends on. All legs must be securities."""
    rows = legs.positions.rows
    columns = (
        np.where(
            legs.owed, getattr(rows, f"borrowed_asset_{name}"), getattr(rows, f"lent_asset_{name}")
        ).tolist()
        for name in _ASSET_FIELDS
    )
    numbers: dict[tuple[Any, ...], int] = {}
    codes = [numbers.setdefault(values, len(numbers)) for values in zip(*columns, strict=True)]
    return Choice(np.array(codes, np.int32), [_asset(values) for values in numbers])


def _asset(values: tuple[Any, ...]) -> Asset:
    return Asset.model_construct(
        **{
            name: read(value)
            for (name, read), value in zip(_ASSET_FIELDS.items(), values, strict=True)
            if value not in (None, ABSENT) and (name, value) != ("maturity_date", NO_DATE)
        }
    )


def _without_idle_debts(legs: Legs, terms: NettingTerms) -> Legs:
    if terms.covers is Covers.BALANCE_SHEET:
        idle = legs.owed & (legs.positions.rows.maturity_date == NO_DATE)
        why = Phrase("a liability without maturity_date, which can be withdrawn (§ 208(3))")
    else:
        idle, why = (
            legs.owed & legs.securities,
            Phrase("borrowed assets that are no eligible collateral (§ 215(5))"),
        )
        assets = assets_of(Legs(legs.netting_set, legs.positions.where(idle)))
        idle[idle.nonzero()[0]] = ~assets.array(
            lambda asset: haircuts.is_eligible(asset.kind, asset.quality_step)
        )
    if idle.any():
        legs.netting_set.leaves_out(why)
    return Legs(legs.netting_set, legs.positions.where(~idle))


def net_of_positions(netting_set: NettingSet, positions: Positions, terms: NettingTerms) -> Net:
    legs = _without_idle_debts(Legs(netting_set, positions), terms)
    today = positions.day.ordinal
    if terms.covers is Covers.BALANCE_SHEET:
        if legs.securities.any():
            raise netting_set.gross(
                Doubt, Phrase("it holds securities, but may net money only (§ 208(1))"), "netting_not_allowed"
            )
        undated = np.where(legs.positions.rows.kind == Kind.DEPOSIT.code, today, _NEVER)
        cents = maturity_adjusted(legs, undated) + currency_add_on(legs, terms)
        return Net(cents, "§ 212", Phrase("claims less debts by maturity, with the currency add-on"))
    stated = stated_by_model(netting_set)
    if stated and stated.repo_add_on is not None:
        cents = maturity_adjusted(legs, today) + to_cents(stated.repo_add_on)
        return Net(cents, "§ 215(2)", Phrase("given less received, with the model's add-on"))
    if uses_internal_model(netting_set) and (net := internal_model(netting_set)):
        return net
    cents = maturity_adjusted(legs, today) + currency_add_on(legs, terms) + securities_add_on(legs, terms)
    return Net(
        cents, "§ 215(1)", Phrase("given less received, with the add-ons for securities and currencies")
    )
