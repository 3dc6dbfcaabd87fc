"""§§ 325(2) no. 2, 329(2), 332: equity in the banking book."""

import numpy as np

from core.book.columns import given
from core.book.rows import Rows
from core.engine.choice import Choice, by_value, decide
from core.events.bank.irb import Holding
from core.events.vocabulary import Kind
from core.law.solvv.disclosure import labels
from core.law.solvv.disclosure.basis import Basis, weighted_in
from core.law.solvv.disclosure.internal_ratings import at_simple_weights
from core.law.solvv.disclosure.sums import Sums, amounts, requirement
from core.law.solvv.disclosure.table import REQUIREMENT, Column, Table, entry, sum_of, summed, tied
from core.law.solvv.form import Row

_UNSTATED = "Art nicht angegeben"


def _holdings(rows: Rows) -> Choice[str]:
    """As § 98 takes them."""
    return by_value(rows.irb_holding, lambda code: labels.HOLDINGS[code or Holding.OTHER.code])


def approaches(rows: Rows) -> Choice[str]:
    """§ 78(2)."""
    return decide(
        rows,
        (given(rows.irb_model_loss), "Internes Modell"),
        (given(rows.irb_pd), "PD/LGD-Ansatz"),
        otherwise=lambda rest: _holdings(rest).map(lambda name: f"Einfaches Risikogewicht: {name}"),
    )


def by_approach(basis: Basis) -> Table | None:
    """§ 325(2) no. 2."""
    sums = Sums(basis.day, weighted_in(basis.credit, [Row.IRB_EQUITY]), lambda each: approaches(each.rows))
    if not (entries := [entry(name, sums.of(name, requirement)) for name in sorted(sums.keys)]):
        return None
    note = f"Vom IRBA ausgenommene Beteiligungen stehen im KSA, Zeile {Row.EQUITY}."
    return Table(
        "Verfahren", [REQUIREMENT], [*entries, *tied(sum_of(entries), basis.result, [Row.IRB_EQUITY])], [note]
    )


def by_simple_weight(basis: Basis) -> Table | None:
    """§ 329(2)."""
    return at_simple_weights(basis, "§ 98", "Risikogewichtskategorie", _holdings)


def book_values(basis: Basis) -> Table | None:
    """§ 332 no. 2(a), (b)."""
    held = basis.positions.where(basis.positions.of_kind(Kind.EQUITY))
    sums = Sums(
        basis.day,
        [amounts(held.rows, np.maximum(held.balance, 0))],
        lambda each: by_value(each.rows.irb_holding, lambda code: labels.HOLDINGS.get(code, _UNSTATED)),
    )
    entries = [
        entry(name, sums.of(name)) for name in (*labels.HOLDINGS.values(), _UNSTATED) if name in sums.keys
    ]
    note = (
        "Die Art ist nur für IRBA-Beteiligungen erfasst. Ohne die von den Eigenmitteln abgezogenen "
        "Beteiligungen; Fremdwährung zum Kurs des Stichtags."
    )
    return summed("Art", [Column("Buchwert")], entries, note)
