"""§ 334(2) to (4): securitisations in the banking book."""

from bisect import bisect_left
from typing import Any

import numpy as np

from core.basics.exact import money
from core.engine.choice import Choice, by_value
from core.engine.lines import Gap, Lines
from core.engine.treatments import Percent
from core.events.vocabulary import Kind, Role
from core.law.solvv.disclosure import labels
from core.law.solvv.disclosure.basis import Basis, is_deduction, only, treated, weighted_in
from core.law.solvv.disclosure.sums import Sums, amounts, requirement
from core.law.solvv.disclosure.table import (
    REQUIREMENT,
    Amount,
    Column,
    Entry,
    Table,
    entry,
    sum_of,
    summed,
    tied,
    total,
)
from core.law.solvv.form import Row
from core.law.solvv.securitisation.pool import Pool
from core.law.solvv.securitisation.tables import FULL_PCT

_ROWS = {Row.SECURITISATIONS.value: "KSA", Row.IRB_SECURITISATIONS.value: "IRBA"}
_LIMITS = (10, 20, 50, 100, 650)
BANDS = (
    "Bis 10 %",
    "Über 10 % bis 20 %",
    "Über 20 % bis 50 %",
    "Über 50 % bis 100 %",
    "Über 100 % bis 650 %",
    "Über 650 % bis unter 1.250 %",
    "1.250 %",
)
_TYPES = ("Verbriefungen", "Wiederverbriefungen")


def _outstanding(basis: Basis, pool: Pool) -> Amount:
    ledger = pool.transaction.referred_by("position", "securitised_in")
    listed = (each.currency for each in pool.transaction.pool[0] or ())
    market = basis.day.market
    if not market.has_rate(ledger.currency).all() or any(
        isinstance(market.rate_finding(each), Gap) for each in listed
    ):
        return None
    return pool.amount or None


def securitised(basis: Basis) -> Table | None:
    """(2) no. 1."""
    every = basis.day.book.rows("securitisation")
    originator = every.role == Role.ORIGINATOR.code
    groups = {
        "Als Originator, mit Forderungsübertragung": originator & ~every.synthetic,
        "Als Originator, ohne Forderungsübertragung": originator & every.synthetic,
        "Als Sponsor": every.role == Role.SPONSOR.code,
    }
    entries = []
    for name, chosen in groups.items():
        if len(places := (chosen & every.live).nonzero()[0]):
            pools = (Pool(basis.day, every.where(place)) for place in places.reshape(-1, 1))
            entries.append(entry(name, total(_outstanding(basis, pool) for pool in pools)))
    return summed("Funktion", [Column("Ausstehender Betrag")], entries)


def held_by_role(basis: Basis) -> Table | None:
    """(2) no. 2."""
    held = basis.positions.where(basis.positions.of_kind(Kind.SECURITISATION))
    values, undrawn = (
        amounts(held.rows, np.maximum(held.balance, 0)),
        held.rows.tranche_terms_eligible_facility,
    )

    def roles(lines: Lines) -> Choice[int]:
        transactions = lines.rows.follow("transaction")
        return by_value(np.where(transactions.live, transactions.role, Role.INVESTOR.code), int)

    sums = [Sums(basis.day, [only(values, chosen)], roles) for chosen in (~undrawn, undrawn)]
    entries = [
        entry(name, *(column.of(code) for column in sums))
        for code, name in labels.ROLES.items()
        if any(code in column.keys for column in sums)
    ]
    columns = [
        Column("Bilanziell oder nicht gekennzeichnet"),
        Column("Nicht gezogene Liquiditätsfazilitäten"),
    ]
    note = "Buchwerte. Als außerbilanziell erkennbar sind nur qualifizierte Liquiditätsfazilitäten (§ 230)."
    return summed("Funktion", columns, entries, note)


def band_of(pct: Percent) -> int:
    return len(BANDS) - 1 if pct >= FULL_PCT else bisect_left(_LIMITS, pct)


def _bands(lines: Lines) -> Choice[tuple[str, int, int]]:
    def key(each: Any, resecuritised: int) -> tuple[str, int, int]:
        return each.weight.row, resecuritised, band_of(each.weight.pct)

    rows = lines.rows
    if rows.table.name == "position":
        rows = rows.follow("transaction")
    flags = rows.resecuritisation if rows.table.name == "securitisation" else np.zeros(len(rows))
    return lines.treatment.combine(by_value(flags.astype(np.int8), int), key)


def by_weight(basis: Basis) -> Table | None:
    """(2) no. 5, (3) no. 1. A negative line is relief for provisions, and no position."""
    day, lines = basis.day, weighted_in(basis.credit, _ROWS)
    held = Sums(day, (only(each, each.cents > 0) for each in lines), _bands)
    reliefs = Sums(day, (only(each, each.cents < 0) for each in lines), _bands)
    entries = [
        entry(f"{_ROWS[key[0]]}, {_TYPES[key[1]]}: {BANDS[key[2]]}", held.of(key), held.of(key, requirement))
        for key in sorted(held.keys)
    ]
    if reliefs.keys:
        relief = total(reliefs.of(key, requirement) for key in reliefs.keys)
        entries.append(Entry("Minderung durch Wertberichtigungen (§ 253 Absatz 3)", ["", money(relief)]))
    if entries:
        entries += tied(sum_of(entries), basis.result, [*_ROWS])
    deducted = Sums(day, treated(basis.credit, is_deduction), lambda each: each.treatment.map(bool))
    if deducted.keys:
        label = f"Abgezogen, beide Bücher, Zeile {Row.DEDUCTED_SECURITISATIONS}"
        entries.append(Entry(label, [money(deducted.of(True, requirement)), ""]))
    note = (
        "Bemessungsgrundlagen vor Konversionsfaktoren, die Anforderung nach den Obergrenzen der §§ 249, 250, "
        "263 und 264. Eine nur teilweise abgezogene Position (§ 266 Absatz 3) steht auch ganz in ihrem Band."
    )
    return (
        Table("Ansatz und Risikogewicht", [Column("Betrag"), REQUIREMENT], entries, [note])
        if entries
        else None
    )
