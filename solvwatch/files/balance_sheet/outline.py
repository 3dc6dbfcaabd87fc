"""A side's rows as items under their headings, checked against every printed total."""

import re
from dataclasses import dataclass, field
from decimal import Decimal

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.files.balance_sheet.sides import MARKER, Printed, Side
from solvwatch.files.sources.grids import Cell
from solvwatch.files.tables.headers import folded
from solvwatch.files.tables.numbers import Convention
from solvwatch.files.tables.totals import (
    agrees,
    in_german,
    is_carried_over,
    is_page_mark,
    is_total,
    rows_totalled,
)

_LETTERS = re.compile(
    "anlagevermoegen|umlaufvermoegen|(aktive|passive)?r?rechnungsabgrenzung(sposten)?|(aktive|passive)latentesteuern"
    "|aktiverunterschiedsbetrag.*|nichtdurcheigenkapital.*|eigenkapital|sonderposten.*|rueckstellungen"
    "|verbindlichkeiten"
)
_NUMERALS = re.compile(
    "immateriellevermoegensgegenstaende|sachanlagen|finanzanlagen|zumverkaufbestimmte.*|(andere)?vorraete"
    "|forderungenundsonstige.*|wertpapiere|fluessigemittel.*|geschaeftsguthaben|gezeichneteskapital"
    "|kapitalruecklagen?|(ergebnis|gewinn)ruecklagen|bilanz(gewinn|verlust).*"
)
_MEMO = re.compile(r"\W*(davon|darunter|dav\.|hiervon|rückständige|vorjahr|i\. ?v\.)", re.IGNORECASE)
_GOES_ON = re.compile(r"(\b(und|mit|aus|gegen|gegenüber|an|bei|der|des|von|für|sowie|denen|ein)|[,-])$")
_WHOLE_SIDE = re.compile(
    "bilanzsumme.*|(gesamt)?summe(der)?(aktiv|passiv).*|(aktiv|passiv)\\w*(gesamt|summe)"
)
_IN_WORDS = re.compile(r"(?<![\d.,])\d[\d.]*,\d\d(?!\d)")
_LOWERS = re.compile("verlust|fehlbetrag|einstellung|zuweisung|zufuehrung")
_EITHER_WAY = re.compile("gewinn|ueberschuss")


class RowRefused(Refused):
    def __init__(self, row: int, cause: Phrase) -> None:
        super().__init__(cause)
        self.row = row


@dataclass
class Line:
    row: int
    level: int
    label: str
    amount: Decimal | None
    parent: "Line | None" = None
    memos: list[tuple[str, Decimal]] = field(default_factory=list)
    """What the lines "davon …" say."""

    @property
    def path(self) -> list["Line"]:
        return [*self.parent.path, self] if self.parent else [self]

    @property
    def words(self) -> str:
        """The headings and the label, folded, with a slash between them."""
        return "/".join(folded(line.label) for line in self.path)

    @property
    def value(self) -> Decimal:
        """A loss is negative, though it is often printed without its sign."""
        amount, label = self.amount or Decimal(0), folded(self.label)
        if self.words.startswith("eigenkapital") and "gedeckt" not in label:
            if label.startswith("entnahme"):
                return abs(amount)
            lowers = _LOWERS.match(label) or (_LOWERS.search(label) and not _EITHER_WAY.search(label))
            if lowers and not re.search("(verlust|fehlbetrag).*(gewinn|ueberschuss)", label):
                return -abs(amount)
        return amount


