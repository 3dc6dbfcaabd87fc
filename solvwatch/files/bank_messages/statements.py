"""The statements of all files as deposits: one balance for each account and time."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.files.bank_messages import statement_order as order
from solvwatch.files.bank_messages.accounts import Account, StatementSection, as_iban, identity, is_iban
from solvwatch.files.bank_messages.sections import last_instant, section_of
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, Note, Page, Record, Statement, named_record
from solvwatch.files.common.standing import NAMESAKE, Standing


class _Key(NamedTuple):
    number: str
    currency: str
    bank: str | None
    """Only for a number that does not name its bank."""


def deposits(
    statements: Iterable[Statement], pages: Iterable[Page], options: ReadOptions
) -> Iterator[Record | Fault | Note]:
    section = section_of(options.mapping, "camt", StatementSection, close_time=options.close_time)
    accounts: defaultdict[_Key, list[Statement]] = defaultdict(list)
    for each in statements:
        names_bank = is_iban(each.number) or "/" in each.number
        bank = None if names_bank or not each.bank else each.bank.removesuffix("XXX")
        accounts[_Key(identity(each.number), each.currency, bank)].append(each)
    closed = {key.number for key in accounts}
    for page in dict.fromkeys(pages):
        if identity(page.number) not in closed:
            yield Note(
                page.file,
                Phrase(
                    "the closing balance of account {number} is on a later page", number=quoted(page.number)
                ),
            )
    holders: dict[tuple[str | None, str], _Key] = {}
    for key in sorted(accounts, key=str):
        own = accounts[key]
        try:
            yield from _Deposit(key, own, section, options, holders).read()
        except Refused as refusal:
            yield Fault(own[-1].file, own[-1].line, Phrase.of(refusal), whole=True)


class _Deposit:
    def __init__(
        self,
        key: _Key,
        statements: list[Statement],
        section: StatementSection,
        options: ReadOptions,
        holders: dict[tuple[str | None, str], _Key],
    ) -> None:
        self._key, self._statements, self._section, self._options = key, statements, section, options
        self._holders = holders
        self._named = max(statements, key=lambda each: (is_iban(each.number), each.bank is not None))
        self._number = as_iban(self._named.number)
        self._account: Account = section.account(self._named.number, key.currency, self._named.bank)
        self._entity = self._account.entity or options.entity

    def read(self) -> Iterator[Record | Note]:
        id, details, held = self._position()
        by_time: defaultdict[dt.datetime, list[Statement]] = defaultdict(list)
        for each in self._statements:
            close = last_instant(each.date, self._section.close_time)
            by_time[min(close, each.time or close)].append(each)
        times = sorted(by_time)
        yield from order.breaks([by_time[at] for at in times])
        before = None
        for at in times:
            day = by_time[at]
            chosen = order.latest(day, before)
            revision = order.revision_among(chosen, day)
            # Revision 0 is a figure of the ledger, which a statement for the same time replaces.
            if held and held.amount is not None and held.revision > 0:
                if held.at == at:
                    revision = order.revision_beside(held, chosen, day)
                if held.at == at or (held.at < at and (before is None or before.date < held.at.date())):
                    yield from self._break_after(held, id, chosen, day, revision, at)
            yield from self._records(chosen, at, {"id": id, "details": details, "revision": revision})
            before = before if chosen.is_interim else chosen

    def _position(self) -> tuple[str, str | None, Standing | None]:
        """The id, the ledger account that it is a part of, and what the monitor holds under that id."""
        own = self._number if self._key.currency == "EUR" else f"{self._number}/{self._key.currency}"
        namesake = f"{own}{NAMESAKE}{self._key.bank}"
        mapped, details = self._account.position, None
        id = mapped or own
        if self._section.is_shared(self._account):
            id, details = f"{mapped}/{namesake if self._key.bank else own}", mapped
        standing = self._options.standing(self._entity, "position", [id])
        if not mapped and self._key.bank and (namesake in standing or self._is_taken(id, standing.get(id))):
            id = namesake
        first = self._holders.setdefault((self._entity, id), self._key)
        if first != self._key:
            one, other = ("/".join(filter(None, (key.bank, *key[:2]))) for key in (first, self._key))
            raise Refused(
                Phrase(
                    "{one} and {other} are both mapped to position {id}; give each its own entry in "
                    "[camt.accounts]",
                    one=quoted(one),
                    other=quoted(other),
                    id=quoted(id),
                )
            )
        return id, details, standing.get(id)

    def _is_taken(self, id: str, held: Standing | None) -> bool:
        """By the account of the same number at another bank."""
        if held is None or held.counterparty is None or held.revision <= 0:
            return (self._entity, id) in self._holders
        bank = self._bank(self._named)
        ours = (
            self._key.bank,
            bank,
            self._section.bank(bank).id,
            f"bank of {self._number}",
        )
        return held.counterparty not in ours and held.counterparty.removesuffix("XXX") not in ours

    def _bank(self, statement: Statement) -> str:
        named = statement.bank if is_iban(statement.number) else self._named.bank
        return self._account.counterparty or named or f"bank of {self._number}"

    def _break_after(
        self, held: Standing, id: str, chosen: Statement, day: list[Statement], revision: int, at: dt.datetime
    ) -> Iterator[Note]:
        is_linked = any(held.amount in (each.opening, each.closing) for each in day)
        if is_linked or (chosen.opening is None and held.at < at) or chosen.is_interim:
            return
        counts = (
            Phrase("the monitor's")
            if (at, revision) < (held.at, held.revision)
            else Phrase("the statement's")
        )
        yield Note(
            chosen.file,
            Phrase(
                "the chain of balances of account {number} is broken: the statement of {date} does "
                "not follow the {amount} that the monitor holds for {id}; {counts} counts",
                number=chosen.number,
                date=chosen.date,
                amount=held.amount,
                id=quoted(id),
                counts=counts,
            ),
        )

    def _records(self, chosen: Statement, at: dt.datetime, fields: dict[str, object]) -> Iterator[Record]:
        bank = self._bank(chosen)
        party = self._section.bank(bank)
        envelope = {"entity": self._account.entity, "at": at}
        if stated := party.statement(bank):
            yield named_record(chosen.file, chosen.line, envelope | stated, self._options)
        position = {
            "type": "position",
            "kind": "deposit",
            "amount": f"{chosen.closing:f}",
            "currency": chosen.currency,
            "counterparty": party.id or bank,
        }
        mapped = self._account.model_dump(exclude={"position"})
        yield named_record(chosen.file, chosen.line, mapped | envelope | position | fields, self._options)
