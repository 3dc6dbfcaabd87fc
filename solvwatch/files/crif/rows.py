"""The schedule rows of CRIF files, checked and unrounded."""

import datetime as dt
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple, TypeVar

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, Note
from solvwatch.files.common.summaries import RefusedFiles
from solvwatch.files.common.times import read_time
from solvwatch.files.crif.layout import column_names, header_index
from solvwatch.files.sources.grids import Cell, Sheet
from solvwatch.files.sources.source import Source
from solvwatch.files.tables.cells import text_of
from solvwatch.files.tables.headers import folded
from solvwatch.files.tables.numbers import Convention

Parsed = TypeVar("Parsed")

PV, NOTIONAL = "PV", "Notional"
UNNAMED_SET = "default"
_RISK_TYPES = {"pv": PV, "notional": NOTIONAL}
_PRODUCT_CLASSES = {folded(name): name for name in ("Rates", "FX", "Credit", "Equity", "Commodity", "Other")}
_PRODUCT_CLASSES["ratesfx"] = "RatesFX"
_BY_MATURITY = ("Rates", "Credit")
_OTHER_MODELS = ("simm", "simmr", "simmp", "exempt")
_EMPTY = ("", "#N/A")
_SLASHED = re.compile(r"(\d\d?)[-/](\d\d?)[-/](\d{4}|\d\d)(?= |$)", re.ASCII)
_SCIENTIFIC = re.compile(r"[-+]?\d+(\.\d+)?[eE][-+]?\d{1,2}", re.ASCII)


class Row(NamedTuple):
    file: str
    line: int
    netting_set: str
    trade: str
    product_class: str
    risk_type: str
    end: dt.date | None
    currency: str | None
    amount: Fraction | None
    amount_usd: Fraction | None
    collect_under: frozenset[str] | None
    """The regulations; None if the row does not say."""
    post_under: frozenset[str] | None

    def fault(self, cause: Phrase) -> Fault:
        return Fault(self.file, self.line, cause, unit="row")


class Crif(NamedTuple):
    rows: list[Row]
    notes: list[Note]


def read_crif(sources: Iterable[Source], date: dt.date, options: ReadOptions) -> Crif:
    """Raises all faults at once. No row is skipped, since each changes its netting set's ratio."""
    items: list[Row | Fault | Note] = []
    for source in sources:
        try:
            items += _items(source, date, options)
        except Refused as refusal:
            items.append(Fault(source.name, None, Phrase.of(refusal)))
    if faults := [item for item in items if isinstance(item, Fault)]:
        raise RefusedFiles(faults)
    return Crif([row for row in items if isinstance(row, Row)], [n for n in items if isinstance(n, Note)])


def _items(source: Source, date: dt.date, options: ReadOptions) -> Iterator[Row | Fault | Note]:
    lines: list[_Line] = []
    for sheet in source.sheets():
        if not sheet.hidden and (header := header_index(sheet)) is not None:
            lines += _lines(source.name, sheet, header)
        elif sheet.name is not None:
            yield Note(source.name, Phrase("passed over the sheet {name}", name=quoted(sheet.name)))
    others = Counter(model for line in lines if (model := line.other_model()))
    for model, count in others.items():
        yield Note(
            source.name,
            Phrase(
                "passed over {count} row(s) of {model}; only the schedule is calculated",
                count=count,
                model=model,
            ),
        )
    lines = [line for line in lines if not line.other_model()]
    if not lines:
        raise Refused(
            Phrase("this CRIF has no schedule rows (RiskType PV or Notional); SIMM is not calculated")
        )
    amounts = (
        (Phrase("row {number}", number=line.number), text) for line in lines for text in line.amount_texts()
    )
    convention = Convention.of(options.decimal, amounts)
    for line in lines:
        try:
            yield line.row(date, convention)
        except RefusedFiles as refusal:
            yield from refusal.faults


def _lines(file: str, sheet: Sheet, header: int) -> Iterator["_Line"]:
    names = column_names(sheet.rows[header])
    for name, count in Counter(filter(None, names)).items():
        if count > 1:
            raise Refused(Phrase("the column {name} is there {count} times", name=name, count=count))
    for number, row in enumerate(sheet.rows[header + 1 :], header + 2):
        if any(cell != "" for cell in row[len(names) :]):
            raise Refused(
                Phrase(
                    "row {number} has more cells than the header; put a cell with a comma in quotes",
                    number=number,
                )
            )
        cells = {name: cell for name, cell in zip(names, row, strict=False) if name and cell not in _EMPTY}
        if cells and row != sheet.rows[header]:
            yield _Line(file, number, cells)


