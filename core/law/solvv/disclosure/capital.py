"""§§ 324(2), 325(2): own funds and what they must cover, from the rows of the result."""

from collections.abc import Iterable, Iterator

from core.basics.exact import money, to_cents
from core.engine.treatments import Weighted
from core.law.common.adequacy import ratio_pct
from core.law.solvv import form
from core.law.solvv.disclosure import labels
from core.law.solvv.disclosure.basis import Basis
from core.law.solvv.disclosure.table import REQUIREMENT, Cell, Column, Entry, Table, added
from core.law.solvv.form import TOTALS

ROW_NUMBER = Column("Zeile der Übersicht", "text")
_TIER1 = (form.CORE_TIER1, form.INNOVATIVE)
_TIER2 = (form.TIER2, form.PROVISION_EXCESS, form.TIER3_USED)
_COMPONENTS = {
    "member_capital": "Eingezahltes Kapital",
    "reserves": "Rücklagen",
    "allocated_profit": "Bilanzgewinn",
    "interim_profit": "Zwischengewinn",
    "preference_shares": "Vorzugsaktien",
    "minority_interests": "Anteile anderer Gesellschafter",
    "departing_members": "Guthaben ausscheidender Mitglieder",
    "balance_sheet_loss": "Bilanzverlust",
    "interim_loss": "Zwischenverlust",
    "intangibles": "Immaterielle Vermögensgegenstände",
    "correction": "Korrekturposten",
}
"""By the field of `own_funds`, with which the reason of its step begins."""


def row_entry(basis: Basis, row: str, is_total: bool = False) -> Entry:
    return Entry(labels.ROWS[row], [row, basis.row(row)], is_total)


def row_entries(basis: Basis, rows: Iterable[str]) -> list[Entry]:
    """Those with an amount, or that lack an input."""
    return [row_entry(basis, row) for row in rows if basis.row(row) != 0]


def _subtotal(basis: Basis, label: str, rows: Iterable[str]) -> Entry:
    return Entry(label, ["", added(map(basis.row, rows))], is_total=True)


def _components(basis: Basis) -> Iterator[Entry]:
    for part in basis.parts:
        if part.row == form.CORE_TIER1 and part.cents:
            label = _COMPONENTS.get(part.reason.partition(" ")[0], part.reason.german)
            yield Entry(label, ["", money(part.cents)], is_indented=True)


def own_funds(basis: Basis) -> Table:
    """§ 324(2)."""
    deductions = [row for row, sign in TOTALS[form.CAPITAL].items() if sign < 0]
    entries = [
        row_entry(basis, form.CORE_TIER1),
        *_components(basis),
        row_entry(basis, form.INNOVATIVE),
        _subtotal(basis, "Kernkapital (Nr. 1)", _TIER1),
        *(row_entry(basis, row) for row in _TIER2),
        _subtotal(basis, "Ergänzungskapital und Drittrangmittel (Nr. 2)", _TIER2),
        *(row_entry(basis, row) for row in deductions),
        _subtotal(basis, "(-) Kapitalabzugspositionen (Nr. 3)", deductions),
        row_entry(basis, form.OWN_FUNDS, is_total=True)._replace(label="Anrechenbare Eigenmittel (Nr. 4)"),
        row_entry(basis, form.CAPITAL)._replace(is_indented=True),
    ]
    note = "Ergänzungskapital nach seinen Obergrenzen; Drittrangmittel, soweit sie genutzt werden."
    return Table("Bestandteil", [ROW_NUMBER, Column("Betrag")], entries, [note])


def _by_class(basis: Basis, total_row: str) -> Table | None:
    """Also a class whose positions all weigh nothing."""
    held = {each.weight.row for each, _, _ in basis.totals.of(Weighted)}
    if not (entries := [row_entry(basis, row) for row in TOTALS[total_row] if row in held]):
        return None
    last = row_entry(basis, total_row, is_total=True)._replace(label="Summe")
    return Table("Forderungsklasse", [ROW_NUMBER, REQUIREMENT], [*entries, last])


def standardised(basis: Basis) -> Table | None:
    """§ 325(2) no. 1."""
    return _by_class(basis, form.STANDARDISED)


def internal_ratings(basis: Basis) -> Table | None:
    """§ 325(2) no. 2."""
    return _by_class(basis, form.INTERNAL_RATINGS)


def requirements(basis: Basis) -> Table:
    """§ 325(2) nos. 3 to 5."""
    entries = []
    for row in (form.CREDIT, form.MARKET, form.OPERATIONAL):
        entries.append(row_entry(basis, row))
        entries += [each._replace(is_indented=True) for each in row_entries(basis, TOTALS[row])]
    entries += [
        *row_entries(basis, [form.OVERHEADS_EXCESS]),
        row_entry(basis, form.REQUIREMENT, is_total=True),
    ]
    return Table("Risiko", [ROW_NUMBER, Column("Eigenmittelanforderung")], entries)


def ratios(basis: Basis) -> Table:
    """§ 325(2) no. 5."""
    result = basis.result
    tier1 = added(result.rows[row] for row in _TIER1)
    of_tier1: Cell = None
    overall: Cell = result.ratio_pct
    if not result.requirement and not result.gaps:
        of_tier1 = overall = ""
    elif tier1 is not None and (pct := ratio_pct(to_cents(tier1), to_cents(result.requirement))) is not None:
        of_tier1 = money(pct * 100)
    return Table(
        "Kennziffer",
        [ROW_NUMBER, Column("Quote", "%")],
        [Entry("Kernkapitalquote", ["", of_tier1]), Entry("Gesamtkennziffer", [form.RATIO, overall])],
        ["Bezogen auf das 12,5-Fache der Anforderung; das Kernkapital vor den Abzugspositionen."],
    )
