"""A balance sheet in the Formblatt of the JAbschlWUV: positions and own funds, with no mapping."""

import datetime as dt
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import MAX_ID_LENGTH
from core.events.vocabulary import Kind
from solvwatch.files.balance_sheet import assets, equity
from solvwatch.files.balance_sheet.assets import Treatment
from solvwatch.files.balance_sheet.outline import Line, Outline, RowRefused, is_equity
from solvwatch.files.balance_sheet.sides import ASSETS, LIABILITIES, Side, is_balance_sheet, sides_of
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, FaultCode, Item, Note, RefusedAs, record_of
from solvwatch.files.sources.source import Source
from solvwatch.files.tables.debt_names import owed_by_name
from solvwatch.files.tables.headers import folded
from solvwatch.files.tables.numbers import Convention
from solvwatch.files.tables.title import Title
from solvwatch.files.tables.totals import agrees, in_german

NAME = Phrase("balance sheet")

_NOT_ADOPTED = re.compile("zwischen(bilanz|abschluss)|vorlaeufig|entwurf|planbilanz")
_BESIDE_IT = re.compile("guv|gewinn|anhang|anlagen|spiegel|deckblatt|lagebericht|erlaeuter")
_GUARANTEES = re.compile("buergschaft|gewaehrleistung|eventualverbindlichkeit|haftungsverhaeltnis")
_DUE_SOON = Phrase(
    "for liquidity, debts from letting and supplies and other debts count as due within a month"
)
_NO_TERM = Phrase("the balance sheet gives no terms of loans and Sparbriefe; for liquidity, load their lists")


def recognises(source: Source) -> bool:
    is_likely = source.is_workbook or re.search("aktiv|passiv", folded(source.head_text))
    return bool(is_likely) and any(map(is_balance_sheet, source.sheets()))


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    sides: dict[str, Side] = {}
    for sheet in source.sheets():
        if is_balance_sheet(sheet):
            for side in sides_of(sheet):
                if sides.setdefault(side.name, side) is not side:
                    raise Refused(
                        Phrase("the workbook holds several balance sheets; keep the one that counts")
                    )
        elif _BESIDE_IT.search(folded(sheet.name or "")):
            yield Note(
                source.name,
                Phrase("the sheet {name!r} is no balance sheet, and was left out", name=sheet.name),
            )
        elif any(cell != "" for row in sheet.rows for cell in row):
            raise Refused(
                Phrase(
                    "the sheet {name!r} is no balance sheet; give it as a file of its own", name=sheet.name
                )
            )
    if len(sides) < 2:
        missing = LIABILITIES if ASSETS in sides else ASSETS
        raise Refused(
            Phrase("the balance sheet has no {missing}; give both sides in one file", missing=missing)
        )
    if sides[LIABILITIES].title.period is None:
        sides[LIABILITIES] = sides[LIABILITIES]._replace(title=sides[ASSETS].title)
    title = sides[ASSETS].title
    if (at := title.at(options)) is None:
        raise RefusedAs(
            FaultCode.NO_TIME,
            Phrase("no title such as 'Bilanz zum 31.12.2025' dates the balance sheet; give --at"),
        )
    if remark := title.remark(options):
        yield Note(source.name, remark)
    try:
        yield from _read(source, sides, replace(options, at=at))
    except RowRefused as refusal:
        yield Fault(source.name, refusal.row, Phrase.of(refusal), whole=True, unit="row")


