"""What a load would do to the book and the ratio, and what of that must not be overlooked."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple, Self

from core.assessment.full import full_result
from core.basics.dates import berlin_date
from core.engine.day import Day
from core.engine.result import Finding, Result, Status, Value
from core.events.iso_codes import CURRENCY_CODES
from core.events.reference import FxRates
from core.events.vocabulary import Kind
from core.law.liqv.measure import LIQUIDITY
from core.law.liqv.result import LiquidityResult

_CHANGES_SHOWN = 20
_REMOVALS_SHOWN = 1000
_OUTSIZED_SHOWN = 10
_GAPS_SHOWN = 5
# One position is outsized from the lower of these two shares on, and all assets from the third.
_SHARE_OF_OWN_FUNDS = Decimal("0.25")
_SHARE_OF_ASSETS = Decimal("0.05")
_SHARE_FOR_TOTAL = Decimal("0.10")
_ZERO = Decimal("0.00")
_KINDS = {kind.code: kind for kind in Kind}
_CURRENCIES = {code: name for name, code in CURRENCY_CODES.items()}


class LiquidityFigures(Value):
    status: Status
    ratio: Decimal | None
    shortfall: Decimal
    gaps: list[Finding]
    """The first few."""

    @classmethod
    def of(cls, result: LiquidityResult) -> Self:
        gaps = list(result.gaps[:_GAPS_SHOWN])
        return cls(status=result.status, ratio=result.ratio, shortfall=result.shortfall, gaps=gaps)


class Figures(Value):
    status: Status
    ratio_pct: Decimal | None
    own_funds: Decimal | None
    requirement: Decimal
    surplus: Decimal | None
    shortfall: Decimal
    liquidity: LiquidityFigures | None = None
    """Where the entity watches it."""

    @classmethod
    def of(cls, result: Result, liquidity: LiquidityResult | None = None) -> Self:
        capital = {name: getattr(result, name) for name in cls.model_fields if name != "liquidity"}
        return cls(**capital, liquidity=LiquidityFigures.of(liquidity) if liquidity else None)


class BeforeAndAfter(Value):
    before: Figures
    after: Figures


class KindTotal(Value):
    kind: Kind
    currency: str
    before: Decimal
    after: Decimal


class PositionChange(Value):
    id: str
    name: str | None
    kind: Kind
    currency: str
    before: Decimal | None
    after: Decimal | None


class Flag(Value):
    code: str
    values: dict[str, str | None]


class Effect(Value):
    date: dt.date
    """The business date of the load's latest figure. Positions are compared at its cut-off."""
    totals: list[KindTotal]
    changes: list[PositionChange]
    removed: list[PositionChange]
    removed_count: int
    on_date: BeforeAndAfter
    now: BeforeAndAfter
    restated: list[dt.date]
    flags: list[Flag]


class Holding(NamedTuple):
    kind: Kind
    currency: str
    amount: Decimal
    at: int
    event_id: str
    asset_euros: Decimal
    """0 for a liability. It only ranks changes, so an amount without a rate counts one to one."""
    account: str
    """The ledger account that it details, or else its own id."""


@dataclass(frozen=True)
class Picture:
    """A book on one day."""

    result: Result
    holdings: dict[str, Holding]
    liquidity: LiquidityResult | None = None

    @classmethod
    def of(cls, day: Day, with_holdings: bool) -> Self:
        liquidity = LIQUIDITY.of(day) if LIQUIDITY.is_on(day) else None
        return cls(full_result(day), _holdings(day) if with_holdings else {}, liquidity)

    def differs_from(self, other: Self) -> bool:
        return (self.result, self.liquidity) != (other.result, other.liquidity)

    @property
    def assets(self) -> Decimal:
        return sum((holding.asset_euros for holding in self.holdings.values()), _ZERO)


Pair = tuple[Picture, Picture]
"""Before and after."""


def _holdings(day: Day) -> dict[str, Holding]:
    rows = day.book.rows("position")
    rows = rows.where(rows.live)
    stated = day.book.records.every(FxRates, day.ordinal)
    rates = {currency: event.rates[currency] for currency, event in stated.items()}
    holdings = {}
    columns = (rows.index, rows.kind, rows.currency, rows.amount, rows.at, rows.event_id, rows.details)
    lists = [column.tolist() for column in columns]
    for row, kind_code, currency_code, cents, at, event_id, details in zip(*lists, strict=True):
        kind, currency, amount = _KINDS[kind_code], _CURRENCIES[currency_code], Decimal(cents).scaleb(-2)
        is_no_asset = kind in (Kind.LIABILITY, Kind.CREDIT_LINE_RECEIVED)
        euros = _ZERO if is_no_asset else round(amount / rates.get(currency, 1), 2)
        account = rows.table.ids[details or row]
        holdings[rows.table.ids[row]] = Holding(kind, currency, amount, at, event_id, euros, account)
    return _without_detailed(holdings)


def _without_detailed(holdings: dict[str, Holding]) -> dict[str, Holding]:
    """A list takes its account's place. Of an account with a later date, what exceeds the list stays."""
    lists = defaultdict(list)
    for id, holding in holdings.items():
        if holding.account != id and holding.account in holdings:
            lists[holding.account].append(holding)
    for id, parts in lists.items():
        ledger = holdings[id]
        is_later = berlin_date(ledger.at) > berlin_date(max(part.at for part in parts))
        rest = max(_ZERO, ledger.amount - sum(part.amount for part in parts)) if is_later else _ZERO
        euros = round(ledger.asset_euros * rest / ledger.amount, 2) if rest and ledger.amount else _ZERO
        holdings[id] = ledger._replace(amount=rest, asset_euros=euros)
    return holdings


