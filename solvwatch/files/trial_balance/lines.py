"""What each row of a trial balance is: an account, a total, a heading, or part of the page."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.files.common.records import Fault
from solvwatch.files.sources.grids import cell_at
from solvwatch.files.tables.cells import text_of, value_of
from solvwatch.files.tables.columns import Column
from solvwatch.files.tables.headers import Holds, Shape, folded
from solvwatch.files.tables.layout import BadRow
from solvwatch.files.tables.ledger import Ledger
from solvwatch.files.tables.numbers import Convention
from solvwatch.files.tables.title import Title
from solvwatch.files.tables.totals import is_carried_over, is_page_mark, is_surely_total, is_total
from solvwatch.files.trial_balance.figures import Balance, Figures
from solvwatch.files.trial_balance.header import Header, Row
from solvwatch.files.trial_balance.sides import figure_of

TITLE = re.compile(
    r"salden(liste|bilanz)|summen.{1,7}salden|\bsusa\b|trial balance|kontensalden", re.IGNORECASE
)
_NUMBER = re.compile(r"(?!\d\d?\.\d\d?\.(\d\d|20\d\d)\b|\d{4}-\d\d-\d\d)[A-Z]{0,3}[ -]?\d[\d ./_-]*[A-Za-z]?")
_WITH_NAME = re.compile(r"(\d[\d./-]{2,})\s+(?:[-–:]\s+)?([^\W\d].{2,})")
_GROUP = re.compile(r"(konten|account )?(klasse|gruppe|class|group)\b|\d+ ?[x*]+$", re.IGNORECASE)
_ASIDE = re.compile(r"\W*(davon|darunter|thereof|of which|anzahl|number of)\b", re.IGNORECASE)
_RESULT = re.compile(
    r"\W*(vorl\S+ )?((jahres|bilanz|perioden)?(überschuss|fehlbetrag|gewinn|verlust|ergebnis)|differenz|saldo"
    r"|(net )?(profit|loss|income|result))\b",
    re.IGNORECASE,
)


class Is(Enum):
    ACCOUNT = auto()
    TOTAL = auto()
    CARRIED = auto()
    RESULT = auto()
    """The year's profit, which a list works out and no account holds."""
    UNNAMED = auto()
    """An amount without an account, which had better be a total."""
    HEADING = auto()
    PAGE = auto()


@dataclass
class Line:
    row: int
    cells: Row
    what: Is
    number: str = ""
    name: str = ""
    balance: Balance | None = None

    @property
    def amount(self) -> Decimal:
        return self.balance.amount if self.balance else Decimal(0)

    @property
    def label(self) -> str:
        return f"{self.number} {self.name}".strip()


def is_account_number(text: str) -> bool:
    return _NUMBER.fullmatch(text) is not None


def account_rows(header: Header, ledger: Ledger) -> list[Row]:
    """Those that surely are accounts."""
    titles = _title_shapes(header)
    named = ((row, *_number_and_name(header, row, ledger)) for _, row in header.body())
    return [
        row
        for row, number, name in named
        if (is_account_number(number) or ledger.account(number))
        and not is_total(name)
        and _masked(row) not in titles
    ]


def lines_of(file: str, header: Header, figures: Figures, ledger: Ledger) -> Iterator[Line | Fault]:
    repeated = {_masked(row) for row in header.sheet.rows[header.first - 1 : header.last]} | _title_shapes(
        header
    )
    title = Title.of(header.title_rows)
    narrowest = min((len(row) for _, row in header.body()), default=0)
    for place, row in header.body():
        number, name = _number_and_name(header, row, ledger)
        line = Line(place, row, Is.PAGE, number, name)
        text = " ".join(text_of(cell) for cell in row if cell != "")
        is_account = is_account_number(number) or ledger.account(number) is not None
        try:
            if not is_account and (cause := _second_list(header, row, text, title)):
                cause = Phrase("{cause}; keep one list on a sheet", cause=cause)
                yield Fault(file, place, cause, whole=True, unit="row")
                return
            is_page = not is_account and is_page_mark(text) and not _is_sum(line)
            if not is_page and (_masked(row) not in repeated or _is_sum(line)):
                _read(line, is_account, header, figures, narrowest)
        except Refused as refusal:
            yield BadRow.of(refusal, figures.amounts.column).fault(file, place)
        else:
            yield line