def _read(source: Source, sides: dict[str, Side], options: ReadOptions) -> Iterator[Item]:
    texts = (
        (Phrase("row {row}", row=row.row), cell)
        for side in sides.values()
        for row in side.rows
        for cell in row.figures
        if isinstance(cell, str)
    )
    convention = Convention.of(options.decimal, texts)
    owned, owed = Outline(sides[ASSETS], convention), Outline(sides[LIABILITIES], convention)
    if not agrees(owned.total, owed.total, len(owned.items) + len(owed.items), owned.rounding):
        raise RefusedAs(
            FaultCode.WRONG_TOTAL,
            Phrase(
                "the {assets} adds up to {total} and the {liabilities} to {total_2}; a line is "
                "missing or changed",
                assets=ASSETS,
                total=in_german(owned.total),
                liabilities=LIABILITIES,
                total_2=in_german(owed.total),
            ),
        )
    ids, debtors, assumptions = Counter[str](), set[str](), list[Phrase]()
    for line, label, amount, treatment in _positions(owned, owed):
        if not amount:
            continue
        id = f"Bilanz: {label}"[: MAX_ID_LENGTH - 5]
        ids[id] += 1
        fields: dict[str, Any] = {
            "type": "position",
            "id": id if ids[id] == 1 else f"{id} ({ids[id]})",
            "kind": treatment.kind,
            "amount": amount,
            "counterparty": treatment.counterparty,
            "on_demand": treatment.on_demand,
        }
        if options.liquidity and treatment.kind is Kind.LIABILITY:
            fields |= _owed(line)
            if "notice_days" in fields:
                treatment = treatment._replace(assumption=_DUE_SOON)
            elif fields.get("owed_as") not in ("none", "savings_deposit"):
                treatment = treatment._replace(assumption=_NO_TERM)
        yield record_of(source, line.row, fields, options)
        if treatment.counterparty and treatment.counterparty not in debtors:
            debtors.add(treatment.counterparty)
            debtor = {"type": "counterparty", "id": treatment.counterparty, "country": "DE"}
            yield record_of(source, line.row, debtor | assets.DEBTORS[treatment.counterparty], options)
        if treatment.assumption and treatment.assumption not in assumptions:
            assumptions.append(treatment.assumption)
            yield Note(source.name, treatment.assumption)
    yield from _own_funds(source, sides[ASSETS], owned, owed, options)


def _positions(owned: Outline, owed: Outline) -> Iterator[tuple[Line, str, Decimal, Treatment]]:
    for line in owned.items:
        # Both are deducted from own funds instead.
        if not assets.INTANGIBLE.search(line.words) and not assets.UNCOVERED_LOSS.search(line.words):
            for label, amount, treatment in assets.parts_of(line):
                yield line, _named(line, label), amount, treatment
    for line in owed.items:
        if not is_equity(line):
            yield line, f"Passiva, {line.label}", line.value, Treatment(Kind.LIABILITY)
    guarantees = [line for line in owed.below if line.amount and _GUARANTEES.search(line.words)]
    if len(guarantees) > 1 and guarantees[0].value == sum(line.value for line in guarantees[1:]):
        del guarantees[0]
    for line in guarantees:
        yield line, line.label, line.value, Treatment(Kind.GUARANTEE, assets.OTHERS)


def _owed(line: Line) -> dict[str, Any]:
    """By the heading where that rules out a payment, and else by the item's own words."""
    heading = owed_by_name(line.path[0].label)
    if heading.get("owed_as") == "none":
        return heading
    return next(filter(None, (owed_by_name(each.label) for each in reversed(line.path))), {})


def _named(line: Line, label: str) -> str:
    """The Formblatt has some labels under two headings, and its numbers shift where an item is left out."""
    return f"{line.path[0].label}, {label}" if line.parent else label


def _own_funds(
    source: Source, side: Side, owned: Outline, owed: Outline, options: ReadOptions
) -> Iterator[Item]:
    heading = folded(" ".join(str(cell) for row in side.sheet.rows[: side.rows[0].row] for cell in row))
    if _NOT_ADOPTED.search(heading) or not _ends_a_year(side.title, options):
        text = Phrase(
            "this is no adopted balance sheet of a year's end, so it gives no own funds (KWG § 51a(7))"
        )
        yield Note(source.name, text)
        return
    lines = list(filter(is_equity, owed.items))
    amounts, notes = equity.own_funds(owned.items, lines)
    if amounts is not None:
        yield record_of(source, lines[0].row, {"type": "own_funds", **amounts}, options)
        notes.append(
            Phrase(
                "own funds are taken from it as an adopted balance sheet, with no correction item "
                "and no taxable reserves"
            )
        )
    yield from (Note(source.name, note) for note in notes)


def _ends_a_year(title: Title, options: ReadOptions) -> bool:
    day: dt.date | None = title.day or options.at
    return day is not None and (day.month, day.day) == (12, 31)
