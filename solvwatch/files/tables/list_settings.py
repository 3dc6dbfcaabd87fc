"""The mapping file's [lists]: what holds for one list only."""

import datetime as dt
from decimal import Decimal
from fnmatch import fnmatchcase
from pathlib import PurePath

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from core.events.positions import Position
from solvwatch.files.common.mapping import MappingFile
from solvwatch.files.sources.grids import Cell
from solvwatch.files.tables.headers import target_of
from solvwatch.files.tables.layout import Layout

BALANCE_COLUMN = "balance_column"
ANNUITY, OTHER_LENDERS = "annuity", "other_lenders"
OF_LOANS = (ANNUITY, OTHER_LENDERS)


def settings_of(layout: Layout, mapping: MappingFile) -> dict[str, Cell]:
    """By field. An entry for the file, or for a pattern of names, goes before one for the list's form."""
    book = layout.file.removesuffix(f" [{layout.sheet.name}]")
    names = {name.casefold() for path in (layout.file, book) for name in (path, PurePath(path).name)}
    entries = mapping.section("lists")
    keys = [key for key in entries if layout.form and key == layout.form.name]
    keys += [
        key for key in entries if "*" in key and any(fnmatchcase(name, key.casefold()) for name in names)
    ]
    keys += sorted((key for key in entries if key.casefold() in names), key=len)
    settings: dict[str, Cell] = {}
    for key in keys:
        place = mapping.name + f", [lists] {quoted(key)}"
        if not isinstance(entries[key], dict):
            raise Refused(Phrase('{place}: give fields, such as {{ kind = "deposit" }}', place=place))
        for name, value in entries[key].items():
            target = None if name in OF_LOANS else target_of(Position, name)
            if not (target or name in (BALANCE_COLUMN, *OF_LOANS)) or not isinstance(
                value, str | int | Decimal | dt.date
            ):
                raise Refused(
                    Phrase(
                        "{place}: {name} is not a position's field with a plain value",
                        place=place,
                        name=quoted(name),
                    )
                )
            field = ".".join(map(str, target.path)) if target else name
            settings[field] = (
                Decimal(value) if isinstance(value, int) and not isinstance(value, bool) else value
            )
    return settings
