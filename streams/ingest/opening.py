"""Whose evidence a rejected line is, and from when."""

import datetime as dt
import hashlib
import json
import re
from contextlib import suppress

from core.basics.dates import BERLIN
from streams.basics.views import OpenReject, Reject
from streams.ingest.reading import Fault, id_in

_ALWAYS = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)
_STATED = {
    name: re.compile(rb'"%s"\s*:\s*("(?:[^"\\]|\\.){1,1200}")' % name.encode())
    for name in ("entity", "event_id", "at")
}


def _stated(name: str, raw: bytes) -> str | None:
    """Also in a line that is no valid JSON, as with an amount typed 16.000.000,00, and in an envelope."""
    found = set(_STATED[name].findall(raw))
    with suppress(ValueError):
        return id_in(json.loads(found.pop())) if len(found) == 1 else None
    return None


def _since(raw: bytes, now: dt.datetime) -> dt.datetime:
    """A time ahead may be the slip itself, and one that cannot be read may be any."""
    try:
        at = dt.datetime.fromisoformat(_stated("at", raw) or "")
        at = (at if at.tzinfo else at.replace(tzinfo=BERLIN)).astimezone(dt.UTC)
    except (ValueError, OverflowError):
        return _ALWAYS
    return max(_ALWAYS, min(at, now.astimezone(dt.UTC))).replace(microsecond=0)


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def opened_by(fault: Fault, reject: Reject) -> tuple[str, OpenReject]:
    """With its entity, or "" for none."""
    entity = fault.entity or _stated("entity", fault.raw) or ""
    event_id = fault.event_id or _stated("event_id", fault.raw)
    mark = _digest(b"%d %d %d %s" % (reject.partition, reject.offset, reject.line, fault.raw))
    return entity, OpenReject(
        id=event_id if entity and event_id else f"line-{_digest(fault.raw) if fault.raw else mark}",
        event_id=event_id,
        is_conflict=fault.is_conflict,
        since=_since(fault.raw, reject.rejected_at),
        partition=reject.partition,
        offset=reject.offset,
        line=reject.line,
        rejected_at=reject.rejected_at,
        episode=mark,
    )
