"""The amount columns of a trial balance, and which of them is the closing balance."""

import datetime as dt
import re
from collections import Counter
from dataclasses import dataclass, field
from enum import Enum, auto

from core.events.iso_codes import CURRENCY_CODES
from solvwatch.files.sources.grids import cell_at, column_letters
from solvwatch.files.tables.columns import Column
from solvwatch.files.tables.headers import folded
from solvwatch.files.tables.ledger import IGNORE
from solvwatch.files.tables.title import period_in, without_dates
from solvwatch.files.trial_balance.header import Header, Row, field_of
from solvwatch.files.trial_balance.sides import CREDIT, DEBIT, figure_of, is_amount, side_of

_DEBIT = re.compile(
    r"\bsoll(?=saldo|salden|umsatz|betrag)|(?<=saldo)soll\b|\b(soll|s|debits?|dr|aktiva)\b", re.IGNORECASE
)
_CREDIT = re.compile(
    r"\bhaben(?=saldo|salden|umsatz|betrag)|(?<=saldo)haben\b|\b(haben|h|credits?|cr|passiva)\b",
    re.IGNORECASE,
)
_UNIT = re.compile(r"\b(in )?(t|k|tsd\.? ?|mio\.? ?)?(euro?\b|€)|€", re.IGNORECASE)
_SIDE_HEADER = re.compile(
    r"(s|h|sh|sollhaben|dc|drcr|debitcredit)?(kz|kennz|kennzeichen)?|seite|side|vorzeichen|vz"
)
_YEAR_OPENING = re.compile(
    r"\beb\b|\beb(wert|saldo)|eröffnung|eroeffnung|jahresanfang|\b0?1\.0?1\.", re.IGNORECASE
)
_OPENING = re.compile(
    r"anfang|vortrag|beginn|opening|beginning|brought|\b(alt|alter|start|ab)\b", re.IGNORECASE
)
_OTHER = re.compile(
    r"vorjahr|vormonat|vorperiode|vorquartal|vergleich"
    r"|\bv[jm]\b|\bvorj\b|prior|previous|last year|\b[pl]y\b|plan"
    r"|budget|abweich|differenz|veränder|veraender|change|variance|%|umsatz|umsätze|umsaetze|verkehr|\bj?vkz\b"
    r"|bewegung|turnover|movement|activity|zugang|abgang|durchschnitt",
    re.IGNORECASE,
)
_BALANCE = re.compile(
    r"saldo|salden|balance|bestand|closing|ending|schlussbilanz|endwert|endstand|kontostand", re.IGNORECASE
)
_CODE = re.compile(r"\b[A-Z]{3}\b")
_FINAL = re.compile(r"end|schluss|closing|\bkum|\bneue?r?\b", re.IGNORECASE)
_OF_PERIOD = re.compile(r"monat|period|month", re.IGNORECASE)
_PERHAPS = re.compile(
    r"(lfd|laufendes|aktuelles|akt|current|this)?(geschaefts|berichts)?(jahr|year)(20\d\d)?"
    r"|aktuell|ist|wert|ytd|20\d\d|per|zum|stand|stichtag|"
)


class Role(Enum):
    BALANCE = auto()
    PERHAPS = auto()
    """Only a date, or only Soll and Haben: the balance where no column is called so."""
    OPENING = auto()
    OTHER = auto()
    UNKNOWN = auto()


@dataclass
class Amounts:
    """One figure of each account: a column with its side columns, or a debit and a credit column."""

    label: str
    column: Column
    side: int | None
    credit: Column | None = None
    marks: list[Column] = field(default_factory=list)

    @property
    def columns(self) -> list[Column]:
        return [self.column, self.credit] if self.credit else [self.column]

    @property
    def currency(self) -> str | None:
        """The one that the header names."""
        if _UNIT.search(self.label):
            return "EUR"
        return next((word for word in _CODE.findall(self.label) if word in CURRENCY_CODES), None)

    @property
    def is_mapped(self) -> bool:
        return any(c.field != c.header and field_of(c) == "amount" for c in self.columns)

    @property
    def opens_year(self) -> bool:
        return self.role is Role.OPENING and _YEAR_OPENING.search(self.label) is not None

    @property
    def role(self) -> Role:
        if self.column.field == IGNORE or _OTHER.search(self.label):
            return Role.OTHER
        is_span = re.search(r"\d\.? ?(-|–|bis) ?\d\d?\.", self.label)
        if not is_span and (_YEAR_OPENING.search(self.label) or _OPENING.search(self.label)):
            return Role.OPENING
        rest = _UNIT.sub("", without_dates(self.label))
        if _BALANCE.search(rest) or field_of(Column(0, rest, rest)) == "amount":
            return Role.BALANCE
        if self.column.header and _PERHAPS.fullmatch(folded(rest)):
            return Role.PERHAPS
        return Role.OTHER if self.side else Role.UNKNOWN

    def is_of(self, day: dt.date) -> bool | None:
        """None where the header has no date."""
        if period := period_in(self.label):
            return period.first <= day <= period.last
        year = re.search(r"\b20\d\d\b", self.label)
        return int(year[0]) == day.year if year else None