class Outline:
    """`items` are the lines that no other line breaks down; `below` stand under the side's total."""

    def __init__(self, side: Side, convention: Convention) -> None:
        self.name = side.name
        self._convention, self._factor = convention, side.title.factor
        self.rounding = self._factor if self._factor > 1 else Decimal(0)
        self._is_numbered = any(MARKER.match(row.text) for row in side.rows)
        self._lines: list[Line] = []
        self._totals: list[tuple[Printed, Decimal]] = []
        self._end: tuple[Printed, Decimal] | None = None
        self.below: list[Line] = []
        previous = None
        for row in side.rows:
            if not is_carried_over(row.text) and not (row.is_blank and is_page_mark(row.text)):
                previous = self._take(row, previous)
        stated = [line for line in self._lines if line.amount is not None]
        headings = {id(heading) for line in stated for heading in line.path[:-1]}
        self.items = [line for line in stated if id(line) not in headings]
        if sum(line.amount or 0 for line in self.items) < 0:  # an export that shows credits as negative
            for line in stated:
                line.amount = -(line.amount or Decimal(0))
        self.total = sum((line.value for line in self.items), Decimal(0))
        self._check([line for line in stated if id(line) in headings])

    def _take(self, row: Printed, previous: Printed | None) -> Printed:
        amounts = [self._amount(row, cell) for cell in row.figures]
        marker = MARKER.match(row.text)
        label = row.text[marker.end() :] if marker else row.text
        if self._end:
            self.below.append(Line(row.row, 0, label, amounts[0] if amounts else None))
        elif not marker and previous and self._continues(previous, label):
            if self._lines and self._lines[-1].row == previous.row:
                self._lines.pop()
            text = re.sub(r"(?<=\w)- (?!und|oder)(?=[a-zäöü])", "", f"{previous.text} {label}")
            return self._take(row._replace(text=text), None)
        elif _MEMO.match(label) or (
            previous and _MEMO.match(previous.text) and re.match("[-–]|aus |im ", label)
        ):
            written = [self._amount(row, text) for text in _IN_WORDS.findall(label)]
            if self._lines and (found := written or amounts):
                self._lines[-1].memos.append((folded(label), abs(found[0])))
            return row._replace(text=f"davon {label}")
        elif amounts and _WHOLE_SIDE.fullmatch(folded(label)):
            self._end = row, amounts[-1]
        elif not label or is_total(label):
            self._totals += [(row, amount) for amount in amounts]
        else:
            self._add(row, marker, label, amounts)
        return row

    def _continues(self, previous: Printed, label: str) -> bool:
        marker = MARKER.match(previous.text)
        words = folded(previous.text[marker.end() :] if marker else previous.text)
        if not previous.is_blank or not label or is_total(label) or _MEMO.match(label):
            return False
        if _GOES_ON.search(previous.text):
            return True
        is_heading = any(
            names.fullmatch(text) for names in (_LETTERS, _NUMERALS) for text in (words, folded(label))
        )
        return marker is not None and not is_heading

    def _add(self, row: Printed, marker: re.Match[str] | None, label: str, amounts: list[Decimal]) -> None:
        last = self._lines[-1] if self._lines else None
        if marker:
            level = marker.lastindex or 4
        elif _LETTERS.fullmatch(folded(label)) and not (last and "gedeckt" in label and is_equity(last)):
            level = 1
        elif _NUMERALS.fullmatch(folded(label)) or "gedeckt" in label:
            level = 2
        elif not amounts:
            return  # a page's title, or an item without a figure this year
        else:
            level = (
                5 if self._is_numbered and last and last.amount is None else max(last.level if last else 3, 3)
            )
        parent = next((line for line in reversed(last.path) if line.level < level), None) if last else None
        self._lines.append(Line(row.row, level, label, amounts[0] if amounts else None, parent))
        self._totals += [(row, amount) for amount in amounts[1:]]

    def _amount(self, row: Printed, cell: Cell) -> Decimal:
        try:
            number = cell if isinstance(cell, Decimal) else self._convention.number(str(cell))
        except Refused as refusal:
            raise RowRefused(row.row, Phrase.of(refusal)) from None
        return number * self._factor

    def _check(self, headings: list[Line]) -> None:
        for heading in headings:
            parts = [line.value for line in self.items if any(each is heading for each in line.path)]
            self._compare(heading.row, heading.label, heading.amount or Decimal(0), parts)
        for row, printed in self._totals:
            above = [line for line in self.items if line.row <= row.row]
            values = [line.value for line in above]
            if all(rows_totalled(values, each, self.rounding) is None for each in (printed, -printed)):
                named = "" if above and above[-1].row == row.row else folded(row.text)
                section = (
                    next((h for h in reversed(above[-1].path[:-1]) if folded(h.label) in named), None)
                    if above
                    else None
                )
                section = section or (above[-1].parent if above else None)
                parts = [line.value for line in above if any(each is section for each in line.path)]
                self._compare(row.row, row.text, printed, parts or values)
        if self._end:
            row, printed = self._end
            self._compare(row.row, row.text, printed, [line.value for line in self.items])

    def _compare(self, row: int, label: str, printed: Decimal, parts: list[Decimal]) -> None:
        added = abs(sum(parts, Decimal(0)))
        if not agrees(added, abs(printed), len(parts), self.rounding):
            raise RowRefused(
                row,
                Phrase(
                    "the total {label} is printed as {printed}, but its lines add up to {added}; a "
                    "line is missing or changed",
                    label=quoted(label),
                    printed=in_german(abs(printed)),
                    added=in_german(added),
                ),
            )


def is_equity(line: Line) -> bool:
    return line.words.startswith("eigenkapital")
