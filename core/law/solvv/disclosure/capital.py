"""§§ 324(2), 325(2): own funds and what they must cover, from the rows of the result."""

from collections.abc import Iterable, Iterator
from decimal import Decimal

from core.basics.exact import money, to_cents
from core.engine.treatments import Weighted
from core.law.common.adequacy import ratio_pct
from core.law.solvv import form
from core.law.solvv.disclosure import labels
from core.law.solvv.disclosure.basis import Basis
from core.law.solvv.disclosure.table import REQUIREMENT, Cell, Column, Entry, Table, added
from core.law.solvv.form import TOTALS
from core.law.solvv.own_funds import BACKING, after_deductions
from core.law.solvv.own_funds_labels import LABELS
from core.law.solvv.tier3 import ELIGIBILITY

ROW_NUMBER = Column("Zeile der Übersicht", "text")


def row_entry(basis: Basis, row: str, is_total: bool = False) -> Entry:
    return Entry(labels.ROWS[row], [row, basis.row(row)], is_total)


def row_entries(basis: Basis, rows: Iterable[str]) -> list[Entry]:
    """Those with an amount, or that lack an input."""
    return [row_entry(basis, row) for row in rows if basis.row(row) != 0]


def _figure(label: str, amount: Decimal | None, is_total: bool = False) -> Entry:
    return Entry(label, ["", amount], is_total)


def _less(amount: Decimal | None, *others: Decimal | None) -> Decimal | None:
    taken = added(others)
    return None if amount is None or taken is None else amount - taken


def _with_components(basis: Basis, row: str) -> Iterator[Entry]:
    yield row_entry(basis, row)
    for part in basis.parts:
        if part.row == row and part.cents:
            # The reason of a stated part begins with its field.
            label = LABELS.get(part.reason.partition(" ")[0].rstrip(","), part.reason.german)
            yield Entry(label, ["", money(part.cents)], is_indented=True)


def _part_of(basis: Basis, row: str, paragraph: str) -> Decimal | None:
    if basis.row(row) is None:
        return None
    parts = (part for part in basis.parts if (part.row, part.paragraph) == (row, paragraph))
    return money(sum(part.cents or 0 for part in parts))


def _tier1(basis: Basis) -> Decimal | None:
    """That of KWG § 10(2a): after its share of the deductions."""
    rows = {row: basis.row(row) for row in TOTALS[form.CAPITAL]}
    known = {row: to_cents(amount) for row, amount in rows.items() if amount is not None}
    return money(after_deductions(known)[0]) if len(known) == len(rows) else None


def own_funds(basis: Basis) -> Table:
    """§ 324(2)."""
    tier1, capital = _tier1(basis), basis.row(form.CAPITAL)
    tier2, tier3 = _less(capital, tier1), _part_of(basis, form.TIER3_USED, ELIGIBILITY)
    backing = _part_of(basis, form.DEDUCTED_HOLDINGS, BACKING)
    deductions = _less(added(map(basis.row, form.DEDUCTIONS)), backing)
    entries = [
        *(entry for row in form.TIER1_ROWS for entry in _with_components(basis, row)),
        _figure("Abzüge vom Kernkapital", _less(tier1, *map(basis.row, form.TIER1_ROWS))),
        _figure("Kernkapital (Nr. 1)", tier1, is_total=True),
        *(row_entry(basis, row) for row in form.TIER2_ROWS),
        _figure("Abzüge vom Ergänzungskapital", _less(tier2, *map(basis.row, form.TIER2_ROWS))),
        _figure("Anrechenbare Drittrangmittel", tier3),
        _figure("Ergänzungskapital und Drittrangmittel (Nr. 2)", added([tier2, tier3]), is_total=True),
        *(row_entry(basis, row) for row in form.DEDUCTIONS),
        *([_figure("Ohne die Überschreitungen nach §§ 12 bis 15 KWG", -backing)] if backing else []),
        _figure("(-) Kapitalabzugspositionen (Nr. 3)", deductions, is_total=True),
        row_entry(basis, form.CAPITAL),
        _figure("Mit den anrechenbaren Drittrangmitteln (Nr. 4)", added([capital, tier3]), is_total=True),
        row_entry(basis, form.TIER3_USED),
        row_entry(basis, form.OWN_FUNDS),
    ]
    note = (
        "Die Abzugspositionen sind in Nr. 1 und 2 je zur Hälfte enthalten; was das Ergänzungskapital nicht "
        "trägt, mindert das Kernkapital (§ 10 Absatz 2a Satz 2 KWG)."
    )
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
    tier1 = _tier1(basis)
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
        ["Bezogen auf das 12,5-Fache der Anforderung; das Kernkapital nach seinem Anteil an den Abzügen."],
    )