def amounts_of(header: Header, rows: list[Row]) -> list[Amounts]:
    """`rows` are those of accounts."""
    found: list[Amounts] = []
    marks: list[Column] = []
    for column in header.columns:
        if column.place == header.account.place or column == header.name:
            continue
        cells = [cell for row in rows if (cell := cell_at(row, column.place)) != ""]
        amounts = _single(column)
        if _holds_sides(column, [side_of(cell) for cell in cells if cell != "-" or "+" in cells], cells):
            marks.append(column)  # even if ignored, since its credits would count as assets
        elif (field_of(column) not in (None, "amount") and not any(map(is_amount, cells[:20]))) or field_of(
            column
        ) not in (None, "amount", "at"):
            continue
        elif found and _is_pair(found[-1], amounts):
            debit, credit = (found[-1], amounts) if amounts.side == CREDIT else (amounts, found[-1])
            found[-1] = Amounts(found[-1].label, debit.column, DEBIT, credit.column)
        elif (
            amounts.is_mapped
            or amounts.side
            or amounts.role is Role.BALANCE
            or any(map(is_amount, cells[:20]))
            or (not cells and amounts.role in (Role.OPENING, Role.OTHER))
        ):
            found.append(amounts)
    _attach(marks, found, rows)
    return found


def choices_of(found: list[Amounts]) -> dict[str, Amounts]:
    """By the name under which the user picks one."""
    names = [each.label or "/".join(column.header for column in each.columns) for each in found]
    counts = Counter(map(folded, names))
    return {
        name if counts[folded(name)] == 1 else f"{name} ({column_letters(each.column.place)})": each
        for name, each in zip(names, found, strict=True)
    }


def closing_balances(found: list[Amounts], wanted: str, day: dt.date | None) -> list[Amounts]:
    """All that could be the closing balance."""
    if wanted:
        choices = choices_of(found).items()
        named = [each for name, each in choices if folded(name) == folded(wanted)] or [
            each
            for each in found
            if any(
                folded(wanted) == folded(c.header) or wanted == column_letters(c.place) for c in each.columns
            )
        ]
        if named:
            return named
    if mapped := [each for each in found if each.is_mapped]:
        return mapped
    possible = [each for each in found if each.role is Role.BALANCE]
    if any(_FINAL.search(each.label) for each in possible):
        # Beside a closing balance, that of the month is the month's turnover.
        possible = [e for e in possible if _FINAL.search(e.label) or not _OF_PERIOD.search(e.label)]
    if not possible:
        # Beside an opening balance, Soll and Haben are the turnover.
        has_opening = any(each.role is Role.OPENING for each in found)
        possible = [e for e in found if e.role is Role.PERHAPS and not (has_opening and e.side)]
    if day and len(possible) > 1:
        return [each for each in possible if each.is_of(day) is not False] or possible
    return possible


def _single(column: Column) -> Amounts:
    is_debit, is_credit = (bool(side.search(column.header)) for side in (_DEBIT, _CREDIT))
    if is_debit == is_credit:
        return Amounts(column.header, column, None)
    label = (_DEBIT if is_debit else _CREDIT).sub("", column.header).replace("()", "")
    return Amounts(" ".join(label.split()).strip(" -/_:"), column, DEBIT if is_debit else CREDIT)


def _is_pair(first: Amounts, second: Amounts) -> bool:
    """The second may leave out what both have in common: "Saldo Soll", "Haben"."""
    if first.credit or {first.side, second.side} != {DEBIT, CREDIT}:
        return False
    return folded(_UNIT.sub("", second.label)) in ("", folded(_UNIT.sub("", first.label)))


def _holds_sides(column: Column, sides: list[int | None], cells: Row) -> bool:
    if any(map(is_amount, cells[:20])):
        return False
    name = folded(column.header)
    if name and _SIDE_HEADER.fullmatch(name):
        return True
    is_named = not name or re.search(r"s/h|soll|seite|side|kennz|kz|saldo", column.header, re.IGNORECASE)
    return bool(sides) and all(sides) and bool(is_named or set(cells) <= {"S", "H"})


def _attach(marks: list[Column], found: list[Amounts], rows: list[Row]) -> None:
    """A side column follows its amounts, unless the first of them stands before all amounts."""
    if not marks or not found:
        return
    leading = marks[0].place < found[0].column.place
    for mark in marks:
        stem = folded(_DEBIT.sub("", _CREDIT.sub("", mark.header)))
        named = [each for each in found if stem and folded(each.label).startswith(stem)]
        before = [each for each in found if each.column.place < mark.place]
        after = [each for each in found if each.column.place > mark.place]
        nearest = (after[:1] or before[-1:]) if leading else before[-1:]
        (named if len(named) == 1 else nearest)[0].marks.append(mark)
    # The only side column of a list is that of its balance, wherever it stands.
    balances = [each for each in found if each.role is Role.BALANCE and not each.side]
    owners = [each for each in found if each.marks]
    if len(balances) == len(owners) == 1 and all(_SIDE_HEADER.fullmatch(folded(m.header)) for m in marks):
        figures = filter(None, (figure_of(cell_at(row, balances[0].column.place)) for row in rows))
        if not any(figure.side or "-" in str(figure.number) for figure in figures):
            balances[0].marks = marks
