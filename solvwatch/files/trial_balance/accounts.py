"""The accounts of a trial balance: their rows added up, with what the mapping file makes of them."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.positions import Position
from core.events.vocabulary import OFF_BALANCE, Kind
from solvwatch.files.tables.cells import value_of
from solvwatch.files.tables.headers import target_of
from solvwatch.files.tables.ledger import Account, Ledger
from solvwatch.files.tables.numbers import IN_MAPPING
from solvwatch.files.trial_balance.lines import Line

DEBIT_PARTS = ("balance_sheet_loss", "interim_loss", "intangibles", "correction")


@dataclass
class Booked:
    number: str
    rule: Account | None
    fields: dict[str, Any]
    lines: list[Line] = field(default_factory=list)
    sign: int = 1
    """What turns the file's figures into debit positive."""

    @property
    def written(self) -> Decimal:
        return sum((line.amount for line in self.lines), Decimal(0))

    @property
    def balance(self) -> Decimal:
        return self.written * self.sign + 0

    @property
    def name(self) -> str:
        return next((line.name for line in self.lines if line.name), "")

    @property
    def is_ignored(self) -> bool:
        return self.rule is not None and self.rule.ignored

    @property
    def part(self) -> str | None:
        return self.rule.own_funds if self.rule else None

    @property
    def kind(self) -> str | None:
        return None if self.is_ignored or self.part else self.fields.get("kind")

    @property
    def treatment(self) -> Literal["mapped", "ignored", "unknown"]:
        return "ignored" if self.is_ignored else "mapped" if self.kind or self.part else "unknown"

    @property
    def is_asset(self) -> bool:
        return self.kind not in (None, Kind.LIABILITY, Kind.CREDIT_LINE_RECEIVED, *OFF_BALANCE)

    @property
    def is_credit(self) -> bool:
        """By its nature, whatever its balance."""
        return self.kind == Kind.LIABILITY or self.part not in (None, *DEBIT_PARTS)


def with_mapping(stated: dict[str, Any], rule: Account | None, ledger: Ledger) -> dict[str, Any]:
    """A cell goes before the account's entry, and that before the defaults."""
    fields = dict(stated)
    for name, cell in (*(rule.fields.items() if rule else ()), *ledger.defaults.items()):
        if (target := target_of(Position, name)) and target.path != ("type",):
            try:
                place(fields, target.path, value_of(cell, target.shape, target.field, IN_MAPPING))
            except Refused as refusal:
                raise Refused(
                    Phrase("{name} in the mapping file: {refusal}", name=name, refusal=refusal)
                ) from None
    return fields


def place(fields: dict[Any, Any], path: tuple[str | int, ...], value: object) -> None:
    if any(isinstance(step, int) for step in path):
        raise Refused(Phrase("in a trial balance, write a list in one cell"))
    for step in path[:-1]:
        fields = fields.setdefault(step, {})
    fields.setdefault(path[-1], value)


def set_signs(accounts: list[Booked], ledger: Ledger) -> None:
    """For a list that marks no sides. Its liabilities may be negative, or positive like its assets."""
    credits = [each for each in accounts if each.is_credit and not (each.rule and each.rule.negate)]
    are_positive = ledger.positive is None and sum(each.written for each in credits) > 0
    for each in accounts:
        if each.rule and each.rule.negate:
            each.sign = -1 if each.is_asset or each.part in DEBIT_PARTS else 1
        elif ledger.positive == "credit" or (each.is_credit and are_positive):
            each.sign = -1
