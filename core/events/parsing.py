"""From a line of JSON to an event, or to a refusal that names the field and the cause."""

import json
from collections import Counter
from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from typing import Any, NoReturn

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.basics.language.complaints import alternatives, complaint, json_complaint
from core.events.catalogue import BY_TYPE, TRADES_BY_PRODUCT
from core.events.envelope import Event
from core.events.fields import quoted
from core.events.identity import canonical
from core.events.regimes import ADDED_MODELS

MAX_LINE_BYTES = 512 * 1024
MAX_NESTING = 16
MAX_ITEMS = 10_000
_MAX_FAULTS_NAMED = 8
_CONTAINERS = frozenset({list, dict})


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        repeated = Counter(name for name, _ in pairs).most_common(1)[0][0]
        raise Refused(Phrase("field {repeated} appears twice", repeated=quoted(repeated)))
    for name, value in pairs:
        if value is None:
            del fields[name]
    return fields


def _not_a_number(name: str) -> NoReturn:
    raise Refused(Phrase("{name} is not a JSON number", name=name))


_decode = json.JSONDecoder(
    object_pairs_hook=_object, parse_float=Decimal, parse_constant=_not_a_number
).decode


def read_fields(line: bytes | str) -> dict[str, Any]:
    """The JSON object of a line, without its nulls. Numbers never pass through a binary float."""
    if len(line) > MAX_LINE_BYTES:
        raise Refused(
            Phrase("the line is longer than {max_line_bytes:,} bytes", max_line_bytes=MAX_LINE_BYTES)
        )
    try:
        fields = _decode((line if isinstance(line, str) else line.decode()).lstrip("\ufeff"))
    except Refused:
        raise
    except UnicodeDecodeError as error:
        raise Refused(Phrase("not UTF-8 at byte {start}", start=error.start + 1)) from None
    except json.JSONDecodeError as error:
        raise Refused(
            Phrase("not JSON: {msg} at column {colno}", msg=json_complaint(error), colno=error.colno)
        ) from None
    except RecursionError:
        raise Refused(
            Phrase(
                "the JSON is nested too deeply; the limit is {max_nesting} levels", max_nesting=MAX_NESTING
            )
        ) from None
    except (ValueError, InvalidOperation):
        raise Refused(Phrase("a number has too many digits")) from None
    if not isinstance(fields, dict):
        raise Refused(Phrase("an event is a JSON object, one on each line"))
    return fields


def _model(fields: Mapping[str, Any], field: str, models: Mapping[str, type[Event]]) -> type[Event]:
    value = fields.get(field)
    if isinstance(value, str) and value in models:
        return models[value]
    common = (name for name, model in models.items() if model not in ADDED_MODELS)
    cause = Phrase("required") if value is None else Phrase("{value} is not supported", value=quoted(value))
    raise Refused(
        Phrase("{field}: {cause}; use one of {common}", field=field, cause=cause, common=", ".join(common))
    )


def _describe(fault: ErrorDetails) -> Phrase:
    place = ".".join(str(part)[:60] for part in fault["loc"] if part != "[key]")
    match fault["type"]:
        case "missing":
            cause = Phrase("required")
        case "extra_forbidden":
            cause = Phrase("unknown field")
        case "value_error":
            cause = Phrase.of(fault["ctx"]["error"])
        case "enum" | "literal_error":
            cause = Phrase(
                "{value} is not supported; use {allowed}",
                value=quoted(fault["input"]),
                allowed=alternatives(fault["ctx"]["expected"]),
            )
        case "string_pattern_mismatch":
            cause = Phrase("holds a control character")
        case "string_too_long" | "string_too_short" | "too_long" | "too_short":
            cause = Phrase.worded(fault["msg"].lower(), complaint(fault).german)
        case _:
            cause = Phrase(
                "{expected}, but is {value}",
                expected=complaint(fault).edited(lambda text: text.removeprefix("Input ")),
                value=quoted(fault["input"]),
            )
    described = f"{place}: " + cause if place else cause
    return described.edited(lambda text: text.encode(errors="backslashreplace").decode())


def _check_extent(field: str, container: list[Any] | dict[str, Any], level: int) -> None:
    """Before validation, which would describe every item of a huge list."""
    if level > MAX_NESTING:
        raise Refused(
            Phrase(
                "field {field} is nested too deeply; the limit is {max_nesting} levels",
                field=quoted(field),
                max_nesting=MAX_NESTING,
            )
        )
    if len(container) > MAX_ITEMS:
        raise Refused(
            Phrase(
                "field {field} has more than {max_items:,} items", field=quoted(field), max_items=MAX_ITEMS
            )
        )
    for item in container.values() if isinstance(container, dict) else container:
        if type(item) in _CONTAINERS:
            _check_extent(field, item, level + 1)


def event_from(fields: Mapping[str, Any]) -> Event:
    flat = _CONTAINERS.isdisjoint(map(type, fields.values()))
    nested = () if flat else [field for field, value in fields.items() if type(value) in _CONTAINERS]
    for field in nested:
        _check_extent(field, fields[field], level=2)
    model = _model(fields, "type", BY_TYPE)
    if fields["type"] == "trade":
        model = _model(fields, "product", TRADES_BY_PRODUCT)
    try:
        event: Event = model.__pydantic_validator__.validate_python(fields)
    except ValidationError as error:
        faults = error.errors(include_url=False)[:_MAX_FAULTS_NAMED]
        raise Refused(Phrase.joined("; ", map(_describe, faults))) from None
    # The journal holds the canonical form, which must be readable again. Only lists can grow that much.
    if nested and len(canonical(event)) > MAX_LINE_BYTES:
        raise Refused(
            Phrase(
                "with its numbers written out, the line is longer than {max_line_bytes:,} bytes",
                max_line_bytes=MAX_LINE_BYTES,
            )
        )
    return event


def parse_event(line: bytes | str) -> Event:
    return event_from(read_fields(line))
