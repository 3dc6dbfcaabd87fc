"""What ties a member's events to its group."""

from typing import Literal, Self

from pydantic import model_validator

from core.basics.language import Phrase
from core.events.envelope import Identified
from core.events.fields import Flag

COPY_PREFIX = "consolidated:"
"""Begins the `event_id` of a member's event in its group's book."""
SEPARATOR = "/"
"""Stands between a member and one of its ids."""


class Membership(Identified):
    """What the member `id` said of a group in an `entity` event. solvwatch derives it; nobody sends it."""

    type: Literal["membership"]
    consents: Flag

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.event_id.startswith(COPY_PREFIX):
            raise ValueError(
                Phrase("type: a membership follows from consolidated_in in the member's entity event")
            )
        return self
