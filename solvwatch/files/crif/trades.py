"""CRIF rows joined to trades, in one currency."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.engine.market import Market
from core.engine.result import Finding
from core.events.fields import quoted
from solvwatch.files.common.records import Fault
from solvwatch.files.common.summaries import RefusedFiles
from solvwatch.files.crif.rows import NOTIONAL, PV, Row

USD = "USD"


class Trade(NamedTuple):
    id: str
    product_class: str
    end: dt.date | None
    notional: Fraction
    value: Fraction


class Conversion:
    """Into one currency: by the rates of the other files, else by those that the rows imply."""

    def __init__(self, rows: Sequence[Row], currency: str, market: Market | None) -> None:
        self._currency = currency
        self._market = market
        self._warnings: dict[str, str] = {}
        # The largest amount has the most digits, so it has the last word.
        self._dollars_per_unit = {
            row.currency: abs(row.amount_usd / row.amount)
            for row in sorted(rows, key=lambda row: abs(row.amount or Fraction(0)))
            if row.amount and row.amount_usd
        } | {USD: Fraction(1)}

    def warnings(self) -> list[Finding]:
        return [
            Finding(subject=subject, message=text, code="crif_note")
            for subject, text in sorted(self._warnings.items())
        ]

    def amount_of(self, row: Row) -> Fraction:
        own = [] if row.amount is None or row.currency is None else [(row.amount, row.currency)]
        dollars = [] if row.amount_usd is None else [(row.amount_usd, USD)]
        for amount, currency in dollars + own:
            if currency == self._currency:
                return amount
        for rate_of, stated in ((self._given_rate, own + dollars), (self._implied_rate, dollars + own)):
            for amount, currency in stated:
                if rate := rate_of(currency):
                    return amount * rate
        raise Refused(
            Phrase(
                "no rate from {own} to {currency} is known; add a file with exchange rates, or "
                "choose another --currency",
                own=(own + dollars)[0][1],
                currency=self._currency,
            )
        )

    def _given_rate(self, currency: str) -> Fraction | None:
        if self._market is None:
            return None
        source, target = (self._market.in_euros(1, each) for each in (currency, self._currency))
        if not source or not target:
            return None
        for each in (currency, self._currency):
            if stale := self._market.rate_finding(each):
                self._warnings[stale.subject] = stale.message
        return source / target

    def _implied_rate(self, currency: str) -> Fraction | None:
        source, target = map(self._dollars_per_unit.get, (currency, self._currency))
        if not source or not target:
            return None
        for each in {currency, self._currency} - {USD}:
            self._warnings[f"implied_rate:{each}"] = Phrase(
                "The rate for {each} is the one that Amount and AmountUSD imply.", each=each
            )
        return source / target


def trades_of(rows: Sequence[Row], conversion: Conversion) -> list[Trade]:
    """Of one netting set. A trade's rows of one risk type are added up."""
    by_trade: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        by_trade[row.trade].append(row)
    if faults := [fault for own in by_trade.values() for fault in _faults(own)]:
        raise RefusedFiles(faults)
    return [
        Trade(
            id,
            own[0].product_class,
            next((row.end for row in own if row.end), None),
            notional=abs(_total(own, NOTIONAL, conversion)),
            value=_total(own, PV, conversion),
        )
        for id, own in by_trade.items()
    ]


def _total(rows: Sequence[Row], risk_type: str, conversion: Conversion) -> Fraction:
    return sum((conversion.amount_of(row) for row in rows if row.risk_type == risk_type), Fraction(0))


def _faults(rows: Sequence[Row]) -> Iterator[Fault]:
    first, trade = rows[0], Phrase("trade {trade}", trade=quoted(rows[0].trade))
    for risk_type in (PV, NOTIONAL):
        if all(row.risk_type != risk_type for row in rows):
            yield first.fault(
                Phrase(
                    "{trade} has no {risk_type} row for the same netting set and regulations",
                    trade=trade,
                    risk_type=risk_type,
                )
            )
    if len({row.product_class for row in rows}) > 1:
        yield first.fault(Phrase("the rows of {trade} differ in ProductClass", trade=trade))
    if len({row.end for row in rows if row.end}) > 1:
        yield first.fault(Phrase("the rows of {trade} differ in EndDate", trade=trade))
    seen: dict[object, Row] = {}
    for row in rows:
        twin = seen.setdefault((row.risk_type, row.currency, row.amount, row.amount_usd), row)
        if twin is not row:
            yield row.fault(
                Phrase(
                    "repeats {file}, row {line}, and would count {trade} twice",
                    file=twin.file,
                    line=twin.line,
                    trade=trade,
                )
            )
