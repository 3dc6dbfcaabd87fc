"""A row of a list of loans taken or Sparbriefe issued: how it is owed, and its payments (LiqV § 7)."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal
from itertools import count, takewhile

from core.basics.dates import BERLIN
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import MAX_ID_LENGTH, quoted
from solvwatch.files.common.records import Fault, Question
from solvwatch.files.sources.grids import Cell
from solvwatch.files.tables.cells import choice, text_of
from solvwatch.files.tables.columns import Column
from solvwatch.files.tables.debt_names import is_bank
from solvwatch.files.tables.headers import folded
from solvwatch.files.tables.layout import BadRow, Layout, cell_at, texts_at
from solvwatch.files.tables.ledger import Account
from solvwatch.files.tables.list_forms import LOANS_TAKEN, SAVINGS_BONDS, Role
from solvwatch.files.tables.list_rows import Fields
from solvwatch.files.tables.list_settings import ANNUITY, OTHER_LENDERS
from solvwatch.files.tables.position_amounts import PositionAmounts
from solvwatch.files.tables.terms import end_of, is_bullet, months_between_payments, months_named_in
from solvwatch.files.tables.title import Title
from solvwatch.files.tables.totals import in_german

ID_PREFIXES = {LOANS_TAKEN.name: "Darlehen", SAVINGS_BONDS.name: "Sparbrief"}
_CHOICES = {ANNUITY: ("per_year", "per_payment"), OTHER_LENDERS: ("customer", "bank", "other")}
_MONTHS_CHECKED = 15
"""The last band ends after twelve, and a list may stay in use for a quarter."""
_LONGEST_NAME = 200
_OF_ACCOUNT = ("kind", "currency", "counterparty")
_REMARKS = {
    "repaid": Phrase("debts with a balance of 0, for which no payment counts"),
    "divided": Phrase("loans whose yearly sum was divided among the year's payments"),
    "endless": Phrase("loans that state no end, so that their instalments run on"),
    "paused": Phrase("loans whose next payment is more than one period away; check the dates"),
}


class DebtRows:
    def __init__(self, layout: Layout, amounts: PositionAmounts, settings: dict[str, Cell]) -> None:
        """Takes its own entries out of `settings`."""
        self._layout, self._amounts = layout, amounts
        self._is_loan = layout.form is LOANS_TAKEN
        self._answers = {
            name: choice(text_of(settings.pop(name, "")), choices, name) for name, choices in _CHOICES.items()
        }
        self._with = {role: layout.with_role(role) for role in Role}
        self._counts: Counter[str] = Counter()
        self.open: set[str] = set()
        """The settings that some row has needed and not found."""

    def inherited(self, account: Account | None) -> Account | None:
        """How and when the account is owed is a makeshift for the sum, which each row knows better."""
        if account is None or account.ignored or account.own_funds:
            return None
        fields = {name: cell for name, cell in account.fields.items() if name in _OF_ACCOUNT}
        return Account(fields, key=account.key)

    def states_kind(self) -> bool:
        """Sparbriefe that name no holder may be ones that the cooperative has bought."""
        title = folded(" ".join(self._layout.title_lines()))
        return bool(self._is_loan or self._with[Role.PERSON] or re.search("ausgegeben|verbindlichk", title))

    def complete(self, fields: Fields, row: list[Cell]) -> None:
        if fields["kind"] != "liability":
            return
        if self._are_credits_negative() and fields.get("amount"):
            fields["amount"] = -fields["amount"]
        if lender := next(iter(texts_at(row, self._with[Role.LENDER])), ""):
            fields["name"] = " ".join([lender, *filter(None, [fields.get("name")])])[:_LONGEST_NAME]
        if fields.get("amount") == 0:
            self._counts["repaid"] += 1
            for name in ("instalment", "final_amount", "notice_days", "on_demand"):
                fields.pop(name, None)
            fields["owed_as"] = "none"
        elif not self._is_loan:
            fields.setdefault("owed_as", "customer")
        elif "amount" not in fields:
            raise BadRow(Phrase("the loan states no Restschuld"))
        else:
            if "owed_as" not in fields:
                is_of_bank = is_bank(lender) or any(is_bank(c.header) for c in self._with[Role.LENDER])
                fields["owed_as"] = "bank" if is_of_bank else self._answer(OTHER_LENDERS)
            self._add_payments(fields, row)

    def id_of(self, fields: Fields, row: list[Cell]) -> str:
        """No name is part of it, since a lender may be a person, and an id cannot be erased."""
        dates = [f"{fields[name]:%d.%m.%Y}" for name in ("start_date", "maturity_date") if name in fields]
        numbers = [word for key in texts_at(row, self._with[Role.KEY]) for word in key.split()]
        prefix = ID_PREFIXES[(LOANS_TAKEN if self._is_loan else SAVINGS_BONDS).name]
        return " ".join([prefix, *(numbers or dates)])[: MAX_ID_LENGTH - 10]

    def _are_credits_negative(self) -> bool:
        """One minus among balances without is a slip, and stays one."""
        if "signs" not in self._counts:
            signs = {amount > 0 for amount in self._readable_amounts() if amount}
            self._counts["signs"] = signs == {False}
        return bool(self._counts["signs"])

    def _readable_amounts(self) -> Iterator[Decimal | None]:
        for _, row in self._layout.rows():
            try:
                yield self._amounts.of(row)
            except BadRow:
                continue

    def _answer(self, setting: str) -> str:
        """Until it is answered, the first choice lets the row's other faults be found."""
        if self._answers[setting] in _CHOICES[setting]:
            return self._answers[setting]
        self.open.add(setting)
        return _CHOICES[setting][0]

    def _add_payments(self, fields: Fields, row: list[Cell]) -> None:
        instalment = fields.pop("instalment", {})
        payment = self._payment(row)
        is_at_once = is_bullet(*texts_at(row, self._with[Role.RHYTHM] + self._with[Role.PRODUCT]))
        if payment is None and not is_at_once:
            raise BadRow(
                Phrase(
                    "the loan states no payment; give its Rate or Annuität with the interest, or "
                    "write endfällig under Zahlungsweise"
                ),
                next(iter(self._with[Role.PAYMENT] + self._with[Role.ANNUITY]), None),
            )
        months = self._months(row, payment[0]) if payment and payment[1] else None
        if payment is None or not payment[1] or (months is None and is_at_once):
            self._require_end(fields)
            fields.pop("final_amount", None)
            return
        if months is None or "next_date" not in instalment:
            raise BadRow(
                Phrase("an instalment needs its Zahlungsweise, and its date under Nächste Fälligkeit"),
                payment[0],
            )
        fields["instalment"] = instalment | {"amount": self._each(*payment, months), "every_months": months}
        today = fields["at"].astimezone(BERLIN).date()
        self._counts["paused"] += instalment["next_date"] > end_of(today, months, 7)
        self._counts["endless"] += "maturity_date" not in fields
        if is_at_once:
            self._require_end(fields)
            fields["final_amount"] = fields.get("final_amount") or fields["amount"]
        elif fields.get("final_amount"):
            self._require_end(fields)
        elif "final_amount" not in fields and not self.open:
            self._check_repaid(fields, today)
        if not fields.get("final_amount"):
            fields.pop("final_amount", None)

    def _payment(self, row: list[Cell]) -> tuple[Column, Decimal] | None:
        for column in self._with[Role.PAYMENT] + self._with[Role.ANNUITY]:
            if (cell := cell_at(row, column)) not in ("", "-", "–"):
                if "%" in f"{cell}{getattr(cell, 'format', '')}":
                    raise BadRow(Phrase("give the payment as an amount, not in per cent"), column)
                factor = column.factor if column.unit else Title.of(self._layout.title_rows()).factor
                return column, abs(self._amounts.number(cell, column)) * factor
        return None

    def _months(self, row: list[Cell], payment: Column) -> int | None:
        for column in self._with[Role.RHYTHM]:
            if (text := text_of(cell_at(row, column))) and not is_bullet(text):
                try:
                    return months_between_payments(text, column.header)
                except Refused as refusal:
                    raise BadRow.of(refusal, column) from None
        named = months_named_in(payment.header)
        return None if named == 12 else named  # a year's sum may be paid in parts

    def _each(self, column: Column, amount: Decimal, months: int) -> Decimal:
        covered = months_named_in(column.header)
        if covered is None and column.role is Role.ANNUITY and months != 12:
            covered = 12 if self._answer(ANNUITY) == "per_year" else months
        if covered in (None, months):
            return amount
        if covered != 12:
            raise BadRow(Phrase("the header and the Zahlungsweise name different periods"), column)
        self._counts["divided"] += 1
        return (amount * months / 12).quantize(Decimal("0.01"), ROUND_HALF_UP)

    @staticmethod
    def _require_end(fields: Fields) -> None:
        if fields.keys().isdisjoint(("maturity_date", "notice_days")) and not fields.get("on_demand"):
            raise BadRow(
                Phrase("give the Laufzeitende, on which the rest is due; the Zinsbindung is no maturity")
            )

    @staticmethod
    def _check_repaid(fields: Fields, today: dt.date) -> None:
        """Else what is left at the end would count nowhere."""
        end, instalment = fields.get("maturity_date"), fields["instalment"]
        if end is None or end > end_of(today, _MONTHS_CHECKED, 0):
            return
        dates = (end_of(instalment["next_date"], k * instalment["every_months"], 0) for k in count())
        paid = instalment["amount"] * sum(date > today for date in takewhile(lambda date: date <= end, dates))
        if paid < fields["amount"]:
            raise BadRow(
                Phrase(
                    "the instalments up to {end:%d.%m.%Y} pay only {paid} of {owed}; state what is left "
                    "then in a column Restbetrag",
                    end=end,
                    paid=in_german(paid),
                    owed=in_german(fields["amount"]),
                )
            )

    def questions(self) -> Iterator[Fault | Question]:
        causes = {
            ANNUITY: Phrase("it is not clear whether the Annuität is the year's sum or one payment"),
            OTHER_LENDERS: Phrase("it is not clear what the lenders are whose names show no bank"),
        }
        for setting in sorted(self.open):
            cause = Phrase(
                "{cause}; under [lists.{name}] in the mapping file, set {setting} to {choices}",
                cause=causes[setting],
                name=LOANS_TAKEN.name,
                setting=setting,
                choices=Phrase.joined(Phrase(" or "), map(quoted, _CHOICES[setting])),
            )
            yield self._layout.fault(self._layout.header_row, cause)
            yield Question(self._layout.file, setting, _CHOICES[setting])

    def notes(self) -> Iterator[Phrase]:
        for name, remark in _REMARKS.items():
            if self._counts[name]:
                yield Phrase("{remark}: {count:,}", remark=remark, count=self._counts[name])
        for column in self._with[Role.FIXED_RATE][:1]:
            yield Phrase(
                "{label} is no maturity, and was left out; for a loan that is to be repaid then, give "
                "that day as Laufzeitende, with its Restbetrag",
                label=column.label,
            )