class _Line(NamedTuple):
    file: str
    number: int
    cells: dict[str, Cell]

    def other_model(self) -> str | None:
        model, risk_type = (folded(str(self.cells.get(name, ""))) for name in ("IMModel", "RiskType"))
        if model in _OTHER_MODELS:
            return str(self.cells["IMModel"])
        return "SIMM" if not model and risk_type.startswith(("risk", "param")) else None

    def amount_texts(self) -> list[str]:
        cells = (self.cells.get(name) for name in ("Amount", "AmountUSD"))
        return [cell for cell in cells if isinstance(cell, str)]

    def row(self, date: dt.date, convention: Convention) -> Row:
        self._optional("IMModel", lambda cell: _one_of(cell, {"schedule": "Schedule"}))
        if (valued := self._optional("ValuationDate", _date)) not in (None, date):
            raise self._refusal(
                "ValuationDate",
                Phrase("the row is as of {valued}, but --date is {date}", valued=valued, date=date),
            )
        product_class = self._required("ProductClass", lambda cell: _one_of(cell, _PRODUCT_CLASSES))
        row = Row(
            self.file,
            self.number,
            netting_set=self._optional("PortfolioID", _name) or UNNAMED_SET,
            trade=self._required("TradeID", _name),
            product_class=product_class,
            risk_type=self._required("RiskType", lambda cell: _one_of(cell, _RISK_TYPES)),
            end=self._optional("EndDate", _date),
            currency=self._optional("AmountCurrency", _currency),
            amount=self._optional("Amount", lambda cell: _amount(cell, convention)),
            amount_usd=self._optional("AmountUSD", lambda cell: _amount(cell, convention)),
            collect_under=self._optional("CollectRegulations", _regulations),
            post_under=self._optional("PostRegulations", _regulations),
        )
        if row.end is None and row.risk_type == NOTIONAL and product_class in _BY_MATURITY:
            raise self._refusal(
                "EndDate",
                Phrase(
                    "missing, and the rate for {product_class} depends on it", product_class=product_class
                ),
            )
        if row.amount_usd is None and (row.amount is None or row.currency is None):
            raise self._refusal("Amount", Phrase("give Amount with AmountCurrency, or AmountUSD"))
        return row

    def _optional(self, column: str, parse: Callable[[Cell], Parsed]) -> Parsed | None:
        return self._required(column, parse) if column in self.cells else None

    def _required(self, column: str, parse: Callable[[Cell], Parsed]) -> Parsed:
        if column not in self.cells:
            raise self._refusal(column, Phrase("missing"))
        try:
            return parse(self.cells[column])
        except Refused as refusal:
            raise self._refusal(column, Phrase.of(refusal)) from None

    def _refusal(self, column: str, cause: Phrase) -> RefusedFiles:
        return RefusedFiles([Fault(self.file, self.number, cause, column, unit="row")])


def _name(cell: Cell) -> str:
    return unicodedata.normalize("NFC", text_of(cell)).replace("\u00a0", " ")


def _one_of(cell: Cell, known: dict[str, str]) -> str:
    if found := known.get(folded(str(cell))):
        return found
    raise Refused(
        Phrase(
            "{cell} is not {values}",
            cell=quoted(str(cell)),
            values=Phrase.joined(Phrase(" or "), known.values()),
        )
    )


def _currency(cell: Cell) -> str:
    if not re.fullmatch("[A-Za-z]{3}", str(cell)):
        raise Refused(Phrase("{cell} is not a currency such as EUR", cell=quoted(str(cell))))
    return str(cell).upper()


def _amount(cell: Cell, convention: Convention) -> Fraction:
    if isinstance(cell, Decimal):
        return Fraction(cell)
    text = str(cell)
    if "%" in text:
        raise Refused(Phrase("{text} is not an amount", text=quoted(text)))
    # Risk systems write large amounts as 1.5e+07.
    return Fraction(Decimal(text) if _SCIENTIFIC.fullmatch(text) else convention.number(text))


def _date(cell: Cell) -> dt.date:
    if isinstance(cell, dt.date):
        return cell.date() if isinstance(cell, dt.datetime) else cell
    text = text_of(cell)
    if found := _SLASHED.match(text):
        if int(found[2]) > 12:
            raise Refused(
                Phrase("{text} does not have the day first; write it as 2026-12-31", text=quoted(text))
            )
        text = ".".join(found.groups()) + text[found.end() :]
    return read_time(text, lies_ahead=True).date()


def _regulations(cell: Cell) -> frozenset[str]:
    return frozenset(re.findall(r"[\w-]+", str(cell).upper())) - {"EXCLUDED"}
