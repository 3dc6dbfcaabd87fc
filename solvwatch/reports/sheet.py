"""One printable sheet, filled from the top. It holds values only, so it shows what was calculated."""

import textwrap
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from alerts.basics import german

GRID = {"border": 1, "border_color": "#A6A6A6"}
BAND = {"bold": True, "bg_color": "#E3E3E3", **GRID}
MUTED = "#595959"
_EXACT_DIGITS = 15  # all that a spreadsheet keeps of a number
_LINE_HEIGHT = 14
_A4 = 9
# The points of height that fit on a page, for each unit of the width that is scaled to it.
_UPRIGHT, _SIDEWAYS = 7.7, 3.4
_PATTERNS = {"EUR": "#,##0.00", "%": '#,##0.00" %"', "count": "#,##0", "number": "0.00####"}


class Sheet:
    def __init__(self, book: Any, name: str, widths: Sequence[int], footer: str) -> None:
        self._book = book
        self.page = book.add_worksheet(name)
        self.widths = widths
        self.row = 0
        self._page_height, self._filled = _UPRIGHT * sum(widths), 0.0
        self._breaks: list[int] = []
        self._formats: dict[str, Any] = {}
        for column, width in enumerate(widths):
            self.page.set_column(column, column, width)
        self.page.set_paper(_A4)
        self.page.fit_to_pages(1, 0)
        self.page.hide_gridlines(2)
        self.page.set_footer(f"&L{footer}&RSeite &P von &N")

    def turn(self) -> None:
        self.page.set_landscape()
        self._page_height = _SIDEWAYS * sum(self.widths)

    @contextmanager
    def kept_together(self) -> Iterator[None]:
        """Rows that would run over the end of a page begin the next, unless they need more than one."""
        start, before = self.row, self._filled
        yield
        if self._filled - before <= self._page_height < self._filled:
            self._breaks.append(start)
            self.page.set_h_pagebreaks(self._breaks)
            self._filled -= before
        self._filled %= self._page_height

    def skip(self) -> None:
        self.row += 1
        self._filled += _LINE_HEIGHT + 1

    def across(self, text: str, **style: object) -> None:
        self.page.merge_range(self.row, 0, self.row, len(self.widths) - 1, "", self._format(**style))
        self.text(0, text, **style)
        self.end_row((text, sum(self.widths)))

    def cautions(self, cautions: dict[str, str]) -> None:
        for catchword, reason in cautions.items():
            self.across(f"{catchword}: {reason}", bold=True, font_color="#9C0006", bg_color="#FDECEA")

    def figure(self, column: int, value: Decimal | str, unit: str, **style: object) -> None:
        if isinstance(value, str):
            self.text(column, value, align="right", **style)
        elif len(value.as_tuple().digits) > _EXACT_DIGITS:
            self.text(column, german.number(value), align="right", **style)
        else:
            self.page.write_number(self.row, column, value, self._format(num_format=_PATTERNS[unit], **style))

    def text(self, column: int, text: str, **style: object) -> None:
        """Never a formula or a link, also after someone edits the cell."""
        cell_format = self._format(num_format="@" if len(text) <= 255 else "General", **style)
        if not text:
            self.page.write_blank(self.row, column, None, cell_format)
        else:
            # xlsxwriter would pass "<r>…</r>" on as markup.
            shown = f" {text}" if text.startswith("<r>") else text
            self.page.write_string(self.row, column, shown, cell_format)

    def end_row(self, *texts: tuple[str, int]) -> None:
        """Each text with the width that it has. Excel does not fit the height of merged cells by itself."""
        lines = (sum(len(textwrap.wrap(part, width)) for part in text.splitlines()) for text, width in texts)
        height = _LINE_HEIGHT * max(*lines, 1) + 3
        self.page.set_row(self.row, height)
        self._filled += height
        self.row += 1

    def _format(self, **style: object) -> Any:
        if (key := repr(style)) not in self._formats:
            self._formats[key] = self._book.add_format({"text_wrap": True, "valign": "top", **style})
        return self._formats[key]
