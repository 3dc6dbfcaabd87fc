"""Which rows must be calculated again after a change."""

from core.basics.exact import Array
from core.book.book import Change
from core.book.rows import Rows, among
from core.engine.day import Day, Scope
from core.events.iso_codes import COUNTRY_CODES, CURRENCY_CODES, GOLD
from core.events.reference import Price
from core.events.vocabulary import Kind
from core.law.common.credit.debtor_groups import RETAIL_SECTORS, group_members
from core.law.common.ledger.contra import corrected_peers
from core.law.common.ledger.details import accounts_above


def _revalued(day: Day, change: Change) -> dict[str, dict[str, list[int]]]:
    """By table and column, the codes whose rows see another rate, price, fund, basket or outage."""
    book = day.book
    currencies, instruments = change.ids("fx_rates") - {"EUR"}, change.ids("price")
    if currencies:
        prices = book.records.every(Price, day.ordinal)
        instruments |= currencies | {name for name, price in prices.items() if price.currency in currencies}
    # Gold is valued by its price, whether a position or a derivative's leg holds it.
    gold = GOLD in instruments
    codes = [CURRENCY_CODES[name] for name in currencies]
    legs = [*codes, CURRENCY_CODES[GOLD]] if gold else codes
    columns = {
        "position": {"currency": codes, "kind": [Kind.GOLD.code] if gold else []},
        "trade": {"currency": codes, "receive_currency": legs, "pay_currency": legs},
    }
    changed = {"instrument": book.names["instrument"].known(instruments)}
    for ids in ("fund", "basket", "outage"):
        everything = ids != "outage" and _moves_look_through(change)
        changed[ids] = (
            [*range(1, len(book.names[ids]))] if everything else book.names[ids].known(change.ids(ids))
        )
    for table, by_column in columns.items():
        for ids, numbers in changed.items():
            by_column |= dict.fromkeys(book.columns_naming(table, ids) if numbers else (), numbers)
    return columns


def _moves_look_through(change: Change) -> bool:
    return bool(change.ids("fx_rates") or change.ids("country"))


def _naming(rows: Rows, table: str, day: Day) -> list[Array]:
    return [
        rows.referred_by(table, column).index for column in day.book.columns_naming(table, rows.table.name)
    ]


def _reweighted(day: Day, change: Change, positions: Rows) -> Rows:
    """The counterparties that changed, whose country changed, or whose group may owe another sum."""
    changed = change.rows("counterparty")
    countries = [COUNTRY_CODES[name] for name in change.ids("country") if name in COUNTRY_CODES]
    members = group_members(day, day.book.union("counterparty", changed, positions.counterparty))
    under_limit = members.where(among(members.sector, RETAIL_SECTORS) & ~members.pool)
    residents = day.book.referring("counterparty", "country", countries)
    return day.book.union("counterparty", changed, residents.index, under_limit.index)


def with_corrected_peers(day: Day, positions: Rows) -> Rows:
    """What a contra position takes off one peer depends on the balances and weights of all."""
    peers = corrected_peers(day, positions)
    return day.book.union("position", positions.index, peers.index) if len(peers) else positions


def dependants(day: Day, change: Change) -> Scope:
    book = day.book
    revalued = {
        table: [book.referring(table, column, codes).index for column, codes in columns.items() if codes]
        for table, columns in _revalued(day, change).items()
    }
    settled = book.rows("settlement", change.rows("settlement")).trade
    trades = day.book.union("trade", change.rows("trade"), change.rows("valuation"), settled)
    moving = trades.referred_by("settlement", "trade").follow("trade")
    positions = day.book.union(
        "position", change.rows("position"), moving.position, moving.account, *revalued["position"]
    )
    positions = day.book.union("position", positions.index, accounts_above(positions))
    debtors = _reweighted(day, change, positions)
    positions = day.book.union("position", positions.index, *_naming(debtors, "position", day))
    positions = with_corrected_peers(day, positions)
    trades = day.book.union("trade", trades.index, *revalued["trade"], *_naming(debtors, "trade", day))
    transactions = (
        book.rows("securitisation").index if _moves_look_through(change) else change.rows("securitisation")
    )
    return {
        "position": positions.index,
        "trade": trades.index,
        "securitisation": day.book.union(
            "securitisation", transactions, positions.transaction, positions.securitised_in
        ).index,
    }
