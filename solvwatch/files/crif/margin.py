"""Initial margin by the schedule, from CRIF files."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from core.basics.exact import from_cents, round_half_up
from core.basics.language import Phrase
from core.engine.market import Market
from core.engine.result import Finding, Value
from core.events.vocabulary import RiskClass
from core.law.margin.models import MarginLine
from core.law.margin.schedule import ANNEX_A, Side, schedule_margin
from solvwatch.files.crif.rows import UNNAMED_SET, Row
from solvwatch.files.crif.trades import Conversion, Trade, trades_of

_RISK_CLASSES = {
    "Rates": RiskClass.INTEREST_RATE,
    "FX": RiskClass.FX,
    "RatesFX": RiskClass.FX,
    "Credit": RiskClass.CREDIT,
    "Equity": RiskClass.EQUITY,
    "Commodity": RiskClass.COMMODITY,
    "Other": RiskClass.OTHER,
}
_RATIO_PLACES = 6


class ScheduleSide(Value):
    regulation: str | None
    gross_margin: Decimal
    gross_replacement_cost: Decimal
    net_replacement_cost: Decimal
    ngr: Decimal


class CrifNettingSet(Value):
    id: str
    collect: Decimal
    post: Decimal
    schedule_collect: ScheduleSide
    schedule_post: ScheduleSide
    lines: list[MarginLine]


class CrifMargin(Value):
    date: dt.date
    currency: str
    netting_sets: list[CrifNettingSet]
    gaps: list[Finding]
    warnings: list[Finding]


class _Outcome(NamedTuple):
    regulation: str | None
    trades: list[Trade]
    side: Side


def crif_margin(rows: Sequence[Row], date: dt.date, currency: str, market: Market | None) -> CrifMargin:
    conversion = Conversion(rows, currency, market)
    by_set: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        by_set[row.netting_set].append(row)
    sets = [_netting_set(id, by_set[id], date, conversion) for id in sorted(by_set)]
    warnings = [*dict.fromkeys(_doubts(rows, date)), *conversion.warnings()]
    return CrifMargin(date=date, currency=currency, netting_sets=sets, gaps=[], warnings=warnings)


def _netting_set(id: str, rows: Sequence[Row], date: dt.date, conversion: Conversion) -> CrifNettingSet:
    collect, post = (
        max(_outcomes(rows, collects, date, conversion), key=lambda outcome: outcome.side.amount)
        for collects in (True, False)
    )
    return CrifNettingSet(
        id=id,
        collect=_money(collect.side.amount),
        post=_money(post.side.amount),
        schedule_collect=_shown(collect),
        schedule_post=_shown(post),
        lines=[*_lines("schedule_collect", id, collect, date), *_lines("schedule_post", id, post, date)],
    )


def _outcomes(
    rows: Sequence[Row], collects: bool, date: dt.date, conversion: Conversion
) -> Iterator[_Outcome]:
    """One for each regulation. A row that does not say counts under all of them."""
    stated = [row.collect_under if collects else row.post_under for row in rows]
    regulations: list[str | None] = [*sorted({name for names in stated for name in names or ()})]
    for regulation in regulations or [None]:
        own = [row for row, names in zip(rows, stated, strict=True) if names is None or regulation in names]
        trades = trades_of(own, conversion)
        side = Side(Fraction(0), Fraction(0), Fraction(0))
        if trades:
            (found,) = schedule_margin(
                [rows[0].netting_set] * len(trades),
                [_RISK_CLASSES[trade.product_class] for trade in trades],
                [trade.notional for trade in trades],
                [trade.value for trade in trades],
                [trade.end for trade in trades],
                date,
            ).values()
            side = found.collect if collects else found.post
        yield _Outcome(regulation, trades, side)


def _shown(outcome: _Outcome) -> ScheduleSide:
    return ScheduleSide(
        regulation=outcome.regulation,
        gross_margin=_money(outcome.side.gross_margin),
        gross_replacement_cost=_money(outcome.side.gross_cost),
        net_replacement_cost=_money(outcome.side.net_cost),
        ngr=_ratio(outcome.side.ngr),
    )


def _lines(part: str, id: str, outcome: _Outcome, date: dt.date) -> Iterator[MarginLine]:
    def line(subject: str, requirement: str, reason: str, base: Fraction, pct: Fraction) -> MarginLine:
        return MarginLine(
            part=part,
            subject=subject,
            requirement=requirement,
            reason=reason,
            base=_money(base),
            pct=_ratio(pct),
            amount=_money(base * pct / 100),
        )

    if trades := outcome.trades:
        classes = np.array([_RISK_CLASSES[trade.product_class].code for trade in trades], np.int8)
        ends = np.array([(trade.end or date).toordinal() for trade in trades], np.int64)
        factors = ANNEX_A.factors(classes, date.toordinal(), ends)
        pcts = factors.array(lambda factor: Fraction(factor.pct), object)
        reasons = factors.array(lambda factor: factor.reason, object)
        for trade, pct, reason in zip(trades, pcts, reasons, strict=True):
            yield line(trade.id, ANNEX_A.paragraph, reason, trade.notional, pct)
    side = outcome.side
    ratio = Phrase(
        "net {net_cost} ÷ gross {gross_cost} replacement cost",
        net_cost=_money(side.net_cost),
        gross_cost=_money(side.gross_cost),
    )
    reason = Phrase(
        "0.4 + 0.6 × NGR; NGR is {value}",
        value=ratio if side.gross_cost else Phrase("1 without a gross replacement cost"),
    )
    yield line(id, "3.6", reason, side.gross_margin, side.share * 100)


def _doubts(rows: Sequence[Row], date: dt.date) -> Iterator[Finding]:
    def kind(row: Row) -> object:
        return row.netting_set, row.trade, row.risk_type, row.collect_under, row.post_under

    counts = Counter(map(kind, rows))
    for row in rows:
        if row.netting_set == UNNAMED_SET:
            yield Finding(
                subject=UNNAMED_SET,
                message=Phrase("Rows without a PortfolioID are netted as one set."),
                code="unnamed_netting_set",
            )
        if row.end and row.end < date:
            yield Finding(
                subject=row.trade,
                message=Phrase("It ended on {end}, and still counts.", end=row.end),
                code="ended_trade",
            )
        if row.product_class == "RatesFX":
            yield Finding(
                subject=row.trade,
                message=Phrase("RatesFX takes the rate of FX; say Rates if it is not FX."),
                code="ambiguous_product_class",
            )
        if counts[kind(row)] > 1:
            yield Finding(
                subject=row.trade,
                message=Phrase("Its {risk_type} rows are added up.", risk_type=row.risk_type),
                code="rows_added",
            )


def _money(amount: Fraction) -> Decimal:
    return from_cents(round_half_up(amount * 100))


def _ratio(value: Fraction) -> Decimal:
    return Decimal(round_half_up(value * 10**_RATIO_PLACES)).scaleb(-_RATIO_PLACES)
