"""What Kafka's serialisers put around an event. JSON behind a schema id is read; the rest is named."""

from collections.abc import Mapping
from typing import Any

from core.basics.language import Phrase

_SCHEMA_ID_END = 5  # Confluent's wire format: a zero, then the schema's id in four bytes
_UTF_16 = b"\0{\0"
_AVRO = (b"Obj\x01", b"\xc3\x01")  # a container file, a single object


def without_schema_id(value: bytes) -> bytes:
    is_json = value.startswith(b"\0") and value[_SCHEMA_ID_END:].lstrip(b" \t\r\n").startswith(b"{")
    return value[_SCHEMA_ID_END:] if is_json else value


def binary_refusal(value: bytes, headers: Mapping[str, bytes | None]) -> Phrase | None:
    """For a whole record, since a binary one has no lines. One bad line must not cost the good ones."""
    if value.lstrip().startswith(b"{") or b'\n{"' in value:
        return None
    stated = b" ".join(each or b"" for name, each in headers.items() if name.lower().endswith("type")).lower()
    if value.startswith(_AVRO) or b"avro" in stated:
        return Phrase("the record is in {format}, which is not read; send JSON", format="Avro")
    if b"protobuf" in stated:
        return Phrase("the record is in {format}, which is not read; send JSON", format="Protobuf")
    if value.startswith(b"\0") and len(value) > _SCHEMA_ID_END and not value.startswith(_UTF_16):
        return Phrase(
            "the record has Confluent's header with schema {id}, and then Avro or Protobuf, which is not "
            "read; send JSON, with or without that header",
            id=int.from_bytes(value[1:_SCHEMA_ID_END]),
        )
    if b"{" not in value and min(value, default=0x20) < 0x09:
        return Phrase("the record is binary, perhaps Avro or Protobuf, which is not read; send JSON")
    return None


def envelope_refusal(fields: Mapping[str, Any]) -> Phrase | None:
    """Unwrapping would be a guess: Connect writes a decimal in Base64, and a change may be a deletion."""
    if "specversion" in fields:
        return Phrase(
            "this is a CloudEvents envelope; send its `data` alone, as the binary content mode does"
        )
    if "event_id" in fields:
        return None
    if "payload" in fields:
        return Phrase("this is a Kafka Connect envelope; send its `payload` alone (schemas.enable=false)")
    if "op" in fields and ("after" in fields or "before" in fields):
        return Phrase(
            "this is a Kafka Connect envelope of Debezium; send its `after` alone (ExtractNewRecordState)"
        )
    return None
