"""§ 326(2): replacement values, and counterparty risk by method."""

from collections.abc import Iterator

import numpy as np

from core.engine.choice import Choice, always, by_value
from core.engine.lines import Lines
from core.engine.treatments import Weighted
from core.events.bank.mitigation import ProtectionKind
from core.events.vocabulary import Form, RiskClass
from core.law.common.credit.derivative_lines import uses_original_exposure
from core.law.common.credit.net_to_gross import net_replacement_cost
from core.law.common.ledger.derivatives import Derivatives, running_derivatives
from core.law.solvv import trades
from core.law.solvv.disclosure.basis import Basis, only, rows_behind, treated
from core.law.solvv.disclosure.sums import Sums, amounts, position_value, requirement
from core.law.solvv.disclosure.table import (
    REQUIREMENT,
    VALUE,
    Amount,
    Column,
    Entry,
    Table,
    entry,
    sum_of,
    summed,
    total,
)
from core.law.solvv.mitigation import links

_CONTRACTS = {
    "Zins": (RiskClass.INTEREST_RATE,),
    "Währung und Gold": (RiskClass.FX, RiskClass.GOLD),
    "Aktien": (RiskClass.EQUITY,),
    "Kreditderivate": (RiskClass.CREDIT,),
    "Waren und Edelmetalle": (RiskClass.COMMODITY, RiskClass.PRECIOUS_METAL),
    "Sonstige": (RiskClass.OTHER,),
}
_MARKED, _BY_TERM = "Marktbewertungsmethode", "Laufzeitmethode"
_NET_METHODS = {
    "§ 211(2)": _MARKED,
    "§ 211(3)": _BY_TERM,
    "§ 218": "Standardmethode",
    "§ 223": "Interne Modelle Methode",
}
"""By the paragraph that the line of a netting set cites."""


def _counterparty_lines(basis: Basis) -> list[Lines]:
    """What a derivative refers to is an exposure to someone else."""
    day, derivatives = basis.day, basis.derivatives
    behind = trades.behind_lines(day, derivatives.rows, derivatives.notional)
    references = {option for lines in behind for option in lines.treatment.options}
    dealt = (lines for lines in basis.credit if lines.rows.table.name == "trade")
    claims = (only(lines, ~np.isin(lines.rows.form, (0, Form.WRITTEN_OPTION.code))) for lines in dealt)
    return list(treated(claims, lambda each: each not in references))


def _net_method(treatment: object) -> str | None:
    cited = treatment.factor.paragraph.partition(",")[0] if isinstance(treatment, Weighted) else ""
    return _NET_METHODS.get(cited)


def _sets(lines: Lines) -> Choice[tuple[int, int]]:
    rows = lines.rows
    return by_value(rows.netting_set, int).combine(
        by_value(rows.counterparty, int), lambda one, other: (one, other)
    )


def _netting_benefits(basis: Basis, lines: list[Lines]) -> Iterator[Amount]:
    """Of each set that the calculation has netted. A written option has no line, and yet a market value."""
    day = basis.day
    netted = rows_behind(day, treated(lines, lambda each: bool(_net_method(each))), "trade")
    claims = Derivatives(day, netted.where(netted.netting_set > 0))
    named = day.book.referring("trade", "netting_set", np.unique(claims.rows.netting_set))
    written = running_derivatives(day, named.where(named.form == Form.WRITTEN_OPTION.code))
    gross = Sums(day, [amounts(claims.rows, np.maximum(claims.market_value, 0))], _sets)
    signed = [
        amounts(claims.rows, claims.market_value),
        amounts(written.rows, np.minimum(written.market_value, 0)),
    ]
    net = Sums(day, signed, _sets)
    for key in gross.keys:
        before, after = gross.of(key), net.of(key)
        yield None if before is None or after is None else net_replacement_cost(after) - before


def replacement_values(basis: Basis) -> Table | None:
    """No. 1."""
    held = basis.derivatives
    if not len(held):
        return None
    positive = amounts(held.rows, np.maximum(held.market_value, 0))
    sums = Sums(basis.day, [positive], lambda each: by_value(each.rows.risk_class, int))
    entries = [entry(name, total(sums.of(each.code) for each in kinds)) for name, kinds in _CONTRACTS.items()]
    gross = sum_of(entries, "Vor Aufrechnung")
    benefit = entry("Aufrechnungsmöglichkeiten", total(_netting_benefits(basis, _counterparty_lines(basis))))
    return Table(
        "Kontraktart",
        [Column("Positiver Wiederbeschaffungswert")],
        [*entries, gross, benefit, sum_of([gross, benefit], "Nach Aufrechnung, vor Sicherheiten")],
        ["Aufgerechnet wird nur unter Vereinbarungen, die die Berechnung anerkennt (§§ 206, 207)."],
    )


def by_method(basis: Basis) -> Table | None:
    """No. 2."""

    def methods(lines: Lines) -> Choice[str]:
        by_term = uses_original_exposure(Derivatives(basis.day, lines.rows)).astype(np.int8)
        return lines.treatment.combine(
            Choice(by_term, (_MARKED, _BY_TERM)), lambda each, own: _net_method(each) or own
        )

    sums = Sums(basis.day, _counterparty_lines(basis), methods)
    entries = [
        entry(name, sums.of(name, position_value), sums.of(name, requirement))
        for name in _NET_METHODS.values()
        if name in sums.keys
    ]
    note = "Nach Aufrechnung und Sicherheiten. Die Anforderung ist in den Forderungsklassen enthalten."
    return summed("Methode", [VALUE, REQUIREMENT], entries, note)


def credit_protection(basis: Basis) -> Table | None:
    """No. 3."""
    day = basis.day
    serving = day.book.rows("protection", np.unique(links.pairs(day, basis.positions.rows)[0].index))
    bought = serving.where(serving.kind == ProtectionKind.CREDIT_DERIVATIVE.code)
    sums = Sums(day, [amounts(bought, bought.amount)], lambda each: always(0, len(each.rows)))
    if not sums.keys:
        return None
    return Table(
        "Absicherung",
        [Column("Nominalwert")],
        [entry("Kreditderivate für Positionen des Anlagebuchs", sums.of(0))],
    )


def own_alpha(basis: Basis) -> Table | None:
    """No. 5."""
    if (alpha := basis.day.options.imm_alpha) is None:
        return None
    return Table(
        "Interne Modelle Methode", [Column("Faktor", "number")], [Entry("Eigene Schätzung", [alpha])]
    )
