"""Which field a header names, and what that field holds. Both follow from the event models."""

import datetime as dt
import re
import unicodedata
from decimal import Decimal
from enum import Enum, auto
from functools import cache, lru_cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, NamedTuple, Union, get_args, get_origin, get_type_hints

from pydantic import BaseModel

from core.events import Event
from core.events.catalogue import MODELS
from core.events.fields import Stored
from core.events.iso_codes import CURRENCY_CODES
from solvwatch.files.tables import german

UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_WORD = re.compile(r"[^\W_]+")


class Holds(Enum):
    TEXT = auto()
    CODE = auto()
    CHOICE = auto()
    NUMBER = auto()
    WHOLE = auto()
    FLAG = auto()
    DATE = auto()
    TIME = auto()
    LIST = auto()
    PAIRS = auto()
    OBJECT = auto()


class Shape(NamedTuple):
    holds: Holds
    choices: tuple[str, ...] = ()
    item: "Shape | None" = None
    key: "Shape | None" = None
    model: type[BaseModel] | None = None
    is_money: bool = False

    @property
    def has_decimals(self) -> bool:
        return self.holds is Holds.NUMBER or (self.item is not None and self.item.has_decimals)


class Target(NamedTuple):
    path: tuple[str | int, ...]
    shape: Shape
    field: str = ""
    """The innermost field on the path, whose name says how a cell is read: `yield_pct`, `maturity_date`."""


_PLAIN = {
    Decimal: Holds.NUMBER,
    int: Holds.WHOLE,
    bool: Holds.FLAG,
    dt.date: Holds.DATE,
    dt.datetime: Holds.TIME,
}


@lru_cache(maxsize=4096)
def folded(name: str) -> str:
    """Without case, blanks and punctuation, and with ä as ae."""
    return "".join(_WORD.findall(unicodedata.normalize("NFC", name).casefold().translate(UMLAUTS)))


_PARTS = {folded(name): path for path, names in german.PARTS.items() for name in names}


@cache
def shapes_of(model: type[BaseModel]) -> dict[str, Shape]:
    hints = get_type_hints(model, include_extras=True)
    return {info.alias or name: _shape(hints[name]) for name, info in model.model_fields.items()}


def _shape(hint: Any) -> Shape:
    origin, parts = get_origin(hint), get_args(hint)
    if origin is Annotated:
        is_code = any(mark is Stored.CURRENCY or mark is Stored.COUNTRY for mark in parts)
        if any(mark is Stored.CENTS for mark in parts):
            return Shape(Holds.NUMBER, is_money=True)
        return Shape(Holds.CODE) if is_code else _shape(parts[0])
    if origin in (Union, UnionType):
        return _shape(next(part for part in parts if part is not NoneType))
    if origin is Literal:
        return Shape(Holds.CHOICE, tuple(map(str, parts)))
    if origin in (tuple, list):
        return Shape(Holds.LIST, item=_shape(parts[0]))
    if origin is dict:
        return Shape(Holds.PAIRS, key=_shape(parts[0]), item=_shape(parts[1]))
    if isinstance(hint, type) and issubclass(hint, Enum):
        return Shape(Holds.CHOICE, tuple(member.value for member in hint))
    if isinstance(hint, type) and issubclass(hint, BaseModel):
        return Shape(Holds.OBJECT, model=hint)
    return Shape(_PLAIN.get(hint, Holds.TEXT))


@cache
def _fields_by_name(model: type[BaseModel]) -> dict[str, str]:
    """Of two fields with one German name the later wins: `Konto` is a trade's account, a position's id."""
    fields = shapes_of(model)
    translated = {folded(name): field for field in fields for name in german.FIELDS.get(field, ())}
    return translated | {folded(field): field for field in fields}


@lru_cache(maxsize=4096)
def target_of(model: type[BaseModel], header: str) -> Target | None:
    header = unicodedata.normalize("NFC", header[:200])
    if "instalment" in model.model_fields:
        header = _PARTS.get(folded(header), header)
    if "rates" in model.model_fields and header.upper() in CURRENCY_CODES:
        header = f"rates.{header}"
    return _within(Shape(Holds.OBJECT, model=model), header) if folded(header) else None


def names_field(model: type[Event], header: str, field: str) -> bool:
    target = target_of(model, header)
    return target is not None and target.path == (field,)


def is_field(header: str) -> bool:
    return any(target_of(model, header) for model in MODELS)


def _within(shape: Shape, header: str) -> Target | None:
    words = list(_WORD.finditer(header))
    if not words:
        return Target((), shape)
    steps: list[tuple[str | int, Shape, str]] = []
    if shape.model:
        for word in reversed(words):
            if field := _fields_by_name(shape.model).get(folded(header[: word.end()])):
                steps.append((field, shapes_of(shape.model)[field], header[word.end() :]))
    elif shape.key and shape.item:
        # A key before a list is one word, as in `country_ratings.DE.1.step`.
        end = words[0].end() if shape.item.item else len(header)
        steps.append((_key(shape.key, header[words[0].start() : end]), shape.item, header[end:]))
    elif shape.item and (place := re.fullmatch(r"[qQ]?([0-9]{1,4})", words[0][0])):
        steps.append((int(place[1]), shape.item, header[words[0].end() :]))
    for step, inner, rest in steps:
        if found := _within(inner, rest):
            return Target((step, *found.path), found.shape, found.field or (str(step) if shape.model else ""))
    return None


def _key(shape: Shape, text: str) -> str:
    text = text.removesuffix("]")
    if shape.holds is Holds.CODE:
        return text.upper()
    return next((choice for choice in shape.choices if folded(choice) == folded(text)), text)
