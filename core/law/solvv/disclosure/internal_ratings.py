"""§§ 329(1), 335(2): internally rated positions by class, by PD band and by slot."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from core.basics.exact import SCALE, Array, Mask, money
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.choice import Choice, by_value
from core.engine.lines import Lines
from core.engine.treatments import Weighted
from core.events.bank.irb import Slot
from core.events.vocabulary import Kind
from core.law.solvv import form
from core.law.solvv.disclosure import labels
from core.law.solvv.disclosure.basis import Basis, only, rows_behind, treated, weighted_in
from core.law.solvv.disclosure.sums import Sums, base, position_value, requirement, weighted_value
from core.law.solvv.disclosure.table import (
    REQUIREMENT,
    VALUE,
    Amount,
    Column,
    Entry,
    Table,
    added,
    entry,
    percent,
    sum_of,
    summed,
    tied,
    total,
)
from core.law.solvv.form import Row
from core.law.solvv.irb.parameters import as_floats, minimum_pd
from core.law.solvv.mitigation import lgd_floor

# Dilution is a second charge on the same receivables, so their values would count twice.
_ROWS = [
    row
    for row in form.TOTALS[form.INTERNAL_RATINGS]
    if row not in (Row.IRB_SECURITISATIONS, Row.IRB_DILUTION)
]
_TIE = f"Zeile {form.INTERNAL_RATINGS} ohne {Row.IRB_SECURITISATIONS} und {Row.IRB_DILUTION}"
_PD_LIMITS = (0.0015, 0.005, 0.025, 0.1, 1)
_BANDS = (
    "PD unter 0,15 %",
    "PD 0,15 % bis unter 0,5 %",
    "PD 0,5 % bis unter 2,5 %",
    "PD 2,5 % bis unter 10 %",
    "PD 10 % bis unter 100 %",
    "Ausfall",
    "Ohne PD",
)
_GUARANTEED = (
    "Klasse und PD sind die des Schuldners. Ein garantierter Teil bleibt mit dem Gewicht des Garanten bei "
    "ihm, es sei denn, er wechselt in den KSA."
)
Key = tuple[int, int]


def is_in_default(rows: Rows) -> Mask:
    return np.asarray((as_floats(rows.irb_pd) == 1) | (rows.irb_slot == Slot.DEFAULT.code))


def _class_and(inner: Callable[[Rows], Array]) -> Callable[[Lines], Choice[Key]]:
    def keys(lines: Lines) -> Choice[Key]:
        classes, inners = lines.rows.irb_exposure_class, inner(lines.rows).astype(np.int64)
        return by_value(classes, int).combine(by_value(inners, int), lambda one, other: (one, other))

    return keys


def _has_own_estimates(rows: Rows) -> Mask:
    return np.asarray(given(rows.irb_lgd) | given(rows.irb_conversion_factor))


def _lgd_floor(basis: Basis, blanks: int) -> list[Entry]:
    """§ 338(2) adds to the portfolio, and to none of its positions."""
    return [
        Entry("Untergrenze der LGD (§ 338 Abs. 2)", [*[""] * blanks, money(part.cents)])
        for part in basis.parts
        if part.paragraph == lgd_floor.PARAGRAPH and part.row == Row.IRB_RETAIL
    ]


def by_class(basis: Basis) -> Table | None:
    """§ 335(2) no. 1."""
    sums = Sums(basis.day, weighted_in(basis.credit, _ROWS), _class_and(_has_own_estimates))
    entries = [
        entry(
            labels.IRB_CLASSES[code],
            *(sums.of((code, own), position_value) for own in (False, True)),
            total(sums.of((code, own), requirement) for own in (False, True)),
        )
        for code in sorted({code for code, _ in sums.keys})
    ]
    if not entries:
        return None
    columns = [
        Column("Positionswert ohne eigene Schätzungen"),
        Column("Positionswert mit eigenen Schätzungen"),
    ]
    entries += _lgd_floor(basis, 2)
    entries += tied(sum_of(entries), basis.result, _ROWS, _TIE)
    return Table("IRBA-Forderungsklasse", [*columns, REQUIREMENT], entries, [_GUARANTEED])


def _bands(rows: Rows) -> Array:
    pd = np.maximum(as_floats(rows.irb_pd), minimum_pd(rows))
    band = np.where(np.isnan(pd), len(_BANDS) - 1, np.searchsorted(_PD_LIMITS, pd, side="right"))
    return np.where(is_in_default(rows), len(_PD_LIMITS), band)


def _times_lgd(every: Iterable[Lines]) -> Iterator[Lines]:
    for lines in every:
        yield replace(lines, cents=lines.cents.astype(object) * lines.rows.irb_lgd, scale=lines.scale * SCALE)


def by_pd_band(basis: Basis) -> Table | None:
    """§ 335(2) nos. 2 and 3."""
    day, lines, keys = basis.day, weighted_in(basis.credit, _ROWS), _class_and(_bands)
    estimated = [only(each, given(each.rows.irb_lgd)) for each in lines]
    sums, own, losses = (Sums(day, each, keys) for each in (lines, estimated, _times_lgd(estimated)))

    def line(label: str, some: list[Key]) -> Entry:
        def over(found: Sums[Key], measure: Any = position_value) -> Amount:
            return total(found.of(key, measure) for key in some)

        averages = percent(over(losses), over(own)), percent(over(sums, weighted_value), over(sums))
        value, held = (
            added(money(sums.of(key, each)) for key in some) for each in (position_value, requirement)
        )
        return Entry(label, [value, *averages, held])

    if not (found := sorted(sums.keys)):
        return None
    entries = []
    for code in sorted({code for code, _ in found}):
        in_class = [key for key in found if key[0] == code]
        entries.append(line(labels.IRB_CLASSES[code], in_class)._replace(is_total=True))
        entries += [line(_BANDS[key[1]], [key])._replace(is_indented=True) for key in in_class]
    *cells, held = line("Summe", found).cells
    floor = _lgd_floor(basis, len(cells))
    whole = Entry("Summe", [*cells, added([held, *(each.cells[-1] for each in floor)])], is_total=True)
    entries += [*floor, *tied(whole, basis.result, _ROWS, _TIE)]
    columns = [VALUE, Column("Ø eigene LGD", "%"), Column("Ø Risikogewicht", "%"), REQUIREMENT]
    note = "Durchschnitte sind mit den Positionswerten gewichtet; das Risikogewicht enthält den Faktor 1,06."
    return Table("IRBA-Forderungsklasse und PD-Band", columns, entries, [note, _GUARANTEED])


def commitments(basis: Basis) -> Table | None:
    """§ 335(2) no. 2(d)."""
    undrawn = [
        only(lines, given(lines.rows.irb_conversion_factor) & among(lines.rows.kind, {Kind.COMMITMENT}))
        for lines in weighted_in(basis.credit, _ROWS)
        if lines.rows.table.name == "position"
    ]
    sums = Sums(basis.day, undrawn, lambda lines: by_value(lines.rows.irb_exposure_class, int))
    counts = np.bincount(rows_behind(basis.day, undrawn, "position").irb_exposure_class)
    entries = []
    for code in sorted(sums.keys):
        value = sums.of(code, position_value)
        average = value and value / int(counts[code])
        entries.append(entry(labels.IRB_CLASSES[code], sums.of(code, base), value, average))
    columns = [Column("Nicht in Anspruch genommen"), VALUE, Column("Ø Positionswert je Zusage")]
    return Table("IRBA-Forderungsklasse", columns, entries) if entries else None


def at_simple_weights(
    basis: Basis, paragraph: str, heading: str, names: Callable[[Rows], Choice[str]]
) -> Table | None:
    """§ 329: the lines whose weight cites a paragraph, by weight."""
    lines = treated(
        basis.credit, lambda each: isinstance(each, Weighted) and each.weight.paragraph.startswith(paragraph)
    )

    def keys(some: Lines) -> Choice[tuple[float, str]]:
        treatments: Choice[Any] = some.treatment
        return treatments.combine(names(some.rows), lambda each, name: (float(each.weight.pct), name))

    sums = Sums(basis.day, lines, keys)
    entries = [
        entry(f"{key[0]:g} %: {key[1]}", sums.of(key, position_value), sums.of(key, requirement))
        for key in sorted(sums.keys)
    ]
    return summed(heading, [VALUE, REQUIREMENT], entries)


def by_slot(basis: Basis) -> Table | None:
    """§ 329(1)."""
    return at_simple_weights(
        basis,
        "§ 97",
        "Risikogewichtskategorie",
        lambda rows: by_value(rows.irb_slot, labels.SLOTS.__getitem__),
    )
