"""What only positions need: which rows are items, their accounts, and the ways of lists."""

import datetime as dt
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Any

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from core.events.positions import Position
from core.events.vocabulary import COUNTED_IN_UNITS, OWED_BY_COUNTERPARTY, Kind
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, FaultCode, Question
from solvwatch.files.sources.grids import Cell
from solvwatch.files.tables.cells import known_as, text_of
from solvwatch.files.tables.debt_rows import DebtRows
from solvwatch.files.tables.headers import folded, target_of
from solvwatch.files.tables.layout import BadRow, Layout, cell_at, texts_at
from solvwatch.files.tables.ledger import Account, Ledger, spelt_as_mapped
from solvwatch.files.tables.list_forms import CUSTODY, DEBTS, OPEN_ITEMS, Role
from solvwatch.files.tables.list_rows import (
    TENANTS,
    Ids,
    add_days_overdue,
    add_term,
    mark_arrears,
    mark_term_deposit,
)
from solvwatch.files.tables.list_settings import BALANCE_COLUMN, settings_of
from solvwatch.files.tables.numbers import Convention
from solvwatch.files.tables.position_amounts import PositionAmounts, is_figure
from solvwatch.files.tables.title import without_dates
from solvwatch.files.tables.totals import Tally, is_carried_over, is_page_mark

_SECURITY = re.compile(r"[A-Z]*\d[A-Z\d]*", re.IGNORECASE)
_NEVER_CONTRA = COUNTED_IN_UNITS | {Kind.DEPOSIT, Kind.LIABILITY}
GROUPED_BY = ("kind", "currency", "counterparty")
"""A total may be that of the rows that agree in one of these."""
_REMARKS = {
    "accounts": Phrase("rows left out because the mapping file ignores their account"),
    "headings": Phrase("rows read as headings"),
    "credits": Phrase("credits, which lower no other item"),
    "tenants": Phrase("items that name no counterparty and were given {tenants!r}", tenants=TENANTS),
    "undated": Phrase("items that state no due date, and so do not count as overdue"),
    "issuers": Phrase(
        "securities that name no issuer, and count as owed by a counterparty named like the ISIN"
    ),
}


def _groups(texts: Iterable[str]) -> list[str]:
    return [f"{field} {folded(text)}" for field, text in zip(GROUPED_BY, texts, strict=True)]


class NoKind(Exception):
    """A list does not say what its rows are."""


