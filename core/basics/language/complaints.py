"""What pydantic and the JSON decoder find wrong, in both languages. The English stays their own."""

import json

from pydantic_core import ErrorDetails

from core.basics.language.phrase import Phrase


def _expectation(fault: ErrorDetails) -> Phrase:
    limits = fault.get("ctx", {})
    match fault["type"]:
        case "missing":
            return Phrase("required")
        case "extra_forbidden":
            return Phrase("unknown field")
        case "value_error":
            return Phrase.of(limits["error"])
        case "enum" | "literal_error":
            return Phrase("should be {allowed}", allowed=alternatives(limits["expected"]))
        case "greater_than":
            return Phrase("should be greater than {limit}", limit=limits["gt"])
        case "greater_than_equal":
            return Phrase("should be at least {limit}", limit=limits["ge"])
        case "less_than":
            return Phrase("should be less than {limit}", limit=limits["lt"])
        case "less_than_equal":
            return Phrase("should be at most {limit}", limit=limits["le"])
        case "string_too_long":
            return Phrase("should have at most {limit:,} characters", limit=limits["max_length"])
        case "string_too_short":
            return Phrase("should have at least {limit:,} characters", limit=limits["min_length"])
        case "too_long":
            return Phrase("has too many items; the most is {limit:,}", limit=limits["max_length"])
        case "too_short":
            return Phrase("has too few items; the least is {limit:,}", limit=limits["min_length"])
    return _expected_type(fault["type"].partition("_")[0])


def _expected_type(name: str) -> Phrase:
    match name:
        case "string":
            return Phrase("should be a valid text")
        case "bool":
            return Phrase("should be true or false")
        case "int":
            return Phrase("should be a whole number")
        case "decimal" | "float" | "finite":
            return Phrase("should be a number")
        case "date":
            return Phrase("should be a date such as 2026-12-31")
        case "datetime" | "timezone":
            return Phrase("should be a time such as 2026-03-02T09:30:00+01:00")
        case "list" | "tuple" | "set" | "frozen":
            return Phrase("should be a list")
        case "dict" | "model" | "mapping":
            return Phrase("should be an object with fields")
        case "json":
            return Phrase("should be valid JSON")
    return Phrase("should have another form")


def alternatives(expected: str) -> Phrase:
    """Pydantic's 'a', 'b' or 'c'."""
    return Phrase.joined(Phrase(" or "), expected.rsplit(" or ", 1))


def complaint(fault: ErrorDetails) -> Phrase:
    """Without the field's name and without its value."""
    return Phrase.worded(fault["msg"], _expectation(fault).german)


def json_complaint(error: json.JSONDecodeError) -> Phrase:
    known = {
        "Expecting value": Phrase("a value is missing"),
        "Expecting property name": Phrase("a field name in double quotes is missing"),
        "Expecting ','": Phrase("a comma or a closing bracket is missing"),
        "Expecting ':'": Phrase("a colon is missing"),
        "Unterminated string": Phrase("a text lacks its closing quote"),
        "Extra data": Phrase("more follows after the end"),
    }
    cause = next((known[start] for start in known if error.msg.startswith(start)), None)
    return Phrase.worded(error.msg, (cause or Phrase("a character is not allowed")).german)
