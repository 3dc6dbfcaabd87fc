"""§ 336(2): the position values that collateral and guarantees cover, by the debtor's class."""

from fractions import Fraction
from operator import itemgetter
from typing import Any

import numpy as np

from core.book.rows import among
from core.engine.choice import Choice, by_value, decide
from core.engine.lines import Lines
from core.engine.treatments import Factor
from core.events.bank.irb import IrbClass
from core.events.bank.mitigation import GUARANTEES, ProtectionKind
from core.events.vocabulary import Kind
from core.law.common.ledger.balances import Positions
from core.law.solvv.disclosure import labels
from core.law.solvv.disclosure.basis import Basis, only, rows_behind
from core.law.solvv.disclosure.equity import approaches
from core.law.solvv.disclosure.sums import Sums
from core.law.solvv.disclosure.table import Column, Table, entry, summed
from core.law.solvv.irb import parameters
from core.law.solvv.mitigation import links
from core.law.solvv.mitigation.allocation import PARTS
from core.law.solvv.mitigation.cover import cover_of
from core.law.solvv.standardised import positions as standardised

_KINDS = {
    "Finanzielle Sicherheiten": {ProtectionKind.FINANCIAL},
    "Gewährleistungen und Lebensversicherungen": {*GUARANTEES, ProtectionKind.LIFE_INSURANCE},
    "Sonstige IRBA-Sicherheiten": {
        ProtectionKind.RECEIVABLES,
        ProtectionKind.REAL_ESTATE,
        ProtectionKind.PHYSICAL,
    },
}
Class = tuple[int, str]


def _standardised_classes(positions: Positions) -> Choice[Class]:
    weights = standardised.position_weights(positions)
    return weights.map(lambda weight: (int(weight.row), f"KSA: {labels.ROWS[weight.row]}"))


def _rated_classes(positions: Positions) -> Choice[Class]:
    def named(code: int, approach: str) -> Class:
        detail = f" ({approach})" if code == IrbClass.EQUITY.code else ""
        return 10_000 + code, f"IRBA: {labels.IRB_CLASSES[code]}{detail}"

    return by_value(positions.rows.irb_exposure_class, int).combine(approaches(positions.rows), named)


def _class_of(lines: Lines) -> Choice[Class]:
    treatments: Choice[Any] = lines.treatment
    return treatments.map(itemgetter(0))


def _share(treatment: tuple[Class, Factor]) -> Fraction:
    return Fraction(treatment[1].pct, 100)


def covered_values(basis: Basis) -> Table | None:
    day = basis.day
    if not links.in_use(day):
        return None
    # Where the calculation has used a protection, a line takes the covered part off the debtor.
    relieved = rows_behind(day, (only(lines, lines.cents < 0) for lines in basis.credit), "position")
    relieved = relieved.where(relieved.kind != Kind.SECURITISATION.code)
    shared = links.sharing(day, relieved)
    if not len(shared):
        return None
    group = Positions.of(day, shared.where(shared.live))
    cover = cover_of(group)
    used = np.isin(cover.pairs.positions.index, relieved.index) & (cover.covered != 0)
    debtors, kinds = group.where(cover.place[used]), cover.pairs.protections.kind[used]
    rows = debtors.rows
    classes: Choice[Class] = decide(debtors, (rows.irb, _rated_classes), otherwise=_standardised_classes)
    factors: Choice[Factor] = decide(
        rows, (rows.irb, parameters.conversion_factors), otherwise=standardised.conversion_factors
    )
    covered = Lines(
        rows, classes.combine(factors, lambda *both: both), cover.covered[used], rows.currency, PARTS
    )
    sums = [Sums(day, [only(covered, among(kinds, each))], _class_of) for each in _KINDS.values()]
    found = sorted({key for column in sums for key in column.keys})
    entries = [entry(key[1], *(column.of(key, _share) for column in sums)) for key in found]
    note = (
        "Nur was die Berechnung anrechnet, nach Wertschwankungs- und Konversionsfaktoren. Ohne "
        "Grundpfandrechte im KSA, Verbriefungen, Sicherheiten für Derivate und solche, die nur in eine "
        "eigene LGD-Schätzung eingehen."
    )
    return summed("Forderungsklasse des Schuldners", [*map(Column, _KINDS)], entries, note)
