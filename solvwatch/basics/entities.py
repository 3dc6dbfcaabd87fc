"""Which entity a command is about, and its path in the API."""

from collections.abc import Collection
from urllib.parse import quote

from core.basics.errors import Refused
from core.basics.language import Phrase

_NAMES_SHOWN = 20


def choose_entity(wanted: str | None, known: Collection[str], source: str) -> str:
    """The wanted entity, or else the only one there is."""
    if wanted is not None and wanted in known:
        return wanted
    if not known:
        raise Refused(Phrase("there are no events in {source}", source=source))
    names = ", ".join(map(repr, sorted(known)[:_NAMES_SHOWN]))
    if len(known) > _NAMES_SHOWN:
        names += Phrase(" and {count} more", count=len(known) - _NAMES_SHOWN)
    if wanted is not None:
        raise Refused(
            Phrase(
                "there is no entity {wanted!r} in {source}, only {names}",
                wanted=wanted,
                source=source,
                names=names,
            )
        )
    if len(known) > 1:
        raise Refused(
            Phrase(
                "there are several entities in {source}: {names}; choose one with --entity",
                source=source,
                names=names,
            )
        )
    return next(iter(known))


def entity_path(entity: str) -> str:
    return "/v1/entities/" + segment(entity)


def segment(name: str) -> str:
    # Dots are encoded too, or the name ".." would read as a step up.
    return quote(name, safe="", errors="replace").replace(".", "%2E")