class PositionRows:
    def __init__(self, layout: Layout, ledger: Ledger, convention: Convention, options: ReadOptions) -> None:
        self._layout, self._ledger, self._form = layout, ledger, layout.form
        self.settings = settings_of(layout, options.mapping)
        self.amounts = PositionAmounts(
            layout, ledger, convention, text_of(self.settings.pop(BALANCE_COLUMN, ""))
        )
        self.debts = DebtRows(layout, self.amounts, self.settings) if self._form in DEBTS else None
        self._given = {
            str(target.path[0]): text_of(value)
            for name, value in (ledger.defaults | self.settings).items()
            if (target := target_of(Position, name))
        }
        self._of = {
            field: layout.stating(field)
            for field in ("id", "kind", "name", "currency", "counterparty", "details", "instrument")
        }
        self._with = {role: layout.with_role(role) for role in Role}
        # An id must not change with the order of the columns.
        order = {header: rank for rank, header in enumerate(self._form.headers if self._form else ())}
        self._with[Role.KEY].sort(key=lambda column: order.get(folded(column.field), -1))
        wanted = folded(ledger.account_column)
        named = next(
            (column for column in layout.columns if wanted and folded(column.header) == wanted), None
        )
        self._account_column = named or self._of["details"] or (None if wanted else self._of["id"])
        self._title = layout.title_lines()
        self._headers = [column.header for column in layout.columns] if layout.form else []
        self._heading = ""
        self._ids = Ids(self._form, self._title, options.source)
        self._is_account_number = self._numbers_are_accounts()
        self._shared = self._numbers_of_several_debtors()
        self._tally = Tally(Decimal(0))
        self._counts: Counter[str] = Counter()

    def choose_amount(self, factor: Decimal) -> Iterator[Fault | Question]:
        yield from self.amounts.choose()
        factor = next((column.factor for column in self.amounts.columns if column.unit), factor)
        self._tally = Tally(Decimal(factor > 1))

    def ask_for_kind(self, number: int) -> Iterator[Fault | Question]:
        assert self._form
        cause = Phrase(
            "kind: this list of {described} states none; add a column Art, or write "
            '[lists.{name}] kind = "{kinds}" in the mapping file (or {kinds_2})',
            described=self._form.described,
            name=self._form.name,
            kinds=self._form.kinds[0],
            kinds_2=", ".join(self._form.kinds[1:]),
        )
        yield self._layout.fault(number, cause)
        yield Question(self._layout.file, "kind", self._form.kinds)

    def is_item(self, row: list[Cell]) -> bool:
        """Not a total, a heading or a page's header. A total is checked."""
        own_id = self._text(row, "id")
        texts = [cell for cell in row if isinstance(cell, str) and re.search(r"[^\W\d_]|∑", cell)]
        # An id is the user's own word for the row, so only it can call the row a total.
        if not own_id and any(map(is_carried_over, texts)):
            return False
        try:
            printed = self.amounts.of(row)
        except BadRow:
            self._tally.add(None, ())
            return True
        if printed is None and self._is_heading(row, texts):
            return False
        if own_id and is_carried_over(own_id):
            return False
        keys = [own_id, *texts_at(row, self._with[Role.KEY]), self._text(row, "instrument")]
        is_keyed = any(key.isdigit() or (key and " " not in key and re.search(r"\d", key)) for key in keys)
        labels = [text for text in texts if text != self._text(row, "currency") and not is_figure(text)]
        is_dated = self._has_date(row)
        try:
            if own_id and self._tally.takes([own_id], False, printed):
                return False
            # A list's total may repeat the tenant's number, and may be called anything.
            is_loose = self._form and not is_dated and (self._is_account_number or not own_id)
            if is_loose and self._tally.takes_undated(labels, any(keys), is_keyed, printed):
                return False
            is_bare = not labels and not any(keys) and not is_dated
            if (labels or is_bare) and self._tally.takes(labels, is_keyed or bool(own_id), printed):
                return False
        except Refused as refusal:
            raise BadRow(
                Phrase.of(refusal), next(iter(self.amounts.columns), None), True, FaultCode.WRONG_TOTAL
            ) from None
        groups = _groups(self._text(row, field) for field in GROUPED_BY)
        self._tally.add(printed or Decimal(0), groups, is_keyed or is_dated)
        return True

    @property
    def are_plain(self) -> bool:
        """Each row says all about itself."""
        return not (self._form or self._given or self._ledger.has_accounts or self._is_account_number)

    def count_as_items(self, rows: Iterable[tuple[str, ...]]) -> None:
        """In place of `is_item`, for rows that surely are. Each is an amount and its texts in GROUPED_BY."""
        self._tally.add_later((Decimal(amount), _groups(texts)) for amount, *texts in rows)

    @staticmethod
    def _has_date(row: list[Cell]) -> bool:
        """In a cell of its own, unlike that of `Summe per 31.03.2026`."""
        rests = (without_dates(cell) for cell in row if isinstance(cell, str) and without_dates(cell) != cell)
        return any(isinstance(cell, dt.date) for cell in row) or not all(map(folded, rests))

    def _is_heading(self, row: list[Cell], texts: list[str]) -> bool:
        filled = [cell for cell in row if cell != ""]
        if any(map(is_page_mark, texts)) or not any(folded(str(cell)) for cell in filled):
            return not self._text(row, "kind")
        if (
            self._form
            and len(filled) == len(texts) == 1
            and not _SECURITY.fullmatch(self._text(row, "instrument"))
        ):
            self._heading = texts[0]
            self._counts["headings"] += 1
            return True
        return False

    def account(self, row: list[Cell]) -> Account | None:
        """[accounts] is for rows that state no kind, and a bank's account number is not the ledger's."""
        if self.debts:
            return self.debts.inherited(self._ledger.account(self._account_number(row)))
        if not self._ledger.has_accounts or self._stated_kind(row) or "kind" in self.settings:
            return None
        if self._form and "kind" in self._given and self._account_column is self._of["id"]:
            return None
        account = self._ledger.account(self._account_number(row))
        if account and (account.ignored or account.own_funds):
            self._counts["accounts"] += 1
            return Account({}, ignored=True)
        return account

    def _account_number(self, row: list[Cell]) -> str:
        return text_of(cell_at(row, self._account_column)) or self._given.get("details", "")

    def _stated_kind(self, row: list[Cell]) -> str:
        products = (known_as(text, "kind") for text in texts_at(row, self._with[Role.PRODUCT]))
        fitting = (kind for kind in products if kind and self._form and kind in self._form.kinds)
        return self._text(row, "kind") or next(fitting, "")

    def complete(self, fields: dict[str, Any], row: list[Cell], account: Account | None) -> None:
        if self.debts and self.debts.states_kind():
            fields["kind"] = Kind.LIABILITY.value
        elif not self._text(row, "kind") and (kind := self._stated_kind(row)):
            fields["kind"] = kind
        if "kind" not in fields and self._form:
            raise NoKind
        if "kind" not in fields and self._ledger.has_accounts:
            cause = Phrase(
                "account {row} has no kind; add it to [accounts]", row=quoted(self._account_number(row))
            )
            raise BadRow(cause, self._account_column, kind=FaultCode.UNKNOWN_ACCOUNT)
        if account and isinstance(fields.get("amount"), Decimal):
            # A list that details an account does not share the ledger's signs.
            if account.negate and "details" not in fields:
                fields["amount"] = fields["amount"].copy_negate()
            if fields["amount"] < 0 and fields["kind"] not in _NEVER_CONTRA and self._form is not OPEN_ITEMS:
                fields.setdefault("contra", True)
        for column in self._with[Role.TERM]:
            add_term(fields, text_of(cell_at(row, column)), column.header)
        own = [self._text(row, "kind"), fields.get("name", ""), *texts_at(row, self._with[Role.PRODUCT])]
        mapped = [*map(text_of, account.fields.values() if account else ()), self._given.get("kind", "")]
        around = (self._title, [fields.get("counterparty", "")], self._headers)
        mark_term_deposit(fields, own, [self._heading], mapped, *around)
        if self.debts:
            self.debts.complete(fields, row)
        elif self._form is OPEN_ITEMS:
            self._complete_open_item(fields, row)
        elif self._form is CUSTODY and fields["kind"] in OWED_BY_COUNTERPARTY and "instrument" in fields:
            self._counts["issuers"] += "counterparty" not in fields
            fields.setdefault("counterparty", fields["instrument"])
        self._identify(fields, row)
        if number := fields.pop("details", None):
            detailed = spelt_as_mapped(number, self._ledger.account(number))
            fields.update({} if fields.get("id") in (number, detailed) else {"details": detailed})

    def _complete_open_item(self, fields: dict[str, Any], row: list[Cell]) -> None:
        self._counts["credits"] += fields.get("amount", 0) < 0
        if "counterparty" not in fields and fields["kind"] in OWED_BY_COUNTERPARTY:
            self._counts["tenants"] += 1
            fields["counterparty"] = TENANTS
        if self._with[Role.KEY] or self._of["id"] is None:
            for column in self._with[Role.DAYS_OVERDUE]:
                if (cell := cell_at(row, column)) not in ("", "-", "–"):
                    add_days_overdue(fields, self.amounts.number(cell, column))
            mark_arrears(fields, fields["at"])
            is_dated = not fields.keys().isdisjoint(("maturity_date", "past_due_since"))
            self._counts["undated"] += not is_dated and fields.get("amount", 0) > 0

    def _identify(self, fields: dict[str, Any], row: list[Cell]) -> None:
        if self._of["id"] is None and self.debts:
            fields["id"] = self._ids.unique(self.debts.id_of(fields, row), fields)
        elif self._of["id"] is None and self._form:
            numbers = [
                text for text in texts_at(row, self._with[Role.PERSON]) if re.fullmatch(r"[\d./-]+", text)
            ]
            keys = numbers + texts_at(row, self._with[Role.KEY])
            fields["id"] = self._ids.unique(self._ids.composed(fields, keys), fields)
        elif self._is_account_number and "id" in fields:
            if fields["id"] in self._shared or "counterparty" in self.settings:
                fields["id"] = f"{fields.get('counterparty', '')} {fields['id']}".strip()
            if self._form:
                fields["id"] = self._ids.unique(fields["id"], fields)

    def _numbers_are_accounts(self) -> bool:
        """Unlike an id, an account number need not be unique."""
        column = self._of["id"]
        return column is not None and folded(column.field).startswith("konto")

    def _numbers_of_several_debtors(self) -> set[str]:
        debtors = defaultdict(set)
        if self._is_account_number and self._of["counterparty"]:
            for _, row in self._layout.rows():
                versions = (
                    cell_at(row, self._layout.stating(field)) for field in ("entity", "at", "revision")
                )
                debtors[self._text(row, "id"), *versions].add(self._text(row, "counterparty"))
        return {str(key[0]) for key, names in debtors.items() if len(names) > 1}

    def notes(self) -> Iterator[Phrase]:
        for name, remark in _REMARKS.items():
            if self._counts[name]:
                yield Phrase("{remark}: {count:,}", remark=remark, count=self._counts[name])
        yield from self.debts.notes() if self.debts else ()
        if self._tally.checked:
            yield Phrase("totals that agree with their rows: {checked:,}", checked=self._tally.checked)

    def _text(self, row: list[Cell], field: str) -> str:
        return text_of(cell_at(row, self._of[field]))
