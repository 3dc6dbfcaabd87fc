"""What `margin` and `netting` share."""

from collections.abc import Sequence
from typing import Annotated, Protocol, TypeVar

import typer

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted

Explain = Annotated[str | None, typer.Option(metavar="SET", help="Show the details of one netting set.")]


class _Named(Protocol):
    @property
    def id(self) -> str: ...


Named = TypeVar("Named", bound=_Named)


def only(sets: Sequence[Named], id: str) -> list[Named]:
    if found := [each for each in sets if each.id == id]:
        return found
    known = ", ".join(each.id for each in sets[:20]) or "none"
    raise Refused(
        Phrase("--explain: there is no netting set {id}; known: {known}", id=quoted(id), known=known)
    )
