"""Exact values as they are shown. No contribution is ever calculated from these."""

from decimal import Decimal
from fractions import Fraction

from core.basics.exact import WIDE, round_half_up
from core.basics.language import Phrase, cited


def decimal(value: Fraction | int, most_places: int = 12, least_places: int = 0) -> Decimal:
    digits, places = round_half_up(value * 10**most_places), most_places
    while places > least_places and not digits % 10:
        digits, places = digits // 10, places - 1
    return Decimal(digits).scaleb(-places, WIDE)


def money(cents: Fraction | int) -> Decimal:
    """With more than two places only where the law does not round it."""
    return decimal(Fraction(cents, 100), 6, 2)


def phrase(reason: Phrase, paragraph: str, pct: Fraction | int | None = None) -> Phrase:
    said = Phrase.joined(", ", (reason, cited(paragraph))) if paragraph else reason
    return said if pct is None else Phrase("{said}: {pct:,f} %", said=said, pct=decimal(pct, 6))