def _read(line: Line, is_account: bool, header: Header, figures: Figures, narrowest: int) -> None:
    texts = (line.number, line.name)
    if any(map(is_carried_over, texts)) and not is_account:
        line.what = Is.CARRIED
    elif any(map(is_surely_total, texts)) or (not is_account and is_total(line.label)):
        line.what = Is.TOTAL
    elif is_account:
        line.what = Is.ACCOUNT
    elif not figures.has_amount(line.cells) or any(map(_ASIDE.match, texts)):
        _refuse_unread_figure(line, figures)
        line.what = Is.HEADING
        return
    elif _GROUP.match(line.label) or re.fullmatch(r"\*+", text_of(line.cells[0])):
        line.what = Is.TOTAL
    else:
        line.what = Is.RESULT if _RESULT.match(line.label) else Is.UNNAMED
    if line.what is Is.ACCOUNT:
        _check_cells(line, header, figures, narrowest)
    line.balance = figures.balance(line.cells, is_account=line.what is Is.ACCOUNT and not is_total(line.name))
    if line.balance is None and line.what is not Is.ACCOUNT:
        line.what = Is.HEADING


def _refuse_unread_figure(line: Line, figures: Figures) -> None:
    """A heading has no amount; a row with a mistyped one is no heading."""
    for column in figures.amounts.columns:
        figure = figure_of(cell_at(line.cells, column.place))
        if figure and re.match(r"#|-?\d[\d.]*\S*,\S\S\b", str(figure.number)):
            figures.balance(line.cells, is_account=False)


def _check_cells(line: Line, header: Header, figures: Figures, narrowest: int) -> None:
    value_of(cell_at(line.cells, header.account.place), Shape(Holds.TEXT), "id", Convention(None))
    width = len(header.columns)
    # An unquoted 1,5 among commas moves the rest of its row to the right.
    beyond = [cell for cell in line.cells[width:] if cell != ""]
    if header.sheet.name is None and (beyond or len(line.cells) > max(width, narrowest)):
        raise Refused(
            Phrase("the row has more cells than the header; put quotes around a value with a separator")
        )
    if line.name and len(line.cells) <= figures.amounts.column.place and len(line.number) > 2:
        raise Refused(
            Phrase("the row of account {number} ends before its balance", number=quoted(line.number))
        )


def _is_sum(line: Line) -> bool:
    return any(is_surely_total(text) or is_carried_over(text) for text in (line.number, line.name))


def _second_list(header: Header, row: Row, text: str, title: Title) -> str | None:
    """Its rows would be added to those of the first."""
    if TITLE.search(text) and title.day and (day := Title.of([row]).day) and day != title.day:
        return Phrase(
            "this page is of {day:%d.%m.%Y}, but the first is of {day_2:%d.%m.%Y}", day=day, day_2=title.day
        )
    first = header.sheet.rows[header.row - 1]
    is_header = folded(text_of(cell_at(row, header.account.place))) == folded(header.account.header)
    if is_header and _words(row) != _words(first) and len(_words(row)) > 2:
        return Phrase("this header differs from that in row {row}", row=header.row)
    return None


def _words(row: Row) -> list[str]:
    return [folded(text_of(cell)) for cell in row if cell != "" and not is_page_mark(text_of(cell))]


def _masked(row: Row) -> str:
    return re.sub(r"\d+", "0", " ".join(text_of(cell) for cell in row if cell != ""))


def _title_shapes(header: Header) -> set[str]:
    """The title's rows, which each page repeats with other numbers."""
    return {shape for row in header.title_rows if re.search(r"[^\W\d]", shape := _masked(row))}


def _number_and_name(header: Header, row: Row, ledger: Ledger) -> tuple[str, str]:
    number = text_of(cell_at(row, header.account.place)).replace("\u00a0", " ")
    if kept_as_text := re.fullmatch(r'="(.*)"|\'(\d+)', number):
        number = kept_as_text[1] or kept_as_text[2] or ""
    name = _name(row, header.name)
    if not name and not ledger.account(number) and (both := _WITH_NAME.fullmatch(number)):
        return both[1], both[2]
    if not number and not name:
        name = next((cell for cell in row if isinstance(cell, str) and re.search(r"[^\W\d]{4}", cell)), "")
    return number, name


def _name(row: Row, column: Column | None) -> str:
    return " ".join(text_of(cell_at(row, column.place)).split()) if column else ""
