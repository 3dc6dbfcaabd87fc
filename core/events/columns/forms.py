"""How a column checks each field of a model, read from the model's own schema."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache, cached_property, lru_cache
from typing import Any

from pydantic import ValidationError
from pydantic_core import SchemaValidator, core_schema

from core.events.envelope import Identified
from core.events.fields import to_the_cent

_WRAPPERS = ("default", "nullable")
_TEXT_RULES = {"type", "strict", "min_length", "max_length", "pattern"}
_FLAGS = {"true": True, "false": False}


class Form(Enum):
    TEXT = auto()
    """The schema's lengths and pattern are checked on the whole column."""
    CENTS = auto()
    """So are plain amounts; the field's validator reads the others."""
    CODED = auto()
    """The field's validator reads each distinct value."""


@dataclass(frozen=True)
class FieldForm:
    schema: Mapping[str, Any]
    definitions: list[Any]

    @cached_property
    def rules(self) -> Mapping[str, Any]:
        """Of the type that the model holds, beneath its default and its validators."""
        schema = self.schema
        while schema["type"] in _WRAPPERS or schema["type"].startswith("function-"):
            if "schema" not in schema:
                break
            schema = schema["schema"]
        if schema["type"] == "definition-ref":
            return dict(next(each for each in self.definitions if each["ref"] == schema["schema_ref"]))
        return schema

    @cached_property
    def form(self) -> Form:
        outer, rules = self.schema, self.rules
        while outer["type"] in _WRAPPERS:
            outer = outer["schema"]
        if outer["type"] == "str" and outer.keys() <= _TEXT_RULES and outer.get("min_length"):
            return Form.TEXT
        is_money = outer["type"] == "function-before" and outer["function"]["function"] is to_the_cent
        if is_money and outer["schema"] is rules and rules.keys() <= {"type", "ge"}:
            return Form.CENTS
        return Form.CODED

    @property
    def is_flag(self) -> bool:
        return bool(self.rules["type"] == "bool")

    @property
    def is_number(self) -> bool:
        return self.rules["type"] in ("decimal", "int")

    @property
    def is_choice(self) -> bool:
        """It has few values: a term, a flag, a currency or a country."""
        return self.form is Form.CODED and self.rules["type"] in ("enum", "literal", "bool", "str")

    def read(self, text: str) -> Any:
        """None if the field refuses it, as one that holds an object or a list refuses any text."""
        try:
            return self._validator.validate_python(_FLAGS.get(text) if self.is_flag else text)
        except ValidationError:
            return None

    @cached_property
    def read_again(self) -> Callable[[str], Any]:
        """Dates and terms repeat from batch to batch."""
        read = lru_cache(maxsize=2**14)(self.read)
        return lambda text: read(text) if len(text) < 40 else self.read(text)

    @cached_property
    def _validator(self) -> SchemaValidator:
        return SchemaValidator(core_schema.definitions_schema(self.schema, self.definitions))


@cache
def forms_of(model: type[Identified]) -> dict[str, FieldForm]:
    schema: Any = model.__pydantic_core_schema__
    definitions = schema.get("definitions", [])
    while "fields" not in schema:
        schema = schema["schema"]
    return {field: FieldForm(each["schema"], definitions) for field, each in schema["fields"].items()}
