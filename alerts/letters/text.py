"""A letter as plain text."""

import textwrap

from alerts.basics.authority import Authority
from alerts.letters.combined import Notices
from alerts.letters.content import ANNEX_TITLE, REFERENCES_TITLE, SALUTATION, SIGNATURES, VALEDICTION, compose
from alerts.letters.parts import Figure, Letter, Passage
from alerts.letters.typography import NO_BREAK_SPACE, keep_units_together

WIDTH = 78
SIGNATURE_WIDTH = 34


def letter_text(notice: Notices, authority: Authority) -> str:
    return laid_out(compose(notice, authority))


def laid_out(letter: Letter) -> str:
    details = [*letter.details, ("Unser Zeichen", letter.reference)]
    blocks = [
        [letter.sender, *letter.sender_address],
        letter.recipient,
        [f"{label + ':':<18}{value}" for label, value in details],
        [*letter.subject, *filter(None, [letter.refers_to])],
        [SALUTATION],
        *map(_wrapped, letter.opening),
        [line for figure in letter.figures for line in _figure_lines(figure)],
        _table_lines(letter.table),
        *map(_wrapped, letter.remarks),
        *map(_passage_lines, letter.passages),
        *map(_wrapped, letter.closing),
        [VALEDICTION, letter.sender],
        ["", _for_each_signature("_" * SIGNATURE_WIDTH), _for_each_signature(letter.signatory)],
    ]
    for title, entries in ((ANNEX_TITLE, letter.annex), (REFERENCES_TITLE, letter.references)):
        if entries:
            blocks.append([title, *(f"- {entry}" for entry in entries)])
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"


def _wrapped(paragraph: str, width: int = WIDTH) -> list[str]:
    lines = textwrap.wrap(
        keep_units_together(paragraph), width, break_long_words=False, break_on_hyphens=False
    )
    return [line.replace(NO_BREAK_SPACE, " ") for line in lines]


def _figure_lines(figure: Figure) -> list[str]:
    *leading, last = _wrapped(figure.label, WIDTH - 24)
    rule = ["-" * WIDTH] if figure.is_total else []
    return [*rule, *leading, f"{last} {figure.value:>{WIDTH - len(last) - 1}}"]


def _table_lines(table: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    return [
        "  ".join(f"{cell:{side}{width}}" for cell, side, width in zip(row, "<<>>>", widths, strict=True))
        for row in table
    ]


def _passage_lines(passage: Passage) -> list[str]:
    return [
        passage.heading,
        *(line for paragraph in passage.paragraphs for line in _wrapped(paragraph)),
        *(line for figure in passage.figures for line in _figure_lines(figure)),
        *["_" * WIDTH] * passage.blank_lines,
    ]


def _for_each_signature(text: str) -> str:
    return (f"{text:<{WIDTH - SIGNATURE_WIDTH}}" * SIGNATURES).rstrip()
