"""What each column of a table is: a field, something else, or a slip."""

import re
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from difflib import get_close_matches
from functools import cache
from typing import NamedTuple

from core.events.catalogue import BY_TYPE, MODELS
from core.events.iso_codes import CURRENCY_CODES
from core.events.positions import Position
from solvwatch.files.sources.grids import column_letters
from solvwatch.files.tables import amounts, german
from solvwatch.files.tables.headers import Holds, folded, is_field, names_field, shapes_of, target_of
from solvwatch.files.tables.ledger import IGNORE, Ledger
from solvwatch.files.tables.list_forms import (
    DEBTS,
    FORMS,
    LOANS_TAKEN,
    MONTHLY_RENT,
    NEXT_PAYMENT,
    OPEN_ITEMS,
    RHYTHM,
    TERM_DEPOSITS,
    ListForm,
    Role,
    words,
)
from solvwatch.files.tables.title import factor_of, without_dates

_UNIT = re.compile(
    r"[\s(\[/_]+(?:in )?((?:T|k|Tsd\.? ?|Mio\.? ?)?(?:Euro|EUR|€)|[A-Z]{3})[)\]]?\s*\*?$", re.IGNORECASE
)
_SOMETHING_ELSE = re.compile(
    "zins|kupon|coupon|rendite|kurs|mahn|bemerk|kommentar|notiz|text$|vorjahr|vormonat|^vj|vj$|kostenstelle"
    "|^(beleg|buchungs|rechnungs|kauf|erwerbs|abschluss)(datum|tag|art)|^tage|tage$|^(bic|blz|ort|plz|rating)$"
    "|^(objekt|wohnung|mieteinheit|verwendungszweck|ansprechpartner|prolongation|lastschrift)"
)
# Left out, these would change what the amounts beside them mean.
_BEARS_ON_AMOUNTS = frozenset(
    words("S/H, Soll/Haben, Soll, Haben, Debit, Credit, Vorzeichen, Storno, Storniert, Faktor, Aktiv/Passiv")
)
_WEIGHTY = ("currency", "maturity_date", "provisions", "past_due_since", "counterparty", "kind", "at")
_LIKENESS = 0.8
_FIXED_RATE = re.compile("zinsbind|zinsfest|festschreib|festzins(ende|bis)|zinsanpass|^zb|konditionsende")
_OF_A_DEBT = re.compile("zins|tilgung|ursprung|nominal|vorjahr|vormonat|steuer")
_INSTALMENT = {
    "instalment.amount": words("Rate, Ratenbetrag, Ratenhöhe"),
    "instalment.every_months": words(f"{RHYTHM}, Ratenabstand, Ratenabstand in Monaten"),
    "instalment.next_date": words(NEXT_PAYMENT),
}


class Column(NamedTuple):
    place: int
    header: str
    field: str
    """The header as the mapping file renames it, or the field that a list means by it."""
    role: Role = Role.FIELD
    unit: str = ""
    """As in `Betrag in TEUR`."""

    @property
    def label(self) -> str:
        letters = column_letters(self.place)
        return f"{letters} ({self.header[:60]})" if self.header else letters

    @property
    def factor(self) -> Decimal:
        return factor_of(self.unit)

    @property
    def currency(self) -> str | None:
        return None if not self.unit else self.unit.upper() if self.unit.upper() in CURRENCY_CODES else "EUR"

    def states(self, field: str) -> bool:
        return self.role is Role.FIELD and names_field(Position, self.field, field)


def is_known(header: str) -> bool:
    """It speaks for its row being the header."""
    bare = _without_unit(header)[0]
    is_listed = folded(bare) in MONTHLY_RENT or any(folded(header) in form.headers for form in FORMS)
    return is_field(header) or amounts.is_named(bare) or is_listed


def columns_of(headers: Sequence[str], ledger: Ledger) -> list[Column]:
    """As any table has them: renamed, with the unit set apart, and unclear where they name no field."""
    columns = []
    for place, header in enumerate(headers):
        field, (bare, unit) = ledger.renamed(header), _without_unit(header)
        if not header or field == IGNORE:
            columns.append(Column(place, header, IGNORE, Role.IGNORED))
        elif field != header:
            columns.append(Column(place, header, field, unit=unit))
        elif is_field(header):
            columns.append(Column(place, header, field))
        else:
            columns.append(Column(place, header, bare, Role.FIELD if is_field(bare) else Role.UNCLEAR, unit))
    return columns


def for_any_type(columns: list[Column], cells: Callable[[Column], Iterator[str]]) -> list[Column]:
    return [_other(column, cells) if column.role is Role.UNCLEAR else column for column in columns]


