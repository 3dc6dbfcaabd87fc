"""§ 327(2): claims before any mitigation, by kind, country, debtor group and remaining term."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from core.basics.dates import NO_DATE, months_later
from core.book.rows import Rows, among
from core.engine.choice import Choice, always, by_value
from core.engine.day import Day
from core.engine.lines import Lines
from core.events.iso_codes import COUNTRIES
from core.events.vocabulary import OFF_BALANCE, OWED_BY_COUNTERPARTY, Kind
from core.law.common.credit.position_weights import is_past_due, overdue_since
from core.law.solvv.disclosure import labels
from core.law.solvv.disclosure.basis import Basis, only
from core.law.solvv.disclosure.internal_ratings import is_in_default
from core.law.solvv.disclosure.sums import Sums, amounts
from core.law.solvv.disclosure.table import Column, Entry, Table, added, entry, summed
from core.law.solvv.standardised.rules import rules_of

Group = tuple[int, str]
"""Its place in the order, and its label."""
Grouping = Callable[[Day, Rows], Choice[Group]]

_KINDS = {
    "Kredite und Einlagen": {Kind.DEPOSIT, Kind.LOAN, Kind.RECEIVABLE, Kind.LEASE},
    "Zusagen und andere außerbilanzielle Geschäfte": OFF_BALANCE,
    "Wertpapiere": {Kind.BOND, Kind.COVERED_BOND, Kind.SECURITISATION, Kind.FUND_SHARE},
}
_UNASSIGNED = (len(COUNTRIES), "Schuldner nicht bekannt oder nicht angegeben")
_TERM_MONTHS = (3, 12, 60)
_TERMS = (
    "Bis 3 Monate",
    "Über 3 Monate bis 1 Jahr",
    "Über 1 Jahr bis 5 Jahre",
    "Über 5 Jahre",
    "Ohne Fälligkeit",
)
_BASIS = (
    "Buchwerte des Anlagebuchs nach Einzelwertberichtigungen, vor Konversionsfaktoren, Aufrechnung und "
    "Sicherheiten; Derivate beider Bücher mit ihrem positiven Marktwert. Ohne Beteiligungen (§ 332) und "
    "Sachwerte."
)


def _countries(_: Day, rows: Rows) -> Choice[Group]:
    codes = rows.follow("counterparty").country
    return by_value(codes, lambda code: (0, COUNTRIES[code]) if code else _UNASSIGNED)


def _sectors(_: Day, rows: Rows) -> Choice[Group]:
    codes = rows.follow("counterparty").sector
    return by_value(codes, lambda code: (code, labels.SECTORS[code]) if code else _UNASSIGNED)


def _terms(day: Day, rows: Rows) -> Choice[Group]:
    due = rows.maturity_date
    if rows.table.name == "trade":
        due = np.where(due == NO_DATE, rows.settlement_date, due)
    band = months_later(day.ordinal, np.array(_TERM_MONTHS)).searchsorted(due)
    return by_value(np.where(due == NO_DATE, len(_TERMS) - 1, band), lambda place: (place, _TERMS[place]))


def _claims(basis: Basis) -> dict[str, list[Lines]]:
    positions, derivatives = basis.positions, basis.derivatives
    held = amounts(positions.rows, np.maximum(positions.balance, 0))
    found = {name: [only(held, among(held.rows.kind, kinds))] for name, kinds in _KINDS.items()}
    found["Derivate"] = [amounts(derivatives.rows, np.maximum(derivatives.market_value, 0))]
    trades = (lines for lines in basis.credit if lines.rows.table.name == "trade")
    if delivered := [only(lines, spot) for lines in trades if (spot := lines.rows.form == 0).any()]:
        found["Vorleistungen"] = delivered
    return found


def _grouped(day: Day, columns: Mapping[str, Sequence[Lines]], grouping: Grouping) -> list[Entry]:
    sums = [Sums(day, lines, lambda each: grouping(day, each.rows)) for lines in columns.values()]
    groups = sorted({group for column in sums for group in column.keys})
    return [entry(group[1], *(column.of(group) for column in sums)) for group in groups]


def _spread(basis: Basis, heading: str, grouping: Grouping) -> Table | None:
    claims = _claims(basis)
    found = _grouped(basis.day, claims, grouping)
    entries = [Entry(each.label, [*each.cells, added(each.cells)]) for each in found]
    return summed(heading, [*map(Column, claims), Column("Gesamt")], entries)


def by_kind(basis: Basis) -> Table | None:
    """No. 1."""
    sums = {
        name: Sums(basis.day, lines, lambda each: always(0, len(each.rows)))
        for name, lines in _claims(basis).items()
    }
    if not any(each.keys for each in sums.values()):
        return None
    entries = [entry(name, each.of(0)) for name, each in sums.items()]
    return summed("Forderungsart", [Column("Gesamtbetrag")], entries, _BASIS)


def by_country(basis: Basis) -> Table | None:
    """No. 2."""
    return _spread(basis, "Sitzland des Schuldners (ISO 3166)", _countries)


def by_sector(basis: Basis) -> Table | None:
    """No. 3."""
    return _spread(basis, "Schuldnergruppe", _sectors)


def by_term(basis: Basis) -> Table | None:
    """No. 4."""
    return _spread(basis, "Vertragliche Restlaufzeit", _terms)


def _arrears(basis: Basis, heading: str, grouping: Grouping) -> Table | None:
    day, claims = basis.day, basis.positions
    claims = claims.where(among(claims.rows.kind, OWED_BY_COUNTERPARTY | {Kind.SECURITISATION}))
    rows, balance = claims.rows, np.maximum(claims.balance, 0)
    failed = is_past_due(rules_of(day), claims) | is_in_default(rows)
    since = overdue_since(rules_of(day), claims)
    late = (since != NO_DATE) & (since <= day.ordinal) & ~failed
    off_balance = among(rows.kind, OFF_BALANCE)
    cents = {
        "Überfällig oder ausgefallen": balance * failed,
        "Sonst in Verzug": balance * late,
        "Einzelwertberichtigungen": rows.provisions * ~off_balance,
        "Rückstellungen": rows.provisions * off_balance,
    }
    entries = _grouped(day, {name: [amounts(rows, each)] for name, each in cents.items()}, grouping)
    note = (
        "Buchwerte nach Wertberichtigungen. Überfällig nach § 25 Absatz 16 oder im IRBA als ausgefallen "
        "eingestuft; die Abgrenzung „notleidend“ der Rechnungslegung kann davon abweichen. "
        "Wertberichtigungen und Rückstellungen sind die aller Forderungen der Zeile."
    )
    return summed(heading, [*map(Column, cents)], entries, note)


def arrears_by_sector(basis: Basis) -> Table | None:
    """No. 5."""
    return _arrears(basis, "Schuldnergruppe", _sectors)


def arrears_by_country(basis: Basis) -> Table | None:
    """No. 5."""
    return _arrears(basis, "Sitzland des Schuldners (ISO 3166)", _countries)
