"""A table of monthly rents, which its headers show without a column for the type."""

from solvwatch.files.tables.columns import Column
from solvwatch.files.tables.headers import folded
from solvwatch.files.tables.list_forms import MONTHLY_RENT, NEXT_PAYMENT, Role, words

RENT_ID = "Mieten"
"""Of a rent that is given none. The page uses it too, so that either replaces the other."""

_NEXT = words(f"{NEXT_PAYMENT}, Erstmals fällig, Erstmals fällig am, Erste Fälligkeit, next_date")
_MEANINGS = {
    "amount": MONTHLY_RENT,
    "next_date": _NEXT,
    "id": words("id, Kennung, Wirtschaftseinheit, WE, Objekt-Nr, Objekt, Wohnanlage, Bezeichnung, Nr"),
    "end_date": words("end_date, Enddatum, Ende, bis, Mietende, Letzte Fälligkeit, Letztmals fällig"),
}


def has_next_date(columns: list[Column]) -> bool:
    return any(folded(column.field) in _NEXT for column in columns)


def shows_rents(columns: list[Column]) -> bool:
    return has_next_date(columns) and any(folded(column.field) in MONTHLY_RENT for column in columns)


def for_rents(columns: list[Column]) -> list[Column]:
    """Of two headers for one field, the earlier of `_MEANINGS` counts."""
    found = list(columns)
    for field, names in _MEANINGS.items():
        fitting = [
            c for name in names for c in columns if folded(c.field) == name and c.role is not Role.IGNORED
        ]
        for column in fitting:
            is_first = column is fitting[0]
            found[column.place] = column._replace(field=field, role=Role.FIELD if is_first else Role.LEFT_OUT)
    return found