def flag(code: str, **values: object) -> Flag:
    return Flag(
        code=code, values={name: None if value is None else str(value) for name, value in values.items()}
    )


def effect_of(
    on_date: Pair, now: Pair, sealed: Sequence[Pair], restated: Sequence[dt.date], names: Mapping[str, str]
) -> Effect:
    """`names` are by event id."""
    before, after = on_date
    moves = _moves(before.holdings, after.holdings)

    def change(id: str) -> PositionChange:
        old, new = before.holdings.get(id), after.holdings.get(id)
        held = new or before.holdings[id]
        return PositionChange(
            id=id,
            name=names.get(held.event_id) or (names.get(old.event_id) if old else None),
            kind=held.kind,
            currency=held.currency,
            before=old.amount if old else None,
            after=new.amount if new else None,
        )

    gone = [id for id in moves if id not in after.holdings]
    outsized = [(change(id), moves[id]) for id in _outsized(moves, before, after)]
    flags = [
        *_breach_flags([on_date, now, *sealed]),
        *_liquidity_flags([on_date, now, *sealed]),
        *(flag("outsized_change", **dict(each), change=by) for each, by in outsized),
        *_book_flags(on_date, now),
    ]
    if restated:
        flags.append(flag("restates_closes", count=len(restated), first=restated[0], last=restated[-1]))
    return Effect(
        date=after.result.date,
        totals=_totals(on_date),
        changes=[change(id) for id in list(moves)[:_CHANGES_SHOWN]],
        removed=list(map(change, gone[:_REMOVALS_SHOWN])),
        removed_count=len(gone),
        on_date=_figures(on_date),
        now=_figures(now),
        restated=list(restated),
        flags=flags,
    )


def _figures(pair: Pair) -> BeforeAndAfter:
    before, after = (Figures.of(picture.result, picture.liquidity) for picture in pair)
    return BeforeAndAfter(before=before, after=after)


def _moves(before: Mapping[str, Holding], after: Mapping[str, Holding]) -> dict[str, Decimal]:
    """The positions that differ, largest first, each with what it adds to the assets."""
    found = []
    for id in before.keys() | after.keys():
        old, new = before.get(id), after.get(id)
        if not old or not new or (old.kind, old.currency, old.amount) != (new.kind, new.currency, new.amount):
            assets = (new.asset_euros if new else _ZERO) - (old.asset_euros if old else _ZERO)
            amount = (new.amount if new else _ZERO) - (old.amount if old else _ZERO)
            found.append((-abs(assets or amount), id, assets))
    return {id: assets for _, id, assets in sorted(found)}


def _outsized(moves: Mapping[str, Decimal], before: Picture, after: Picture) -> list[str]:
    if before.assets <= 0:
        return []
    limit = before.assets * _SHARE_OF_ASSETS
    if (own_funds := before.result.own_funds) and own_funds > 0:
        limit = min(limit, own_funds * _SHARE_OF_OWN_FUNDS)
    # Money that only moves between an account and its list, or within the list, is no change.
    accounts = {id: (after.holdings.get(id) or before.holdings[id]).account for id in moves}
    net: defaultdict[str, Decimal] = defaultdict(Decimal)
    for id, by in moves.items():
        net[accounts[id]] += by
    return [id for id, by in moves.items() if min(abs(by), abs(net[accounts[id]])) >= limit][:_OUTSIZED_SHOWN]


def _totals(pair: Pair) -> list[KindTotal]:
    sums: defaultdict[tuple[int, str], list[Decimal]] = defaultdict(lambda: [_ZERO, _ZERO])
    for side, picture in enumerate(pair):
        for holding in picture.holdings.values():
            sums[holding.kind.code, holding.currency][side] += holding.amount
    return [
        KindTotal(kind=_KINDS[code], currency=currency, before=before, after=after)
        for (code, currency), (before, after) in sorted(sums.items())
    ]


def _breach_flags(days: Sequence[Pair]) -> Iterator[Flag]:
    """Each code once, for the first of the days that has it."""
    found: dict[str, Result] = {}
    for before, after in days:
        was, will_be = before.result.status is Status.BREACH, after.result.status is Status.BREACH
        if will_be:
            found.setdefault("stays_in_breach" if was else "causes_breach", after.result)
        elif was:
            found.setdefault("ends_breach", before.result)
    return (flag(code, date=result.date, shortfall=result.shortfall) for code, result in found.items())


def _liquidity_flags(days: Sequence[Pair]) -> Iterator[Flag]:
    for before, after in days:
        was_short = before.liquidity is not None and before.liquidity.status is Status.BREACH
        if after.liquidity and after.liquidity.status is Status.BREACH and not was_short:
            yield flag("causes_illiquidity", date=after.result.date, shortfall=after.liquidity.shortfall)
            return


def _book_flags(on_date: Pair, now: Pair) -> Iterator[Flag]:
    before, after = on_date
    date = after.result.date
    if before.assets > 0 and abs(grown := after.assets - before.assets) >= before.assets * _SHARE_FOR_TOTAL:
        yield flag("outsized_total", before=before.assets, after=after.assets, change=grown)
    if before.result.own_funds not in (None, after.result.own_funds):
        yield flag("own_funds_change", before=before.result.own_funds, after=after.result.own_funds)
    stated = (id for id, holding in after.holdings.items() if holding != before.holdings.get(id))
    later = [
        held.at for id in stated if (held := now[1].holdings.get(id)) and held.at > after.holdings[id].at
    ]
    if later:
        yield flag("older_than_book", date=date, latest=berlin_date(max(later)))
    if date > now[1].result.date:
        yield flag("future_date", date=date)
    if after.result.gaps:
        yield flag("incomplete", date=date, gaps=len(after.result.gaps))
