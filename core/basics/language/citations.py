"""A paragraph's citation as German lawyers write it."""

import re
from functools import cache

from core.basics.language.phrase import Phrase

_IN_GERMAN = (
    (r"(?<=[\da-z])\((\d+[a-z]?)\)", r" Abs. \1"),
    (r"\((\d+[a-z]?)\)", r"Abs. \1"),
    (r"\bnos?\.", "Nr."),
    (r"\bsentences?\b", "Satz"),
    (r"\b[Tt]ables?\b", "Tabelle"),
    (r"\b[Aa]nnex\b", "Anlage"),
    (r"\bparagraphs?\b", "Tz."),
    (r"\bpara\.", "Tz."),
    (r"\bprinciple\b", "Grundsatz"),
    (r"\bunreduced\b", "ungekürzt"),
    (r"\bformula\b", "Formel"),
    (r"\band\b", "und"),
    (r"\bto\b", "bis"),
    (r"\bwith\b", "i. V. m."),
)


@cache
def cited(paragraph: str) -> Phrase:
    """§ 22(5) no. 1 becomes § 22 Abs. 5 Nr. 1."""
    german = str.__str__(paragraph)
    for pattern, words in _IN_GERMAN:
        german = re.sub(pattern, words, german)
    return Phrase.worded(paragraph, german)
