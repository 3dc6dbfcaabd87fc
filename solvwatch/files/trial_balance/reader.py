"""One sheet's trial balance, from its rows to its events."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from core.events.iso_codes import CURRENCY_CODES
from core.events.positions import Position
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import (
    Fault,
    FaultCode,
    Item,
    LedgerAccount,
    Question,
    RefusedAs,
    named_record,
)
from solvwatch.files.sources.grids import cell_at
from solvwatch.files.tables.cells import text_of, value_of
from solvwatch.files.tables.columns import Column, resembled
from solvwatch.files.tables.headers import target_of
from solvwatch.files.tables.layout import BadRow
from solvwatch.files.tables.ledger import IGNORE, Ledger, spelt_as_mapped
from solvwatch.files.tables.rows import NO_TIME
from solvwatch.files.tables.title import Title, factor_of, period_in
from solvwatch.files.trial_balance import positions
from solvwatch.files.trial_balance.accounts import Booked, place, set_signs, with_mapping
from solvwatch.files.trial_balance.balances import Amounts, amounts_of, choices_of, closing_balances
from solvwatch.files.trial_balance.figures import Figures, convention_of
from solvwatch.files.trial_balance.header import Header, field_of
from solvwatch.files.trial_balance.lines import Is, Line, account_rows, lines_of
from solvwatch.files.trial_balance.own_funds import Opening, own_funds
from solvwatch.files.trial_balance.printed_totals import check_totals
from solvwatch.files.trial_balance.recognition import states_field

_VERSION = ("entity", "at", "revision")
_FOUND_ELSEWHERE = (None, "entity", "id", "name", "type", "kind", "amount")
"""A column such as Kontoart only sounds like one of these."""


class TrialBalance:
    def __init__(self, file: str, header: Header, ledger: Ledger, options: ReadOptions) -> None:
        self.file, self._header, self._ledger, self._options = file, header, ledger, options
        self._rows = account_rows(header, ledger)
        self._amounts = amounts_of(header, self._rows)
        self._title = Title.of(header.title_rows)
        self._convention = convention_of(self._amounts, header.body(), options.decimal)
        used = {column.place for each in self._amounts for column in (*each.columns, *each.marks)}
        used |= {header.account.place, (header.name or header.account).place}
        others = [c for c in header.columns if c.place not in used and c.header and c.field != IGNORE]
        self._stating = [
            c for c in others if field_of(c) not in ("id", "amount") and states_field(c, self._rows)
        ]
        self._stating = [column for column in self._stating if not self._is_client_number(column)]
        self._left_out = [column for column in others if column not in self._stating]

    def read(self) -> Iterator[Item | Phrase]:
        day = self._title.day or (self._options.at.date() if self._options.at else None)
        possible = closing_balances(self._amounts, self._ledger.balance_column, day)
        if doubts := [*self._misspelt(), *(self._ask(possible) if len(possible) != 1 else ())]:
            yield from doubts
            return
        figures = self._figures(possible[0])
        read = list(lines_of(self.file, self._header, figures, self._ledger))
        lines = [line for line in read if isinstance(line, Line)]
        faults = [fault for fault in read if isinstance(fault, Fault)]
        totals = list(check_totals(self.file, lines, figures.rounding))
        # A row that cannot be read would be reported again by each total that it is part of.
        yield from faults or totals
        accounts: dict[tuple[object, ...], Booked] = {}
        for line in lines:
            try:
                if line.what is Is.ACCOUNT:
                    self._book(line, accounts, figures.amounts)
            except Refused as refusal:
                yield Fault(self.file, line.row, Phrase.of(refusal), unit="row")
        yield from self._events(list(accounts.values()), figures)

    def _is_client_number(self, column: Column) -> bool:
        """The bookkeeping program's number for the one entity that the user has named."""
        if field_of(column) != "entity" or not self._options.entity or self._options.entity.isdecimal():
            return False
        values = {text_of(cell_at(row, column.place)) for row in self._rows}
        return len(values) == 1 and values.pop().isdecimal()

    def _misspelt(self) -> Iterator[Fault]:
        for column in self._left_out:
            values = {text_of(cell_at(row, column.place)) for row in self._rows} - {"", "EUR", "€"}
            like = "Währung" if values and values.issubset(CURRENCY_CODES) else resembled(column.field)
            if values and like and field_of(column._replace(field=like)) not in _FOUND_ELSEWHERE:
                cause = Phrase(
                    "unknown column; did you mean {like}? Rename it, or ignore it in the mapping file",
                    like=like,
                )
                yield Fault(self.file, self._header.row, cause, column.label, True, "row")

    def _ask(self, possible: list[Amounts]) -> Iterator[Fault | Question]:
        names = tuple(
            name for name, each in choices_of(self._amounts).items() if not possible or each in possible
        )
        cause = Phrase(
            "it is not clear that the closing balance stands in {quoted}; name its column in the "
            "mapping file, as [table] balance_column",
            quoted=Phrase.joined(Phrase(" or in "), map(quoted, names)),
        )
        yield Fault(self.file, self._header.row, cause, whole=True, unit="row")
        yield Question(self.file, "balance_column", names)

    def _figures(self, amounts: Amounts) -> Figures:
        """A column's own unit goes before the title's."""
        own = factor_of(amounts.column.header)
        return Figures(
            amounts, self._rows, self._convention, own if own > 1 or amounts.currency else self._title.factor
        )

    def _book(self, line: Line, accounts: dict[tuple[object, ...], Booked], amounts: Amounts) -> None:
        stated = self._stated(line)
        rule = None if "kind" in stated else self._ledger.account(line.number)
        number = spelt_as_mapped(line.number, rule)
        fields = with_mapping(stated, rule, self._ledger)
        key = (number.lstrip("0"), *map(fields.get, _VERSION))
        account = accounts.setdefault(key, Booked(number, rule, fields))
        currency = fields.get("currency", "EUR")
        unit = (line.balance.unit if line.balance else None) or amounts.currency
        if not account.is_ignored and unit not in (None, currency):
            raise Refused(
                Phrase(
                    "the balance is in {unit}, but the account's currency is {currency}",
                    unit=unit,
                    currency=currency,
                )
            )
        if not account.is_ignored and account.fields != fields:
            raise Refused(
                Phrase(
                    "account {number} is described differently in row {row}",
                    number=quoted(number),
                    row=account.lines[0].row,
                )
            )
        account.lines.append(line)

    def _stated(self, line: Line) -> dict[str, Any]:
        stated: dict[str, Any] = {}
        for column in self._stating:
            if (cell := cell_at(line.cells, column.place)) != "" and (
                target := target_of(Position, column.field)
            ):
                try:
                    place(stated, target.path, value_of(cell, target.shape, target.field, self._convention))
                except Refused as refusal:
                    raise Refused(Phrase.joined(": ", (column.label, refusal))) from None
        return stated

    def _events(self, accounts: list[Booked], figures: Figures) -> Iterator[Item | Phrase]:
        file = self.file
        if not figures.is_marked:
            set_signs(accounts, self._ledger)
        for each in accounts:
            yield LedgerAccount(file, each.number, each.name, each.balance, each.treatment)
            if each.treatment == "unknown" and each.balance:
                bad = BadRow(positions.unknown(each), self._header.account, kind=FaultCode.UNKNOWN_ACCOUNT)
                yield bad.fault(file, each.lines[0].row)
        yield from positions.sign_doubts(file, accounts, figures, self._ledger)
        title = self._title._replace(period=self._title.period or period_in(figures.amounts.label))
        options = replace(self._options, at=title.at(self._options))
        mapped = [account for account in accounts if account.kind]
        if options.at is None and any("at" not in account.fields for account in mapped):
            raise RefusedAs(FaultCode.NO_TIME, NO_TIME)
        is_named = self._header.name is None or self._header.name.field != IGNORE
        labels = {"id": self._header.account.label, "amount": figures.amounts.column.label}
        for account in mapped:
            record = named_record(
                file, account.lines[0].row, positions.position_of(account, is_named), options
            )
            yield record._replace(columns=labels)
        yield from own_funds(file, accounts, self._opening(), self._ledger, options)
        yield from positions.remarks(accounts, figures)
        yield from positions.debts_left_out(accounts) if options.liquidity else ()
        yield from self._notes(figures, title)

    def _opening(self) -> Opening | None:
        openings = [each for each in self._amounts if each.opens_year]
        if len(openings) != 1:
            return None
        figures = self._figures(openings[0])

        def of(account: Booked) -> Decimal:
            balances = filter(None, (figures.balance(line.cells) for line in account.lines))
            return sum((balance.amount for balance in balances), Decimal(0)) * account.sign

        return of

    def _notes(self, figures: Figures, title: Title) -> Iterator[Phrase]:
        unused = [name for name, each in choices_of(self._amounts).items() if each is not figures.amounts]
        if unused := unused + [column.label for column in self._left_out]:
            chosen = figures.amounts.label or figures.amounts.column.label
            yield Phrase(
                "columns left out: {unused}; the balance is {chosen}",
                unused=", ".join(unused),
                chosen=chosen,
            )
        if figures.factor > 1:
            yield Phrase("the amounts are in units of {factor:,} euros", factor=figures.factor)
        if remark := title.remark(self._options):
            yield remark
