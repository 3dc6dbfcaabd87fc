"""§ 328: the agencies, and position values by risk weight, before and after collateral and guarantees."""

from collections import defaultdict
from copy import copy
from fractions import Fraction
from typing import Any

from core.basics.exact import money
from core.book.book import Book
from core.book.names import Names
from core.engine.choice import always
from core.engine.day import Day
from core.engine.lines import Lines
from core.events.bank.standardised import RatedCategory
from core.law.solvv import form
from core.law.solvv.disclosure.basis import Basis, is_deduction, lines_of, treated, weighted_in
from core.law.solvv.disclosure.sums import Sums, position_value, requirement
from core.law.solvv.disclosure.table import REQUIREMENT, Column, Entry, Table, entry, sum_of, tied
from core.law.solvv.form import Row
from core.law.solvv.mitigation import links

_ROWS = [row for row in form.TOTALS[form.STANDARDISED] if row != Row.SECURITISATIONS]
_PROTECTION = ("protection", "protection_link")
_BLENDED = 10**6  # sorts last
_CATEGORIES: dict[RatedCategory, str] = {
    "states": "Staaten",
    "banks": "Banken",
    "corporates": "Unternehmen",
    "funds": "Investmentanteile",
}


def agencies(basis: Basis) -> Table | None:
    """(1) nos. 1 and 2."""
    nominated = basis.day.options.rating_agencies or {}
    entries = [
        Entry(f"{label}: {', '.join(names)}", [])
        for category, label in _CATEGORIES.items()
        if (names := nominated.get(category))
    ]
    return Table("Forderungskategorie und Agenturen", [], entries) if entries else None


def _unprotected(day: Day) -> Day:
    """The same book without its protections, so that the same rules give the figures before them."""
    book, empty = copy(day.book), Book()
    book.tables = book.tables | {name: empty.tables[name] for name in _PROTECTION}
    book.names = defaultdict(Names, book.names | {name: empty.names[name] for name in _PROTECTION})
    return day.with_book(book)


def _weight(treatment: Any) -> int:
    pct = Fraction(treatment.weight.pct)
    return pct.numerator if pct.denominator == 1 else _BLENDED


def _by_weight(day: Day, lines: list[Lines]) -> Sums[int]:
    return Sums(day, weighted_in(lines, _ROWS), lambda each: each.treatment.map(_weight))


def by_weight(basis: Basis) -> Table | None:
    """(2)."""
    day = basis.day
    before = after = _by_weight(day, basis.credit)
    if links.in_use(day):
        before = _by_weight(day, lines_of(_unprotected(day)))
    entries = [
        entry(
            "Andere, gemischte Gewichte" if pct == _BLENDED else f"{pct} %",
            before.of(pct, position_value),
            after.of(pct, position_value),
            after.of(pct, requirement),
        )
        for pct in sorted(before.keys | after.keys)
    ]
    if not entries:
        return None
    entries += tied(
        sum_of(entries), basis.result, _ROWS, f"Zeile {form.STANDARDISED} ohne {Row.SECURITISATIONS}"
    )
    deducted = Sums(day, treated(basis.credit, is_deduction), lambda each: always(0, len(each.rows)))
    if deducted.keys:
        cells = ["", money(deducted.of(0, requirement)), ""]
        entries.append(Entry("Von den Eigenmitteln abgezogene Verbriefungen", cells))
    return Table(
        "Risikogewicht",
        [Column("Positionswert vor Kreditrisikominderung"), Column("Positionswert danach"), REQUIREMENT],
        entries,
        [
            "Beide Spalten nach Aufrechnung; Grundpfandrechte bilden in beiden eine eigene Forderungsklasse. "
            "Ein garantierter Teil steht danach beim Gewicht des Garanten, auch wenn er aus dem IRBA kommt. "
            "Verbriefungen stehen unter § 334."
        ],
    )
