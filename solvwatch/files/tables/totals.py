"""The lines of a printed list that are no items: totals, amounts carried over, page headers."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import accumulate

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
