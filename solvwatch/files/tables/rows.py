"""The rows of one table as records."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from typing import Any

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events import Event
from core.events.catalogue import BY_TYPE, TRADES_BY_PRODUCT
from core.events.fields import quoted
from core.events.positions import Position
from core.events.regimes import ADDED_MODELS
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, FaultCode, Item, Record, named_record, noted
from solvwatch.files.common.times import default_time
from solvwatch.files.sources.grids import Cell, column_letters
from solvwatch.files.tables.cells import choice, text_of, value_of
from solvwatch.files.tables.columns import Column
from solvwatch.files.tables.headers import Holds, Target, names_field, target_of
from solvwatch.files.tables.layout import BadRow, Layout, cell_at
from solvwatch.files.tables.ledger import Account, Ledger
from solvwatch.files.tables.list_forms import Role
from solvwatch.files.tables.numbers import IN_MAPPING, Convention, unit_of
from solvwatch.files.tables.position_rows import NoKind, PositionRows
from solvwatch.files.tables.rent_columns import RENT_ID
from solvwatch.files.tables.stated import Stated, nested, type_name, unstated_target
from solvwatch.files.tables.terms import months_between_payments, names_no_end, notice_days
from solvwatch.files.tables.title import Title
from solvwatch.files.tables.totals import Tally, is_surely_total

NO_TIME = Phrase("at: no time is stated; add a column `at` (Zeitpunkt), or give --at")

_MAY_BE_OPEN = ("maturity_date", "start_date", "past_due_since", "next_date", "final_amount")


class TableReader:
    def __init__(self, layout: Layout, ledger: Ledger, convention: Convention, options: ReadOptions) -> None:
        self._layout, self._ledger, self._convention, self._options = layout, ledger, convention, options
        self._columns = layout.with_role(Role.FIELD)
        self._headed = {column.place for column in layout.columns if column.header}
        self._sheet_type = layout.type_by_name()
        self._labels: dict[type[Event], dict[str, str]] = {}
        self._selectors = {
            field: next((column for column in self._columns if names_field(model, column.field, field)), None)
            for field, model in (("type", Position), ("product", BY_TYPE["trade"]))
        }
        self._title = Title.of(layout.title_rows())
        self.positions = PositionRows(layout, ledger, convention, options)
        self._remark: Phrase | None = None
        self._rents = Tally(Decimal(0))

    def read(self, body: Iterator[Item] | None = None) -> Iterator[Item]:
        """`body` reads the rows in another way than one by one."""
        layout = self._layout
        timed = [
            *(column.field for column in self._columns),
            *self._ledger.defaults,
            *self.positions.settings,
        ]
        if not (
            self._options.at or self._title.day or any(names_field(Position, name, "at") for name in timed)
        ):
            if any(layout.rows()):
                yield Fault(layout.file, None, NO_TIME, kind=FaultCode.NO_TIME)
            return
        if doubts := list(self.positions.choose_amount(self._title.factor)):
            yield from doubts
            return
        yield from self._row_by_row() if body is None else body
        yield from self.positions.debts.questions() if self.positions.debts else ()
        yield from noted(layout.file, self._notes())

    def _row_by_row(self) -> Iterator[Item]:
        has_asked = False
        for number, row in self._layout.rows():
            try:
                yield from self.items(number, row)
            except NoKind:
                yield from () if has_asked else self.positions.ask_for_kind(number)
                has_asked = True

    def is_plain(self) -> bool:
        """Neither the title nor the mapping file adds to what the cells say, beyond a time."""
        try:
            self._title.at(self._options)
        except Refused:
            return False
        factors = {self._title.factor, *(column.factor for column in self._layout.columns)}
        return self.positions.are_plain and not self._ledger.defaults and factors == {1}

    def items(self, number: int, row: list[Cell]) -> Iterator[Record | Fault]:
        """Once for each row, in their order."""
        try:
            yield from self._row(number, row)
        except BadRow as bad:
            yield self._fault(number, bad)

    def plain_items(self, number: int, row: list[Cell]) -> Iterator[Record | Fault]:
        """At any time, for a row of a plain table that is known to be an event."""
        try:
            yield from self._record(number, row, self.model(row), None)
        except BadRow as bad:
            yield self._fault(number, bad)

    def _row(self, number: int, row: list[Cell]) -> Iterator[Record | Fault]:
        try:
            model = self.model(row)
        except BadRow:
            if self.positions.is_item(row):
                raise
            return
        if model is Position and not self.positions.is_item(row):
            return
        if self._layout.holds_rents and self._is_total_of_rents(row):
            return
        self._check_width(row)
        account = self.positions.account(row) if model is Position else None
        if not (account and account.ignored):
            yield from self._record(number, row, model, account)

    def _is_total_of_rents(self, row: list[Cell]) -> bool:
        column = self._layout.stating("amount")
        cell = cell_at(row, column)
        amount = self.positions.amounts.number(cell, column) if column and cell != "" else None
        others = [text_of(each) for each in row if each not in ("", cell)]
        if others and not any(map(is_surely_total, others)):
            self._rents.add(amount, ())
            return False
        try:
            return self._rents.takes(others, False, amount)
        except Refused as refusal:
            raise BadRow(Phrase.of(refusal), column, True, FaultCode.WRONG_TOTAL) from None

    def _fault(self, number: int, bad: BadRow) -> Fault:
        fault = bad.fault(self._layout.file, number)
        if bad.whole and bad.column:
            cell = Phrase("cell {place}{number}: ", place=column_letters(bad.column.place), number=number)
            return fault._replace(cause=cell + bad.cause)
        return fault

    def _notes(self) -> Iterator[Phrase]:
        layout, used = self._layout, self.positions.amounts.columns
        unused = layout.with_role(Role.LEFT_OUT, Role.AMOUNT, *((Role.DEBIT, Role.CREDIT) if used else ()))
        if left_out := [column.label for column in unused if column not in used]:
            amount = Phrase("; the amount is {label}", label=used[0].label) if used else ""
            yield Phrase("columns left out: {left_out}{amount}", left_out=", ".join(left_out), amount=amount)
        if people := [column.label for column in layout.with_role(Role.PERSON)]:
            yield Phrase("names are not stored: {people}", people=", ".join(people))
        if self._title.factor > 1:
            yield Phrase(
                "the title gives the amounts in units of {factor:,} euros", factor=self._title.factor
            )
        if self._remark:
            yield self._remark
        yield from self.positions.notes()

    @cached_property
    def _time_of_positions(self) -> dt.datetime | None:
        self._remark = self._title.remark(self._options)
        return self._title.at(self._options)

    def time_of(self, model: type[Event]) -> dt.datetime | None:
        """For a row that states none."""
        # Own funds and the like are often titled with the last year's end, and hold since.
        at = self._time_of_positions if model is Position else None
        return at or self._options.at or self._title.at(self._options)

    @cached_property
    def _narrowest(self) -> int:
        return min((len(row) for _, row in self._layout.rows()), default=0)

    def _check_width(self, row: list[Cell]) -> None:
        for place, cell in enumerate(row):
            if cell != "" and place not in self._headed:
                raise BadRow(
                    Phrase("{cell} stands in a column without a header", cell=quoted(cell)),
                    Column(place, "", ""),
                )
        # An unquoted 1,5 among commas moves the rest of its row to the right.
        if (
            self._layout.sheet.name is None
            and len(row) > len(self._layout.columns)
            and len(row) > self._narrowest
        ):
            raise BadRow(
                Phrase("the row has more cells than the header; put quotes around a value with a separator")
            )

    def model(self, row: list[Cell]) -> type[Event]:
        model = self._selected(row, "type", BY_TYPE, self._sheet_type, "position")
        if model is BY_TYPE["trade"]:
            return self._selected(row, "product", TRADES_BY_PRODUCT, None, "")
        return model

    def _selected(
        self, row: list[Cell], field: str, models: dict[str, type[Event]], by_sheet: str | None, last: str
    ) -> type[Event]:
        column = self._selectors[field]
        defaults = (
            value
            for name, value in self._ledger.defaults.items()
            if names_field(BY_TYPE["trade"], name, field)
        )
        text = text_of(cell_at(row, column)) or by_sheet or str(next(defaults, last))
        if (name := choice(text, tuple(models), field)) not in models:
            cause = Phrase("{text} is not supported", text=quoted(text)) if text else "required"
            common = (name for name, model in models.items() if model not in ADDED_MODELS)
            raise BadRow(
                Phrase(
                    "{field}: {cause}; use one of {common}",
                    field=field,
                    cause=cause,
                    common=", ".join(common),
                ),
                column,
            )
        return models[name]

    def _record(
        self, number: int, row: list[Cell], model: type[Event], account: Account | None
    ) -> Iterator[Record | Fault]:
        stated: Stated = {}
        units: list[tuple[Column, str]] = []
        faults = []
        for column in self._filled(row, model):
            cell = cell_at(row, column)
            try:
                target = unstated_target(model, column.field, stated)
                value = self.value(row, column, target, model)
            except Refused as refusal:
                faults.append(self._fault(number, BadRow.of(refusal, column)))
            except BadRow as bad:
                faults.append(self._fault(number, bad))
            else:
                if value is not None:
                    stated[target.path] = self._in_units_of_one(value, column, target)
                if target.shape.has_decimals and target.shape.holds is not Holds.PAIRS:
                    shown = (unit_of(cell) if isinstance(cell, str) else None, column.currency)
                    units += [(column, unit) for unit in shown if unit]
        if faults:
            yield from faults
            return
        fields = self._completed(stated, model, account, row)
        for column, unit in units:
            if unit == column.currency != "EUR" and target_of(model, "currency"):
                fields.setdefault("currency", unit)
            if unit not in ("%", currency := fields.get("currency", "EUR")):
                raise BadRow(
                    Phrase(
                        "the cell is in {unit}, but the row's currency is {currency}",
                        unit=unit,
                        currency=currency,
                    ),
                    column,
                )
        record = named_record(self._layout.file, number, fields, self._options)
        yield record._replace(columns=self._labels_of(model))

    @cached_property
    def _position_columns(self) -> list[Column]:
        chosen = self.positions.amounts.columns or self._layout.with_role(Role.DEBIT, Role.CREDIT)
        others = [column for column in self._columns if column not in chosen]
        return sorted(
            [*others, *(column._replace(field="amount") for column in chosen)], key=lambda c: c.place
        )

    def columns_of(self, model: type[Event]) -> list[Column]:
        return self._position_columns if model is Position else self._columns

    def _filled(self, row: list[Cell], model: type[Event]) -> list[Column]:
        """A debit and a credit cell make one amount."""
        filled = [column for column in self.columns_of(model) if cell_at(row, column) != ""]
        sides = [column for column in filled if column.role in (Role.DEBIT, Role.CREDIT)]
        return [column for column in filled if column not in sides[1:]] if sides else filled

    def value(self, row: list[Cell], column: Column, target: Target, model: type[Event]) -> Any:
        cell = cell_at(row, column)
        if model is Position:
            if target.path == ("amount",):
                return self.positions.amounts.of(row)
            if target.field == "notice_days":
                return notice_days(text_of(cell), column.header) if cell not in ("-", "–") else None
            if target.field == "every_months":
                is_months = target_of(model, column.header) == target
                return months_between_payments(text_of(cell), "months" if is_months else column.header)
            if target.field in _MAY_BE_OPEN and isinstance(cell, str) and names_no_end(cell):
                return None
        return value_of(cell, target.shape, target.field, self._convention)

    def _in_units_of_one(self, value: Any, column: Column, target: Target) -> Any:
        """A column's own unit goes before the title's."""
        factor = column.factor if column.unit else self._title.factor
        if factor == 1 or not (target.shape.item or target.shape).is_money:
            return value
        if isinstance(value, list) and all(isinstance(item, Decimal) for item in value):
            return [item * factor for item in value]
        if not isinstance(value, Decimal):
            raise BadRow(Phrase("amounts in thousands cannot be written as JSON"), column)
        return value * factor

    def _completed(
        self, stated: Stated, model: type[Event], account: Account | None, row: list[Cell]
    ) -> dict[str, Any]:
        """A cell goes before the list's entry, that before the account's, and that before the defaults."""
        entries = (self.positions.settings if model is Position else {}, account.fields if account else {})
        for name, cell in (item for entry in (*entries, self._ledger.defaults) for item in entry.items()):
            target = target_of(model, name)
            if target and target.path not in stated and target.path != ("type",):
                try:
                    stated[target.path] = value_of(cell, target.shape, target.field, IN_MAPPING)
                except Refused as refusal:
                    raise BadRow(
                        Phrase("{name} in the mapping file: {refusal}", name=name, refusal=refusal)
                    ) from None
        fields: dict[str, Any] = nested(stated) | {"type": type_name(model)}
        if "at" not in fields:
            fields["at"] = default_time(fields, self.time_of(model))
        if fields["at"] is None:
            raise BadRow(NO_TIME, kind=FaultCode.NO_TIME)
        if model is Position:
            self.positions.complete(fields, row, account)
        if fields["type"] == "rent":
            fields.setdefault("id", RENT_ID)
        if fields["type"] == "country":
            fields.setdefault("classifications", {})
        return fields

    def _labels_of(self, model: type[Event]) -> dict[str, str]:
        if model not in self._labels:
            self._labels[model] = {
                ".".join(map(str, path)): column.label
                for column in reversed(self.columns_of(model))
                if (target := target_of(model, column.field))
                for path in (target.path, target.path[:1])
            }
        return self._labels[model]
