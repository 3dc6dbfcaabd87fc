"""A letter before it is laid out."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    is_total: bool = False


@dataclass(frozen=True)
class Passage:
    heading: str
    paragraphs: Sequence[str] = ()
    figures: Sequence[Figure] = ()
    blank_lines: int = 0
    """To be filled in by hand."""


@dataclass(frozen=True)
class Letter:
    sender: str
    sender_address: list[str]
    recipient: list[str]
    details: list[tuple[str, str]]
    reference: str
    subject: list[str]
    refers_to: str | None
    opening: list[str]
    figures: list[Figure]
    table: list[list[str]]
    """Of several notices, with its head. The first two columns are words, the others amounts."""
    remarks: list[str]
    passages: list[Passage]
    closing: list[str]
    signatory: str
    annex: list[str]
    references: Sequence[str] = ()
    """The ids of several notices, since a later letter names just one of them."""
