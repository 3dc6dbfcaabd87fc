"""A sentence that is written from a template and values, in English and in German."""

import datetime as dt
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from string import Formatter
from typing import Any, Self
from zoneinfo import ZoneInfo

from pydantic_core import core_schema

from core.basics.language.catalogue import german_templates
from core.basics.language.choice import Language, language

STORED = {"languages": "both"}
"""The serialisation context that keeps both wordings. Without it, a text is one string."""

_GERMAN_SEPARATORS = str.maketrans(",.", ".,")


class _GermanFormatter(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        if isinstance(value, Phrase | BaseException):
            return format(Phrase.of(value).german, format_spec)
        if isinstance(value, Decimal | float | int) and not isinstance(value, bool):
            return format(value, format_spec).translate(_GERMAN_SEPARATORS)
        if isinstance(value, dt.datetime) and not format_spec:
            local = value.astimezone(ZoneInfo("Europe/Berlin")) if value.tzinfo else value
            return f"{local:%d.%m.%Y %H:%M:%S}"
        if isinstance(value, dt.date) and not format_spec:
            return f"{value:%d.%m.%Y}"
        return format(value, format_spec)


def _in_german(template: str, values: Mapping[str, object]) -> str:
    return _GermanFormatter().vformat(german_templates().get(template, template), (), values)


class Phrase(str):
    """The string is the English wording, and `german` the other.

    Pass numbers, dates, errors and other texts as values, so that each language writes them its own way. A
    plain string, such as a user's name for something, stays as it is. `+` and `Phrase.joined` keep both
    languages; an f-string does not.
    """

    _german: str | Callable[[], str]

    def __new__(cls, template: str, /, **values: object) -> Self:
        return cls.worded(template.format_map(values), lambda: _in_german(template, values))

    @classmethod
    def worded(cls, english: str, german: str | Callable[[], str]) -> Self:
        text = str.__new__(cls, english)
        text._german = german
        return text

    @classmethod
    def of(cls, said: object) -> "Phrase":
        """A text, an error's text, or anything else as it is in both languages."""
        words = said if isinstance(said, str) else str(said)
        return words if isinstance(words, Phrase) else cls.worded(words, words)

    @classmethod
    def joined(cls, separator: str, parts: Iterable[object]) -> Self:
        between, texts = cls.of(separator), [*map(cls.of, parts)]
        return cls.worded(between.join(texts), lambda: between.german.join(each.german for each in texts))

    @property
    def english(self) -> str:
        return str.__str__(self)

    @property
    def german(self) -> str:
        if not isinstance(self._german, str):
            self._german = self._german()
        return self._german

    @property
    def spoken(self) -> str:
        """In the language of the running request or command."""
        return self.german if language() is Language.GERMAN else self.english

    def edited(self, edit: Callable[[str], str]) -> Self:
        return self.worded(edit(self.english), lambda: edit(self.german))

    def __add__(self, other: str) -> Self:
        return self.joined("", (self, other))

    def __radd__(self, other: str) -> Self:
        return self.joined("", (other, self))

    def __str__(self) -> str:
        return self  # so that `str(error)` keeps both languages

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return self.worded, (self.english, self.german)

    @classmethod
    def __get_pydantic_core_schema__(cls, source: object, handler: object) -> core_schema.CoreSchema:
        written = core_schema.plain_serializer_function_ser_schema(_written, info_arg=True)
        return core_schema.no_info_plain_validator_function(_read, serialization=written)

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: object, handler: object) -> dict[str, str]:
        return {"type": "string"}


def _read(stored: object) -> Phrase:
    match stored:
        case Phrase():
            return stored
        case str():  # stored in English alone
            return Phrase.worded(stored, lambda: german_templates().get(stored, stored))
        case {"en": str(english), "de": str(german)}:
            return Phrase.worded(english, german)
    raise ValueError("should be a string")


def _written(said: str, info: core_schema.SerializationInfo) -> str | dict[str, str]:
    text = Phrase.of(said)
    return {"en": text.english, "de": text.german} if info.context == STORED else text.spoken
