"""MT940 statements, with or without their SWIFT envelope."""

import datetime as dt
import re
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal
from typing import Any

import mt940

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.files.bank_messages.accounts import compact, is_iban
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, Item, Note, Page, Statement
from solvwatch.files.sources.source import Source
from solvwatch.files.sources.text import decoded
from solvwatch.files.sources.unread import MT942

NAME = "MT940"

# DTAUS-era programs end a line with @@.
_LINE_END = re.compile(r"\r\n|\r|\n|@@|(?<=\{4:)(?=:)")
_TAG = re.compile(r"[\s\x01\x03\ufeff-]*:(\d\d[A-Z]?):(.*)")
_HEADER_TAGS = ("20", "25", "25P", "28", "28C")
# The library stops at the first character that it does not expect, and would read 1.000,00 as 1.
_BALANCE = re.compile(r"[CD]\d{6}[A-Z]{3}\d{1,15},\d{0,3}", re.ASCII)
_COUNT = re.compile(r"\d{1,5}(/\d{1,5})?", re.ASCII)
_ENTRY = re.compile(r"\d{6}(?:\d{4}| {4})?(R?[CD])[A-Z]? ?(\d{1,15}),(\d{0,3})", re.ASCII)
_BANK_AND_NUMBER = re.compile(r"(\d{8}|[A-Z]{6}[A-Z0-9]{2}(?:[A-Z0-9]{3})?)/(.+)", re.ASCII)

Fields = list[tuple[str, str]]


def recognises(source: Source) -> bool:
    tags = {found[1] for line in _LINE_END.split(source.head_text) if (found := _TAG.match(line))}
    return bool(tags & {"25", "25P"}) and bool(tags & {"60F", "60M", "62F"})


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    paged: dict[str, Statement] = {}
    for line, fields in _messages(source):
        try:
            statement, is_final = _statement(source.name, line, fields)
        except Refused as refusal:
            yield Fault(source.name, line, Phrase.of(refusal))
            continue
        yield from _difference(statement, fields)
        if (page := paged.pop(statement.number, None)) and page.closing == statement.opening:
            statement = statement._replace(opening=page.opening)
        elif "60M" in dict(fields):
            statement = statement._replace(opening=None)
        if is_final:
            yield statement
        else:
            paged[statement.number] = statement
            yield Page(source.name, statement.number)


def _messages(source: Source) -> Iterator[tuple[int, Fields]]:
    """The first line of each field. The free text is not read, so its encoding does not matter."""
    start, fields = 1, Fields()
    seen: set[str] = set()
    for number, line in enumerate(_LINE_END.split(decoded(source.read(), source.encoding, lenient=True)), 1):
        if not (found := _TAG.match(line)):
            continue
        tag = found[1]
        is_closed = bool(seen & {"62F", "62M"})
        if fields and (tag == "20" or (is_closed and tag in (*_HEADER_TAGS, "60F", "60M"))):
            yield start, fields
            fields, seen = [], set()
        start = start if fields else number
        fields.append((tag, re.sub(r"-?\}.*|[-\x03\x1a]+$", "", found[2].strip()).strip()))
        seen.add(tag)
    if fields:
        yield start, fields


def _statement(file: str, line: int, fields: Fields) -> tuple[Statement, bool]:
    tags = dict(fields)
    if "62F" not in tags and "62M" not in tags:
        is_interim = tags.keys() & {"34F", "13D", "90C", "90D"}
        raise Refused(
            MT942 if is_interim else Phrase("the MT940 has no closing balance (:62F:); is it cut off?")
        )
    if not (account := compact(tags.get("25") or tags.get("25P", ""))):
        raise Refused(Phrase("the MT940 names no account (:25:)"))
    if sum(tag.startswith("62") for tag, _ in fields) > 1:
        raise Refused(Phrase("the MT940 has two closing balances (:62F:)"))
    day, currency, closing = _balance("62F" if "62F" in tags else "62M", tags)
    opening = next((_balance(tag, tags)[2] for tag in ("60F", "60M") if tag in tags), None)
    counted = (
        _parsed("28C", count) if _COUNT.fullmatch(count := tags.get("28C") or tags.get("28", "")) else {}
    )
    number, bank = account.removesuffix(currency).rstrip("/"), None
    if found := _BANK_AND_NUMBER.fullmatch(number):
        bank, number = found[1], found[2] if is_iban(found[2]) else number
    statement = Statement(
        file,
        line,
        NAME,
        number,
        currency,
        day,
        closing,
        opening,
        bank,
        sequence=int(counted.get("statement_number") or 0) or None,
        page=int(counted.get("sequence_number") or 0),
    )
    return statement, "62F" in tags


def _parsed(tag: str, text: str) -> dict[str, Any]:
    """Field by field, since an entry that the library cannot parse must not cost the balance."""
    message = mt940.models.Transactions()
    with suppress(RuntimeError, ValueError):
        message.parse(f":{tag}:{text}")
    return dict(message.data)


def _balance(tag: str, tags: dict[str, str]) -> tuple[dt.date, str, Decimal]:
    parsed = _parsed(tag, tags[tag]) if _BALANCE.fullmatch(tags[tag]) else {}
    for balance in parsed.values():
        day = balance.date
        return dt.date(day.year, day.month, day.day), balance.amount.currency, balance.amount.amount
    raise Refused(
        Phrase(":{tag}: {tags} is not a balance such as C261231EUR1234,56", tag=tag, tags=quoted(tags[tag]))
    )


def _difference(statement: Statement, fields: Fields) -> Iterator[Note]:
    """The balance is the bank's word and counts anyway; a difference shows a file that was edited."""
    entries = [_ENTRY.match(text) for tag, text in fields if tag == "61"]
    if statement.opening is None or not entries or not all(entries):
        return
    moved = sum(
        Decimal(f"{entry[2]}.{entry[3]}") * (1 if entry[1] in ("C", "RD") else -1)
        for entry in entries
        if entry
    )
    if statement.opening + moved != statement.closing:
        yield Note(
            statement.file,
            Phrase(
                "line {line}: the opening balance and the entries of account {number} give "
                "{opening}, but the closing balance, which counts, is {closing}",
                line=statement.line,
                number=statement.number,
                opening=statement.opening + moved,
                closing=statement.closing,
            ),
        )
