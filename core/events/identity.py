"""When two events are the same one."""

from hashlib import blake2b

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.envelope import Event
from core.events.fields import quoted


def canonical(event: Event) -> bytes:
    """One line of JSON, the same for every spelling of the event.

    Stored fingerprints rest on it: fields keep their order and their defaults in every release.
    """
    return event.__pydantic_serializer__.to_json(event, exclude_defaults=True)


def fingerprint(content: bytes) -> str:
    return blake2b(content, digest_size=10).hexdigest()


def conflict(event: Event) -> Refused:
    return id_conflict(event.event_id)


def id_conflict(event_id: str) -> Refused:
    return Refused(
        Phrase(
            "event_id: {event_id} was already used with other content; the first stands",
            event_id=quoted(event_id),
        )
    )


class Intake:
    """Tells new events from repeated ones, in memory."""

    def __init__(self) -> None:
        self._seen: dict[str, dict[str, str]] = {}

    def admit(self, event: Event) -> bool:
        """False for a duplicate. The same id with other content is refused."""
        seen = self._seen.setdefault(event.entity, {})
        content = fingerprint(canonical(event))
        if event.event_id not in seen:
            seen[event.event_id] = content
            return True
        if seen[event.event_id] != content:
            raise conflict(event)
        return False
