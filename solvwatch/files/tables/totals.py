"""The lines of a printed list that are no items: totals, amounts carried over, page headers."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import accumulate

from core.basics.errors import Refused
from core.basics.language import Phrase

_DECORATION = r"[\W_]*(?:(?:[A-Z]|[IVX]+|\d+)[.)] +)?"
_SURELY_TOTAL = re.compile(
    rf"{_DECORATION}(?:"
    r"(?:zwischen|gesamt|end|teil|bilanz|klassen|kontenklassen|gruppen|konten|seiten|listen)?summen?\b(?!-)"
    r"|(?:sub|grand )-?total\b|sum\b|su\.|zw\.?[- ]?su(?:mme)?\b|[Σ∑]|gesamt(?:saldo|ergebnis|betrag)\b"
    r"|(?:totals?|gesamt|insgesamt|zusammen)[\W_]*$"
    r"|(?:total|gesamt|saldo|ergebnis):? (?:konten|account )?(?:klasse|gruppe|class|group)\b)",
    re.IGNORECASE,
)
_PERHAPS_TOTAL = re.compile(
    rf"{_DECORATION}(?:totals?|gesamt|insgesamt)\b(?!-)"
    r"|.*\b(?:insgesamt|gesamt|zusammen|total|summe|zwischensumme)[\W_]*$",
    re.IGNORECASE,
)
_CARRIED = re.compile(
    r"[\W_]*(?:(?:seiten)?(?:ü|ue)bertrag|(?:balance )?(?:carried|brought) (?:forward|over))"
    r"(?:[\W\d_]|von|auf|nach|aus|der|vorseite|folgeseite|nächste|seite|blatt|s\.|from|to|page)*",
    re.IGNORECASE,
)
WORDS_OF_TOTALS = (
    r"(?i)sum|su\.|zw\.?[- ]?su|total|gesamt|zusammen|saldo|ergebnis|[Σ∑]|bertrag|carried|brought"
    r"|(?-i:[\x{130}\x{131}])"
)
"""In the syntax of polars. What the patterns above match has one, or a Turkish i that they take for i."""
_PAGE = re.compile(r"\b(?:Seite|Blatt|Page):? ?\d+(?: ?(?:/|von|of) ?\d+)?\b", re.IGNORECASE)
_MISMATCHES_SOUGHT = 20
_LIST_TOTAL = re.compile(
    r"(?:(?:konto|end|mieter|depot|gesamt)?(?:saldo|bestand)|(?:depot|gesamt)(?:wert|forderung(?:en)?|rückstand))"
    r"(?:\W*$|:? (?:\d|per\b|zum\b|mieter\b|konto\b))|(?:.*\s)?(?:teil)?ergebnis\W*$",
    re.IGNORECASE,
)
_STATISTIC = re.compile(r"durchschnitt|anzahl\b|gewichtet|mittelwert|ø(?!\w)", re.IGNORECASE)


def is_total(text: str) -> bool:
    """Such as "Summe Klasse 0" or "Anlagevermögen insgesamt"."""
    return is_surely_total(text) or _PERHAPS_TOTAL.match(text) is not None


def is_surely_total(text: str) -> bool:
    """Not "Wohnbauten gesamt" or "Total Energies", which an item may be called too."""
    return _SURELY_TOTAL.match(text) is not None


def is_carried_over(text: str) -> bool:
    """The running total at the foot or head of a page."""
    return _CARRIED.fullmatch(text) is not None


def is_page_mark(text: str) -> bool:
    return _PAGE.search(text) is not None


def rows_totalled(above: Sequence[Decimal], printed: Decimal, rounding: Decimal = Decimal(0)) -> int | None:
    """How many of the last amounts add up to the printed total; None if no run of them does.

    `rounding` is the step of figures that were rounded one by one, as in TEUR.
    """
    for count, running in enumerate(accumulate(reversed(above)), 1):
        if agrees(running, printed, count, rounding):
            return count
    return 0 if printed == 0 else None


def agrees(added: Decimal, printed: Decimal, count: int, rounding: Decimal = Decimal(0)) -> bool:
    return abs(added - printed) <= rounding * (count + 1) / 2


def in_german(amount: Decimal) -> str:
    """As the user finds it in the file: 1.234,56."""
    return f"{amount:,.2f}".translate(str.maketrans(",.", ".,"))


class Tally:
    """Tells the items of a printed table from its totals, and checks each total."""

    def __init__(self, rounding: Decimal) -> None:
        self._rounding = rounding
        self._amounts: list[Decimal] = []
        self._groups: defaultdict[str, list[Decimal]] = defaultdict(list)
        self._waiting: list[Iterable[tuple[Decimal, Sequence[str]]]] = []
        self._since_total = 0
        self._mismatches = 0
        self._has_gap = False
        self._are_identified = True
        self.checked = 0

    def add(self, amount: Decimal | None, groups: Sequence[str], is_identified: bool = True) -> None:
        """A total may also be that of a group, such as a kind or a currency, wherever its rows stand."""
        if amount is None:
            self._has_gap = True
            return
        self._are_identified &= is_identified
        if self._waiting:
            self._waiting.append([(amount, groups)])
        else:
            self._enter(amount, groups)

    def add_later(self, items: Iterable[tuple[Decimal, Sequence[str]]]) -> None:
        """Amounts and their groups, which are only read if a total follows."""
        self._waiting.append(items)

    def _enter(self, amount: Decimal, groups: Sequence[str]) -> None:
        self._amounts.append(amount)
        for group in groups:
            self._groups[group].append(amount)

    def _catch_up(self) -> None:
        for items in self._waiting:
            for amount, groups in items:
                self._enter(amount, groups)
        self._waiting.clear()

    def takes(self, labels: Sequence[str], has_own_id: bool, printed: Decimal | None) -> bool:
        """Whether the row is a total. One that may be an item too is a total if the rows above give it."""
        if not has_own_id and (not labels or any(map(is_surely_total, labels))):
            self._check(printed)
            return True
        if printed and any(map(is_total, labels)) and self._rows_giving(printed) > has_own_id:
            self._check(printed)
            return True
        return False

    def takes_undated(
        self, labels: Sequence[str], has_key: bool, has_number: bool, printed: Decimal | None
    ) -> bool:
        """The same for a list's row without a date. It stands out where all items have a number or a date."""
        stands_out = bool(self._amounts) and self._are_identified and not has_number
        is_worded = any(_LIST_TOTAL.match(label) or is_total(label) for label in labels)
        if any(map(is_surely_total, labels)) or (is_worded and stands_out):
            self._check(printed)
            return True
        if not has_number and any(map(_STATISTIC.match, labels)):
            return True
        if printed and labels and (is_worded or (stands_out and not has_key)):
            rows = self._rows_giving(printed)
            if is_worded and rows > has_number:
                self._check(printed)
                return True
            if rows > 1:
                self._has_gap = True
                raise Refused(
                    Phrase(
                        "this is the sum of the {rows} rows above; call it Summe, or give the item a number",
                        rows=rows,
                    )
                )
        return False

    def _rows_giving(self, printed: Decimal) -> int:
        self._catch_up()
        return rows_totalled(self._amounts, printed, self._rounding) or 0

    def _check(self, printed: Decimal | None) -> None:
        self._catch_up()
        first, self._since_total = self._since_total, len(self._amounts)
        # A row without a readable amount is a fault already.
        if printed is None or self._has_gap or self._mismatches >= _MISMATCHES_SOUGHT:
            return
        if rows_totalled(self._amounts, printed, self._rounding) is not None or any(
            agrees(sum(group, Decimal(0)), printed, len(group), self._rounding)
            for group in self._groups.values()
        ):
            self.checked += 1
            return
        self._mismatches += 1
        added = sum(self._amounts[first:] or self._amounts, Decimal(0))
        raise Refused(
            Phrase(
                "the total is {printed}, but its rows add up to {added}, a difference of "
                "{printed_2}; a row is missing or was changed",
                printed=in_german(printed),
                added=in_german(added),
                printed_2=in_german(printed - added),
            )
        )
