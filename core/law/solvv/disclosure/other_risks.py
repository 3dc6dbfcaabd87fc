"""§§ 330, 331: market and operational risk."""

import datetime as dt
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import takewhile
from typing import TypeVar

from core.basics.dates import months_later
from core.basics.exact import money, to_cents
from core.engine.day import Day
from core.events.bank.risk_model import Measure, ModelBacktest, ModelFigure
from core.law.solvv import form
from core.law.solvv.disclosure.basis import Basis
from core.law.solvv.disclosure.capital import ROW_NUMBER, row_entries, row_entry
from core.law.solvv.disclosure.table import Column, Entry, Table
from core.law.solvv.risk_model.exceptions import exceptions_of

D = TypeVar("D", ModelBacktest, ModelFigure)
_MEASURES = {
    Measure.VAR: "Potenzieller Risikobetrag, zehn Tage",
    Measure.STRESSED_VAR: "Potenzieller Krisen-Risikobetrag, zehn Tage",
    Measure.INCREMENTAL_CHARGE: "Zusätzliches Ausfall- und Migrationsrisiko",
    Measure.CORRELATION_CHARGE: "Wertänderungsrisiken aus dem CTP",
}
_PERIOD = (
    "Bezugszeitraum sind die zwölf Monate bis zum Stichtag; es zählen nur Tage, für die ein Wert vorliegt."
)


def _by_row(basis: Basis, heading: str, total_row: str) -> Table | None:
    entries = row_entries(basis, form.TOTALS[total_row])
    if all(basis.result.rows[row] is None for row in form.TOTALS[total_row]):
        entries = []  # nothing says which of them apply
    elif not entries and basis.row(total_row) is not None:
        return None
    last = row_entry(basis, total_row, is_total=True)._replace(label="Summe")
    return Table(heading, [ROW_NUMBER, Column("Anrechnungsbetrag")], [*entries, last])


def market(basis: Basis) -> Table | None:
    """§ 330(1)."""
    return _by_row(basis, "Marktrisikoposition", form.MARKET)


def operational(basis: Basis) -> Table | None:
    """§ 331."""
    return _by_row(basis, "Verfahren", form.OPERATIONAL)


def _of_the_year(day: Day, model: type[D], id: str = "") -> list[D]:
    """Newest first."""
    before = dt.date.fromordinal(int(months_later(day.ordinal, -12)))
    return list(
        takewhile(lambda each: each.date > before, day.book.records.newest_first(model, id, day.ordinal))
    )


def _range(label: str, amounts: Sequence[Decimal]) -> Entry:
    if not amounts:
        return Entry(label, [Decimal(0), None, None, None, None])
    average = money(Fraction(sum(map(to_cents, amounts)), len(amounts)))
    return Entry(label, [Decimal(len(amounts)), max(amounts), min(amounts), average, amounts[0]])


def model_figures(basis: Basis) -> Table | None:
    """§ 330(3) no. 1, (4), (5)."""
    day = basis.day
    if day.options.model_on(day.date) is None:
        return None
    one_day = [test.one_day_var for test in _of_the_year(day, ModelBacktest)]
    entries = [_range("Potenzieller Risikobetrag, ein Tag", one_day)]
    for measure, label in _MEASURES.items():
        figures = _of_the_year(day, ModelFigure, measure.value)
        if figures or measure in (Measure.VAR, Measure.STRESSED_VAR):
            entries.append(_range(label, [figure.amount for figure in figures]))
    columns = [
        Column("Tage mit Wert", "count"),
        *map(Column, ("Höchster", "Niedrigster", "Durchschnitt", "Letzter")),
    ]
    return Table("Betrag", columns, entries, [_PERIOD])


def backtest(basis: Basis) -> Table | None:
    """§ 330(3) no. 2."""
    day = basis.day
    if day.options.model_on(day.date) is None or not (tests := _of_the_year(day, ModelBacktest)):
        return None
    entries = []
    for test in reversed(tests):
        label, exceeded = f"{test.date:%d.%m.%Y}", any(exceptions_of(test))
        if exceeded:
            label += f": Ausnahme ({test.reason})" if test.reason else ": Ausnahme"
        entries.append(
            Entry(label, [test.one_day_var, test.hypothetical_change, test.actual_change], exceeded)
        )
    columns = (
        "Potenzieller Risikobetrag, ein Tag",
        "Hypothetische Wertänderung",
        "Tatsächliche Wertänderung",
    )
    return Table("Tag", [*map(Column, columns)], entries, [_PERIOD])
