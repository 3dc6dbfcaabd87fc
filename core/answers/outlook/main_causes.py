"""The main causes of a shortfall, in words that a letter can carry and the archive can keep."""

import datetime as dt
from collections.abc import Mapping

from core.answers.explanation.names import NameKey
from core.answers.outlook.causes import Burdens, Cause, largest_causes
from core.answers.outlook.kinds import KINDS, PRODUCTS
from core.basics.language import Phrase
from core.book.rows import Rows, among
from core.engine.day import Day
from core.engine.result import MainCauses, NamedCause, Result
from core.events.vocabulary import Kind, Product, Sector

CAUSES_STATED = 3
# A firm or a small business may be one person under their own name, which must stay erasable (§ 3(3)).
_MAY_BE_A_PERSON = {
    Sector.NATURAL_PERSON: Phrase("a private person"),
    Sector.SME: Phrase("a small or medium-sized business"),
    Sector.CORPORATE: Phrase("a company"),
}
_WITHOUT_DEBTOR = frozenset({Kind.PROPERTY, Kind.INVENTORY})
_OF_THE_WHOLE = {
    "own_funds": Phrase("Fall in own funds"),
    "operational": Phrase("Higher requirement for operational risk"),
    "market": Phrase("Higher requirement for market risk"),
    "overheads": Phrase("Higher requirement for overheads"),
}


def main_causes(
    day: Day, result: Result, before: Burdens | None, since: dt.date | None, names: Mapping[NameKey, str]
) -> MainCauses:
    """`before` is of the same book, at the close of `since`."""
    after = Burdens.of(day, result)
    found = largest_causes(day, before or Burdens(after.result, {}), after, only_falls=True)
    return MainCauses(
        since=since if before else None,
        largest=[
            NamedCause(what=_in_words(day, cause, names), amount=-cause.amount)
            for cause in found[:CAUSES_STATED]
        ],
    )


def _in_words(day: Day, cause: Cause, names: Mapping[NameKey, str]) -> Phrase:
    table, _, id = cause.subject.partition(":")
    if table not in ("position", "trade"):
        return _OF_THE_WHOLE.get(table, cause.reason)
    row = day.book.rows(table, day.book.tables[table].ids.numbers([id]))
    what = _position(row, names) if table == "position" else _trade(row)
    if party := _party(row.follow("counterparty"), names):
        what = Phrase("{what}, counterparty: {party}", what=what, party=party)
    return Phrase("{what} ({reason})", what=what, reason=cause.reason)


def _position(row: Rows, names: Mapping[NameKey, str]) -> Phrase:
    kind = next((KINDS[kind] for kind in KINDS if row.kind[0] == kind.code), Phrase("Other position"))
    party = row.follow("counterparty")
    if party.index[0]:
        is_safe = party.live[0] and not among(party.sector, _MAY_BE_A_PERSON)[0]
    else:
        is_safe = among(row.kind, _WITHOUT_DEBTOR)[0]
    name = is_safe and names.get((party.id_at(0) if party.index[0] else "", str(row.event_id[0])))
    return Phrase("{kind} “{name}”", kind=kind, name=name) if name else kind


def _trade(row: Rows) -> Phrase:
    product = next(PRODUCTS[product] for product in Product if row.product[0] == product.code)
    return Phrase("{product} of {date}", product=product, date=dt.date.fromordinal(int(row.trade_date[0])))


def _party(party: Rows, names: Mapping[NameKey, str]) -> str | None:
    if not party.live[0]:
        return None
    for sector, words in _MAY_BE_A_PERSON.items():
        if party.sector[0] == sector.code:
            return words
    return names.get((party.id_at(0), str(party.event_id[0])))
