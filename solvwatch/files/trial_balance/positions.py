"""Accounts as positions, and what the user should know about them."""

import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from core.basics.language import Phrase
from core.events.fields import quoted
from core.events.vocabulary import COUNTED_IN_UNITS, OFF_BALANCE, Kind
from solvwatch.files.common.records import Fault, Question
from solvwatch.files.tables.debt_names import sounds_payable
from solvwatch.files.tables.ledger import SIGNS, Ledger
from solvwatch.files.tables.terms import is_term
from solvwatch.files.tables.totals import agrees, in_german
from solvwatch.files.trial_balance.accounts import Booked
from solvwatch.files.trial_balance.figures import Figures

_SHOWN = 20
_LONGEST_NAME = 200
_KEPT_FOR_A_DEBIT = ("entity", "at", "revision", "id", "name", "currency", "counterparty")
_LOWERS = re.compile(r"abschreib|wertberichtig|\b(afa|ewb|pwb)\b|depreciation|allowance", re.IGNORECASE)


def position_of(account: Booked, is_named: bool) -> dict[str, Any]:
    name = account.name[:_LONGEST_NAME] if is_named and account.name else None
    fields, amount = {"id": account.number, "name": name} | account.fields, account.balance
    if account.kind == Kind.LIABILITY and amount > 0:
        fields = {field: fields.get(field) for field in _KEPT_FOR_A_DEBIT} | {"kind": Kind.OTHER_ASSET.value}
    elif account.kind in (Kind.LIABILITY, Kind.CREDIT_LINE_RECEIVED, *OFF_BALANCE):
        amount = abs(amount)
    elif account.kind == Kind.DEPOSIT:
        says = (account.name, *(map(str, account.rule.fields.values()) if account.rule else ()))
        if is_term(*says) and fields.keys().isdisjoint(("maturity_date", "notice_days", "on_demand")):
            fields["on_demand"] = False
    elif amount < 0 and account.kind not in COUNTED_IN_UNITS:
        fields.setdefault("contra", True)
    return fields | {"type": "position", "amount": amount}


def sign_doubts(
    file: str, accounts: list[Booked], figures: Figures, ledger: Ledger
) -> Iterator[Fault | Question | Phrase]:
    assets = [account for account in accounts if account.is_asset and account.balance]
    net = _sum(assets)
    credits = [account for account in assets if account.balance < 0]
    if net < 0 and any(account.kind != Kind.DEPOSIT for account in credits):
        cause = Phrase("the asset accounts add up to a credit of {value}", value=in_german(-net))
        if figures.is_marked or ledger.positive or 2 * len(credits) <= len(assets) + 1:
            yield Phrase("{cause}; check the signs and the mapping", cause=cause)
        else:
            advice = Phrase('if the list shows debits with a minus, set positive = "credit" under [table]')
            yield Fault(
                file,
                None,
                Phrase("{cause}, so the signs seem reversed; {advice}", cause=cause, advice=advice),
            )
            yield Question(file, "positive", SIGNS)
    if not figures.is_signed and (
        lowering := [a for a in assets if a.balance > 0 and _LOWERS.search(a.name)]
    ):
        advice = Phrase("set negate = true for those that are credits")
        yield Phrase(
            "the list shows no sides, so these count as assets: {lowering}; {advice}",
            lowering=_listed(lowering),
            advice=advice,
        )


def remarks(accounts: list[Booked], figures: Figures) -> Iterator[Phrase]:
    if ignored := [account for account in accounts if account.is_ignored]:
        yield Phrase(
            "accounts left out because the mapping file ignores them: {count:,}, with a balance "
            "of {ignored} ({ignored_2}): {ignored_3}",
            count=len(ignored),
            ignored=_sided(_sum(ignored)),
            ignored_2=_sides(ignored),
            ignored_3=_listed(ignored),
        )
    if debits := [account for account in accounts if account.kind == Kind.LIABILITY and account.balance > 0]:
        yield Phrase(
            "liability accounts with a debit balance count as other assets: {debits}",
            debits=_listed(debits),
        )
    if blank := [a for a in accounts if a.kind and all(line.balance is None for line in a.lines)]:
        yield Phrase("accounts that show no balance count as 0: {blank}", blank=_listed(blank))
    if twice := [account for account in accounts if not account.is_ignored and _has_twins(account)]:
        yield Phrase(
            "accounts with the same row more than once, which were added: {twice}", twice=_listed(twice)
        )
    if figures.is_signed and not agrees(_sum(accounts), Decimal(0), len(accounts), figures.rounding):
        difference = in_german(abs(_sum(accounts)))
        yield Phrase(
            "debits and credits differ by {difference} ({accounts}), as in an extract",
            difference=difference,
            accounts=_sides(accounts),
        )


def debts_left_out(accounts: list[Booked]) -> Iterator[Phrase]:
    if debts := [a for a in accounts if a.is_ignored and a.balance < 0 and sounds_payable(a.name)]:
        yield Phrase(
            "these ignored accounts sound like debts, which the liquidity ratio needs: {debts}; map them "
            "as liabilities with owed_as",
            debts=_listed(debts),
        )


def unknown(account: Booked) -> Phrase:
    about = f"{account.name[:60]}, " if account.name else ""
    about += _sided(account.balance)
    return Phrase(
        "account {number} has no kind; add it to [accounts] ({about})",
        number=quoted(account.number),
        about=about,
    )


def _has_twins(account: Booked) -> bool:
    rows = Counter(tuple(line.cells) for line in account.lines if line.amount)
    return any(count > 1 for count in rows.values())


def _sum(accounts: list[Booked]) -> Decimal:
    return sum((account.balance for account in accounts), Decimal(0))


def _sided(amount: Decimal) -> str:
    return in_german(abs(amount)) + (" S" if amount > 0 else " H" if amount else "")


def _sides(accounts: list[Booked]) -> str:
    debits = _sum([account for account in accounts if account.balance > 0])
    return Phrase(
        "debits {debits}, credits {debits_2}",
        debits=in_german(debits),
        debits_2=in_german(debits - _sum(accounts)),
    )


def _listed(accounts: list[Booked]) -> str:
    """The largest, where there are many."""
    largest = sorted(accounts, key=lambda account: -abs(account.balance))[:_SHOWN]
    shown = sorted(largest, key=lambda account: account.lines[0].row)
    more = (
        Phrase(" and {count:,} smaller ones", count=len(accounts) - _SHOWN) if len(accounts) > _SHOWN else ""
    )
    return ", ".join(f"{account.number} ({_sided(account.balance)})" for account in shown) + more
