"""What the mapping file says about tables: columns, accounts and defaults."""

import datetime as dt
import re
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from core.events.positions import Position
from solvwatch.files.common.mapping import MappingFile
from solvwatch.files.common.times import read_date
from solvwatch.files.sources.grids import Cell
from solvwatch.files.tables.headers import folded, is_field, names_field

IGNORE = "ignore"
OWN_FUNDS_PARTS = (
    "member_capital",
    "departing_members",
    "reserves",
    "taxable_reserves",
    "allocated_profit",
    "interim_profit",
    "balance_sheet_loss",
    "interim_loss",
    "intangibles",
    "correction",
    "third_party_capital",
)
SIGNS = ("debit", "credit")
_SETTINGS = Phrase("account_column, balance_column, positive, adopted, ignore_columns or ignore_sheets")
_SUB_ACCOUNT = re.compile(r"([0-9]{1,30})[ ./_-][0-9][0-9 ./_-]*")
_RANGE = re.compile(r"(\d{1,30})(?:\s*(?:-|–|\.\.)\s*(\d{1,30}))?", re.ASCII)


class Account(NamedTuple):
    fields: dict[str, Cell]
    negate: bool = False
    ignored: bool = False
    own_funds: str | None = None
    """The part of own funds that the account is. It is then no position."""
    key: str = ""


