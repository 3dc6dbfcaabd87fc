"""The booked balances in camt.053 statements and camt.052 reports."""

import datetime as dt
from collections.abc import Iterator
from decimal import Decimal
from xml.etree.ElementTree import Element

from core.basics.dates import BERLIN
from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.files.bank_messages import iso20022 as iso
from solvwatch.files.bank_messages.accounts import compact
from solvwatch.files.common.records import Fault, Page, Statement
from solvwatch.files.sources.safe_xml import parse_joined_xml
from solvwatch.files.sources.source import Source

STATEMENT, REPORT = "camt.053", "camt.052"
NO_BALANCE = Phrase("a camt.054 lists entries and no balance; ask the bank for camt.053")

_ELEMENTS = {STATEMENT: ("BkToCstmrStmt", "Stmt"), REPORT: ("BkToCstmrAcctRpt", "Rpt")}
_BANK = ("BIC", "BICFI", "ClrSysMmbId/MmbId", "Nm")


def statements(source: Source) -> Iterator[Statement | Page | Fault]:
    root = parse_joined_xml(source.read(), source.encoding)
    is_empty = True
    for format, (body, name) in _ELEMENTS.items():
        messages = {
            statement: message
            for message in root.iter()
            if message.tag.endswith(body)
            for statement in iso.children(message, name)
        }
        for line, statement in iso.numbered(source, root, name) if messages else ():
            is_empty = False
            try:
                yield from _read(source.name, line, format, messages.get(statement, root), statement)
            except Refused as refusal:
                yield Fault(source.name, line, Phrase.of(refusal))
    for line, _ in iso.numbered(source, root, "BkToCstmrDbtCdtNtfctn"):
        is_empty = False
        yield Fault(source.name, line, NO_BALANCE)
    if is_empty:
        raise iso.wrong_message(source, STATEMENT, REPORT)


def _read(file: str, line: int, format: str, message: Element, part: Element) -> Iterator[Statement | Page]:
    name = _ELEMENTS[format][1]
    number = compact(iso.required(part, "Acct/Id/IBAN", "Acct/Id/Othr/Id"))
    closings = _balances(part, "CLBD")
    if format == REPORT:
        # An interim balance is the newer one where the closing balance is that of the day before.
        closings += _balances(part, "ITBD")
    last = iso.text_at(part, f"{name}Pgntn/LastPgInd") or iso.text_at(message, "GrpHdr/MsgPgntn/LastPgInd")
    if (last or "").lower() in ("false", "0"):
        # A message's page may hold whole statements; their balances are final.
        if not closings or iso.children(part, f"{name}Pgntn") or part is iso.children(message, name)[-1]:
            yield Page(file, number)
            return
    elif not closings and format == REPORT:
        raise Refused(
            Phrase(
                "this camt.052 has no booked balance (CLBD or ITBD) for account {number}; ask the "
                "bank for camt.053",
                number=quoted(number),
            )
        )
    elif not closings:
        raise Refused(Phrase("account {number} has no closing booked balance (CLBD)", number=quoted(number)))
    text = iso.text_at(part, "CreDtTm") or iso.text_at(message, "GrpHdr/CreDtTm")
    moment = iso.moment(text, "CreDtTm") if text else None
    created = moment if isinstance(moment, dt.datetime) else None
    sequence = iso.text_at(part, "ElctrncSeqNb") or ""
    legal = iso.text_at(part, "LglSeqNb") or ""
    is_later_page = any(_is_intermediate(balance) for balance in iso.children(part, "Bal"))
    openings = [] if is_later_page else _balances(part, "OPBD") or _balances(part, "PRCD")
    by_day = {(_currency(balance, part), _day(balance)): balance for balance in closings}
    # Of a report's several balances for one day the last is the newest; a statement's must agree.
    for balance in by_day.values() if format == REPORT else closings:
        currency, day = _currency(balance, part), _day(balance)
        times = (iso.moment_at(balance, "Dt"), created) if format == REPORT else ()
        yield Statement(
            file,
            line,
            format,
            number,
            currency,
            day,
            closing=_amount(balance),
            opening=next((_amount(each) for each in openings if _currency(each, part) == currency), None),
            bank=iso.text_at(part, *(f"Acct/Svcr/FinInstnId/{name}" for name in _BANK)),
            sequence=int(sequence[-18:]) if sequence.isdecimal() else None,
            page=int(legal[-18:]) if legal.isdecimal() and not sequence else 0,
            created=created,
            is_interim=format == REPORT,
            time=next(
                (time for time in times if isinstance(time, dt.datetime) and _is_during(day, time)), None
            ),
        )


def _is_during(day: dt.date, time: dt.datetime) -> bool:
    """Midnight stands for a date alone."""
    return time.astimezone(BERLIN).date() == day and time.time() != dt.time()


def _balances(part: Element, code: str) -> list[Element]:
    coded = (each for each in iso.children(part, "Bal") if iso.text_at(each, "Tp/CdOrPrtry/Cd") == code)
    return [balance for balance in coded if not _is_intermediate(balance)]


def _is_intermediate(balance: Element) -> bool:
    return iso.text_at(balance, "Tp/SubTp/Cd") == "INTM"


def _amount(balance: Element) -> Decimal:
    amount = iso.number_at(balance, "Amt")
    direction = iso.required(balance, "CdtDbtInd")
    if direction not in ("CRDT", "DBIT"):
        raise Refused(
            Phrase("Bal/CdtDbtInd: {direction} is neither CRDT nor DBIT", direction=quoted(direction))
        )
    return amount.copy_negate() if direction == "DBIT" else amount


def _currency(balance: Element, part: Element) -> str:
    iso.required(balance, "Amt")
    currency = iso.children(balance, "Amt")[0].get("Ccy", "").strip() or iso.text_at(part, "Acct/Ccy")
    if currency is None:
        raise Refused(Phrase("the balance names no currency in Amt/@Ccy or Acct/Ccy"))
    return currency


def _day(balance: Element) -> dt.date:
    dated = iso.moment_at(balance, "Dt")
    return dated.date() if isinstance(dated, dt.datetime) else dated
