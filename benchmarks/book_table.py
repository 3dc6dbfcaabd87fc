"""The seeded book with its positions as a German spreadsheet would save them."""

import csv
import json
import os
from decimal import Decimal
from pathlib import Path

from benchmarks.book import book_file, book_lines

HEADERS = {
    "at": "Zeitpunkt",
    "id": "Kennung",
    "kind": "Art",
    "amount": "Betrag",
    "currency": "Währung",
    "counterparty": "Gegenpartei",
    "start_date": "Beginn",
    "maturity_date": "Fälligkeit",
    "past_due_since": "past_due_since",
    "provisions": "Einzelwertberichtigung",
}
_GERMAN_MARKS = str.maketrans(",.", ".,")


def _cell(field: str, text: str) -> str:
    if text and field in ("amount", "provisions"):
        return f"{Decimal(text):,.2f}".translate(_GERMAN_MARKS)
    if field in ("start_date", "maturity_date", "past_due_since"):
        return ".".join(reversed(text.split("-")))
    return text


def table_files(positions: int) -> tuple[Path, Path]:
    """The other events as JSON Lines, and the positions as CSV, without entity and event ids."""
    book = book_file(positions)
    others, table = book.with_suffix(".others.jsonl"), book.with_suffix(".csv")
    if not table.exists():
        draft = table.with_suffix(f".{os.getpid()}")
        with others.open("wb") as lines, draft.open("w", encoding="utf-8-sig", newline="") as file:
            rows = csv.writer(file, delimiter=";")
            rows.writerow(HEADERS.values())
            for line in book_lines(positions):
                if (event := json.loads(line))["type"] == "position":
                    rows.writerow(_cell(field, event.get(field, "")) for field in HEADERS)
                else:
                    lines.write(line)
        draft.replace(table)
    return others, table


def amounts(positions: int) -> tuple[int, Decimal]:
    """How many the book states, and their sum."""
    stated = [Decimal(json.loads(line)["amount"]) for line in book_lines(positions) if b'"amount"' in line]
    return len(stated), sum(stated, Decimal(0))