class Ledger:
    def __init__(self, mapping: MappingFile) -> None:
        self._file = mapping.name
        table = dict(mapping.section("table"))
        self._ignored_sheets = self._names(table, "ignore_sheets")
        self._columns = dict.fromkeys(self._names(table, "ignore_columns"), IGNORE)
        self.account_column = str(table.pop("account_column", ""))
        self.balance_column = str(table.pop("balance_column", ""))
        self.positive = table.pop("positive", None)
        if self.positive not in (None, *SIGNS):
            raise self._fault("table", "positive", Phrase('give "debit" or "credit"'))
        self.adopted = self._adoption(table.pop("adopted", None))
        self.adopted_figures = self._figures(mapping.section("adopted"))
        for key in table:
            raise self._fault("table", key, Phrase("unknown; use {settings}", settings=_SETTINGS))
        for header, field in mapping.section("columns").items():
            if not isinstance(field, str) or not (field == IGNORE or is_field(field)):
                raise self._fault(
                    "columns",
                    header,
                    Phrase('{field} is neither a field nor "{ignore}"', field=quoted(field), ignore=IGNORE),
                )
            self._columns[_key(header)] = field
        self.defaults = self._fields("defaults", mapping.section("defaults"))
        lists = mapping.sections.get("lists")
        entries = [self.defaults, *(lists.values() if isinstance(lists, dict) else ())]
        entries += mapping.section("accounts").values()
        self.gives_debtor = any(
            names_field(Position, name, "counterparty")
            for entry in entries
            if isinstance(entry, dict)
            for name in entry
        )
        self._named: dict[str, Account] = {}
        self._ranges: list[tuple[int, int, Account]] = []
        for key, rule in mapping.section("accounts").items():
            self._add_account(key, rule)
        self._ranges.sort(key=lambda entry: entry[1] - entry[0])

    @property
    def has_accounts(self) -> bool:
        return bool(self._named or self._ranges)

    def renamed(self, header: str) -> str:
        """The field that a column states, or IGNORE."""
        is_account = bool(self.account_column) and _key(header) == _key(self.account_column)
        return self._columns.get(_key(header), IGNORE if is_account and not is_field(header) else header)

    def ignores_sheet(self, name: str) -> bool:
        return _key(name) in self._ignored_sheets

    def account(self, number: str) -> Account | None:
        """The narrowest entry that covers it; leading zeros do not count."""
        if number not in self._named and (part := _SUB_ACCOUNT.fullmatch(number)):
            # 0010.02 belongs to 0010. But 2.740 is 2740 with a separator for thousands.
            grouped = re.fullmatch(r"[1-9][0-9]{0,2}([ .][0-9]{3})+", number)
            return None if grouped else self.account(part[1])
        if number in self._named or not re.fullmatch("[0-9]{1,30}", number):
            return self._named.get(number)
        return next((rule for low, high, rule in self._ranges if low <= int(number) <= high), None)

    def _add_account(self, key: str, rule: object) -> None:
        fault = partial(self._fault, "accounts", key)
        if rule == IGNORE:
            account = Account({}, ignored=True)
        else:
            fields: dict[str, Any] = dict(rule) if isinstance(rule, dict) else {"kind": rule}
            negate = fields.pop("negate", False)
            if not isinstance(negate, bool):
                raise fault(Phrase("negate is true or false"))
            part = fields.pop("own_funds", None)
            if part not in (None, *OWN_FUNDS_PARTS):
                raise fault(
                    Phrase(
                        "own_funds is one of {own_funds_parts}", own_funds_parts=", ".join(OWN_FUNDS_PARTS)
                    )
                )
            if part and fields:
                raise fault(Phrase("a part of own funds is no position, and has no fields"))
            account = Account(self._fields(f"accounts.{key}", fields), negate, own_funds=part, key=key)
        self._named[key] = account
        bounds = _RANGE.fullmatch(key)
        if not bounds:
            return
        low, high = int(bounds[1]), int(bounds[2] or bounds[1])
        if high < low:
            raise fault(Phrase("the range ends before it begins"))
        for first, last, _ in self._ranges:
            if (low, high) == (first, last) or low < first <= high < last or first < low <= last < high:
                raise fault(
                    Phrase(
                        "overlaps {first}-{last}, and neither lies inside the other", first=first, last=last
                    )
                )
        self._ranges.append((low, high, account))

    def _fields(self, section: str, given: dict[str, Any]) -> dict[str, Cell]:
        for name, value in given.items():
            if not is_field(name):
                raise self._fault(section, name, Phrase("unknown field"))
            if not isinstance(value, str | int | Decimal | dt.date | dt.time):
                raise self._fault(section, name, Phrase("give a text, a number, a date, true or false"))
        return {name: Decimal(value) if type(value) is int else value for name, value in given.items()}

    def _adoption(self, given: object) -> dt.date | None:
        try:
            return None if given is None else read_date(str(given))
        except Refused as refusal:
            raise self._fault("table", "adopted", Phrase.of(refusal)) from None

    def _figures(self, given: dict[str, Any]) -> dict[str, Decimal]:
        for part, amount in given.items():
            if part not in OWN_FUNDS_PARTS:
                raise self._fault(
                    "adopted",
                    part,
                    Phrase("unknown; use {own_funds_parts}", own_funds_parts=", ".join(OWN_FUNDS_PARTS)),
                )
            if not re.fullmatch(r"[0-9]{1,15}(\.[0-9]{1,2})?", str(amount)):
                raise self._fault("adopted", part, Phrase("give an amount in euros, such as 15000000.00"))
        return {part: Decimal(amount) for part, amount in given.items()}

    def _names(self, table: dict[str, Any], key: str) -> set[str]:
        names = table.pop(key, [])
        if not isinstance(names, list):
            raise self._fault("table", key, Phrase('give a list, such as ["Text"]'))
        return {_key(str(name)) for name in names}

    def _fault(self, section: str, key: str, cause: Phrase) -> Refused:
        return Refused(Phrase.of(self._file) + f", [{section}] {quoted(key)}: " + cause)


def _key(name: str) -> str:
    return folded(name) or name


def spelt_as_mapped(number: str, rule: Account | None) -> str:
    """Excel drops leading zeros. With those of the mapping file, CSV and xlsx give the same id."""
    if rule is None or not re.fullmatch("[0-9]+", number):
        return number
    if re.fullmatch("[0-9]+", rule.key):
        return rule.key
    padded = re.match("0[0-9]+", rule.key)
    return number.zfill(len(padded[0])) if padded else number
