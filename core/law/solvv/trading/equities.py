"""§§ 304 to 306: shares and indices, by national market."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from core.basics.exact import Mask
from core.basics.language import Phrase
from core.engine.choice import Choice
from core.engine.day import Day
from core.engine.lines import Gap, Lines, noted
from core.engine.treatments import Item, Step
from core.events.bank.trading import Constituent
from core.events.iso_codes import COUNTRIES, CURRENCIES
from core.events.vocabulary import Form
from core.law.solvv.form import Row
from core.law.solvv.standardised.ratings import stated
from core.law.solvv.trading.amounts import Amounts
from core.law.solvv.trading.grouping import by_terms, named
from core.law.solvv.trading.holdings import Holdings

GENERAL_PCT = 8  # § 304
SPECIFIC_PCT = 8  # § 305


class Share(NamedTuple):
    instrument: str
    market: str
    pct: Fraction = Fraction(100)


@dataclass(frozen=True)
class EquityItem(Item):
    shares: tuple[Share, ...]
    """What the amount is spread over: one share, those of an index, or none if it is left out."""


def _shares(
    instrument: str, country: int, currency: int, index: tuple[Constituent, ...]
) -> tuple[Share, ...]:
    market = (
        COUNTRIES[country] if country else Phrase("unknown, in {currencies}", currencies=CURRENCIES[currency])
    )
    constituents = tuple(Share(each.instrument, each.market, Fraction(each.share_pct)) for each in index)
    return constituents or (Share(instrument, market),)


def _item(
    row: Row, name: str, shares: tuple[Share, ...], how: Phrase, own: bool, index_future: bool
) -> EquityItem:
    paragraph = "§ 304" if row is Row.EQUITY_GENERAL else "§ 305"
    if own:
        reason, shares = Phrase("{name}, {how}: our own shares are left out", name=name, how=how), ()
    elif shares[0].instrument != name:
        paragraph += ", § 306"
        reason = Phrase("{name}, {how}: split into its shares", name=name, how=how)
    elif index_future and row is Row.EQUITY_SPECIFIC:
        reason, shares = (
            Phrase("{name}, {how}: a future on a broad index is left out", name=name, how=how),
            (),
        )
    else:
        reason = Phrase("{name}, {how}: market {market}", name=name, how=how, market=shares[0].market)
    return EquityItem(row, paragraph, reason, shares)


def _without_market(day: Day, number: int) -> Gap:
    name = day.book.names["instrument"][number]
    return Gap(
        f"instrument:{name}",
        Phrase(
            "Share {name} needs a known issuer or trading_terms.market. Its currency stands for its market.",
            name=name,
        ),
        "trading_input_missing",
    )


def equity_lines(holdings: Holdings, general: Mask) -> Iterator[Lines]:
    day, rows, security = holdings.day, holdings.rows, holdings.security
    said = security.trading_terms_market
    country = np.where(said > 0, said, security.follow("counterparty").country)
    names, indices = named(day, "instrument", rows.instrument), stated(security, "trading_terms_constituents")
    shares = by_terms(_shares, names, country, holdings.currency, indices)
    index_future = np.zeros(len(rows), np.bool_)
    if rows.table is not security.table:
        future = (rows.form == Form.FORWARD.code) & rows.trading_terms_exchange_traded
        index_future = future & security.trading_terms_broad_index

    def items(row: Row) -> Choice[EquityItem]:
        terms = (names, shares, holdings.how, security.trading_terms_own_issue, index_future)
        return by_terms(lambda *each: _item(row, *each), *terms)

    yield holdings.where(general).lines(items(Row.EQUITY_GENERAL).where(general))
    yield holdings.lines(items(Row.EQUITY_SPECIFIC))
    unplaced = rows.where(
        security.live & (country == 0) & ~indices.array(bool) & ~security.trading_terms_own_issue
    )
    yield from noted(unplaced, unplaced.instrument, lambda number: _without_market(day, number))


def equity_steps(amounts: Amounts) -> Iterator[Step]:
    markets: defaultdict[str, Fraction] = defaultdict(Fraction)
    nets: defaultdict[tuple[str, str], Fraction] = defaultdict(Fraction)
    for item, amount in amounts.of(EquityItem):
        for share in item.shares:
            value = Fraction(amount * share.pct.numerator, 100 * share.pct.denominator)
            if item.row == Row.EQUITY_GENERAL:
                markets[share.market] += value
            else:
                nets[share.instrument, share.market] += value
    for market, value in sorted(markets.items()):
        yield Step(
            Row.EQUITY_GENERAL,
            amounts.cents(abs(value)),
            GENERAL_PCT,
            "§ 304",
            Phrase("long less short in market {market}", market=market),
        )
    if gross := amounts.cents(sum(map(abs, nets.values()), Fraction(0))):
        yield Step(
            Row.EQUITY_SPECIFIC, gross, SPECIFIC_PCT, "§ 305", Phrase("long and short net positions together")
        )
