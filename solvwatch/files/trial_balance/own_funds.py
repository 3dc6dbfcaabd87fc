"""Own funds from mapped accounts, KWG § 51a(6) to (8)."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal

from core.basics.dates import BERLIN
from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import FaultCode, Record, RefusedAs, named_record
from solvwatch.files.tables.ledger import Ledger
from solvwatch.files.tables.totals import in_german
from solvwatch.files.trial_balance.accounts import DEBIT_PARTS, Booked

_AS_ADOPTED = ("reserves", "taxable_reserves")
_AS_RESOLVED = ("allocated_profit", "interim_profit")
"""A booking does not show that a profit's allocation was resolved, or that an auditor reviewed it."""

Opening = Callable[[Booked], Decimal]


def own_funds(
    file: str, accounts: list[Booked], opening: Opening | None, ledger: Ledger, options: ReadOptions
) -> Iterator[Record | Phrase]:
    """`opening` gives an account's balance as the year began, where the list has it."""
    by_part: defaultdict[str, list[Booked]] = defaultdict(list)
    for account in accounts:
        if account.part:
            by_part[account.part].append(account)
    if not by_part:
        return
    if options.at is None:
        raise RefusedAs(
            FaultCode.NO_TIME, Phrase("own funds need the list's date; put it into the title, or give --at")
        )
    day, adopted = options.at.astimezone(BERLIN).date(), _adoption(ledger, options.at)
    figures = dict(ledger.adopted_figures)
    for part, members in by_part.items():
        booked = sum((each.balance for each in members), Decimal(0)) * (1 if part in DEBIT_PARTS else -1)
        if booked < 0 and part not in (*DEBIT_PARTS, *_AS_RESOLVED):
            raise Refused(
                Phrase(
                    "the accounts of {part} add up to a debit of {value}; check their signs",
                    part=part,
                    value=in_german(-booked),
                )
            )
        booked, limit = max(booked, Decimal(0)), figures.get(part)
        if part in DEBIT_PARTS:
            figures[part] = max(booked, limit or booked)
            continue
        if part not in (*_AS_ADOPTED, *_AS_RESOLVED):
            figures[part] = booked
            continue
        if limit is None and part in _AS_RESOLVED:
            limit = Decimal(0)
        elif limit is None and day == adopted:
            limit = booked
        elif limit is None and opening and adopted == dt.date(day.year - 1, 12, 31):
            limit = max(-sum(map(opening, members), Decimal(0)), Decimal(0))
        elif limit is None:
            raise Refused(
                Phrase(
                    "{part} count only as adopted (KWG § 51a(7)), which this list does not show; "
                    "state them as of {adopted:%d.%m.%Y} in the mapping file, under [adopted] as "
                    "{part} = 15000000.00",
                    part=part,
                    adopted=adopted,
                )
            )
        figures[part] = min(booked, limit)
        if booked > limit:
            yield Phrase(
                "{booked} of {part} exceed what was adopted, and do not count",
                booked=in_german(booked - limit),
                part=part,
            )
    if missing := [part for part in ("member_capital", "reserves") if part not in figures]:
        raise Refused(
            Phrase(
                "own funds lack {missing}; map its accounts, or state it under [adopted]", missing=missing[0]
            )
        )
    if "departing_members" in by_part and "member_capital" in by_part:
        # Their accounts are apart from the remaining members', while the event deducts them from the whole.
        figures["member_capital"] += figures["departing_members"]
    row = min(account.lines[0].row for members in by_part.values() for account in members)
    yield named_record(file, row, {"type": "own_funds", **figures}, options)
    parts = "; ".join(f"{part} {in_german(amount)}" for part, amount in figures.items())
    yield Phrase("own funds are stated anew, with these parts and no others: {parts}", parts=parts)


def _adoption(ledger: Ledger, at: dt.datetime) -> dt.date:
    if ledger.adopted is None:
        raise Refused(
            Phrase(
                "accounts are mapped to own funds; give the date of the last adopted balance sheet "
                "in the mapping file, under [table] as adopted = 2025-12-31"
            )
        )
    if ledger.adopted > at.astimezone(BERLIN).date():
        raise Refused(
            Phrase(
                "[table] adopted is {adopted:%d.%m.%Y}, which is after the date of this list",
                adopted=ledger.adopted,
            )
        )
    return ledger.adopted