def for_positions(
    columns: list[Column], form: ListForm | None, ledger: Ledger, cells: Callable[[Column], Iterator[str]]
) -> list[Column]:
    meant: dict[Column, str] = {}
    found = []
    if form is None:
        columns = with_instalment(columns)
    elif form is LOANS_TAKEN:
        columns = _with_rest_as_balance(columns)
    for column in columns:
        meaning = form.headers.get(folded(column.field)) if form else None
        if column.role is Role.IGNORED or ledger.renamed(column.header) != column.header:
            found.append(column)
        elif isinstance(meaning, Role):
            found.append(column._replace(role=meaning))
        elif meaning:
            meant[column] = meaning
        elif form is LOANS_TAKEN and _FIXED_RATE.search(folded(column.field)):
            is_figure = re.search("rest|saldo|betrag", folded(column.field))
            found.append(column._replace(role=Role.LEFT_OUT if is_figure else Role.FIXED_RATE))
        elif column.field == "market_value" and any(other.states("amount") for other in columns):
            found.append(column)
        elif amounts.may_be(without_dates(column.field), form):
            found.append(column._replace(role=Role.AMOUNT))
        elif form in DEBTS and _OF_A_DEBT.search(folded(column.field)):
            found.append(column._replace(role=Role.LEFT_OUT))
        elif target_of(Position, column.field) or (column.role is Role.FIELD and not form):
            found.append(column)
        else:
            found.append(_other(column, cells))
    order = list(form.headers) if form else []
    for column in sorted(meant, key=lambda each: order.index(folded(each.field))):
        is_taken = any(
            other.states(meant[column]) or (other.role, other.field) == (Role.FIELD, meant[column])
            for other in found
        )
        role = Role.FIELD if not is_taken else Role.KEY if meant[column] == "instrument" else Role.LEFT_OUT
        found.append(column._replace(field=meant[column], role=role))
    if form is TERM_DEPOSITS and "counterparty" not in meant.values():
        found = _with_number_as_id(found)
    if form is OPEN_ITEMS:
        found = [each._replace(role=Role.PERSON) if each.states("name") else each for each in found]
    return sorted(found, key=lambda column: column.place)


def with_instalment(columns: list[Column]) -> list[Column]:
    """`Rate` or `Turnus` alone may be about interest. With the next date they are an instalment."""
    parts = {c: path for path, names in _INSTALMENT.items() for c in columns if folded(c.field) in names}
    if len(set(parts.values())) < len(_INSTALMENT):
        return columns
    if _with_rest_as_balance(columns) == columns:
        parts |= {column: "final_amount" for column in columns if folded(column.field) == "restbetrag"}
    return [c._replace(field=parts[c], role=Role.FIELD) if c in parts else c for c in columns]


def _with_rest_as_balance(columns: list[Column]) -> list[Column]:
    """Restbetrag is what is left at the end only beside another column for what is left today."""
    rests = [column for column in columns if folded(column.field) == "restbetrag"]
    if any(amounts.is_balance_of_loan(without_dates(c.field)) for c in columns if c not in rests):
        return columns
    return [column._replace(field="Restschuld") if column in rests else column for column in columns]


def _with_number_as_id(columns: list[Column]) -> list[Column]:
    """Where no bank is named beside it, the number is the id as in any other table."""
    numbers = [
        column
        for role in (Role.FIELD, Role.KEY, Role.LEFT_OUT)
        for column in columns
        if column.role is role and column._replace(role=Role.FIELD).states("id")
    ]
    return [column._replace(role=Role.FIELD) if column in numbers[:1] else column for column in columns]


def resembled(header: str) -> str | None:
    """The field's name that this may be a misspelling, a short form or a variant of."""
    name, spellings = folded(header), _spellings()
    if near := get_close_matches(name, spellings, 1, _LIKENESS):
        return spellings[near[0]]
    for field in _WEIGHTY:
        for spelling in (field, *german.FIELDS[field]):
            known = folded(spelling)
            is_part = len(name) >= 5 and known.startswith(name)
            if is_part or sorted(name) == sorted(known) or (len(known) >= 7 and known in name):
                return spelling
    first = re.split(r"[._\[]", header)[0]
    whole = next((found for model in MODELS if (found := target_of(model, first))), None)
    return first if whole and whole.shape.holds in (Holds.OBJECT, Holds.LIST, Holds.PAIRS) else None


def _other(column: Column, cells: Callable[[Column], Iterator[str]]) -> Column:
    """A column that states no field here."""
    name, values = folded(column.field), {text.upper() for text in cells(column)}
    if name in _BEARS_ON_AMOUNTS or (values and (values <= CURRENCY_CODES.keys() or values <= {"S", "H"})):
        is_unclear = not name.startswith(("kurs", "mahn"))
    elif "faelligkeit" in name and is_field(column.field):
        is_unclear = True  # a rent's date, which here may be the maturity
    elif is_field(column.field) or amounts.is_named(column.field):
        is_unclear = False
    else:
        is_near = get_close_matches(name, _spellings(), 1, 0.87)
        is_unclear = bool(is_near or (not _SOMETHING_ELSE.search(name) and resembled(column.field)))
    return column._replace(role=Role.UNCLEAR if is_unclear else Role.LEFT_OUT)


@cache
def _spellings() -> dict[str, str]:
    """Of the fields that a cooperative's tables have, and all of a position's."""
    fields = {*shapes_of(Position), *shapes_of(BY_TYPE["trade"]), *german.FIELDS}
    fields |= {field for model in MODELS for field in shapes_of(model) if "_" in field}
    fields -= {"next_date", "end_date"}  # a rent's, whose German names would hide Fälligkeit
    return {folded(name): name for field in sorted(fields) for name in (field, *german.FIELDS.get(field, ()))}


def _without_unit(header: str) -> tuple[str, str]:
    found = _UNIT.search(header[:200])
    if not found or (
        re.fullmatch("[A-Za-z]{3}", found[1]) and found[1].replace("eur", "EUR") not in CURRENCY_CODES
    ):
        return header, ""
    return header[: found.start()], found[1]
