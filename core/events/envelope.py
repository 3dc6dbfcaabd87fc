"""What every event has, and what it is about."""

import datetime as dt
from typing import NamedTuple

from pydantic import BaseModel, ConfigDict

from core.basics.language import Phrase
from core.events.fields import Id, Instant, Revision


class Subject(NamedTuple):
    type: str
    id: str = ""
    when: int = 0
    """Orders the subjects of one id: the date's ordinal for a price or rate, or the year."""


class Part(BaseModel):
    """An event, or an object inside one."""

    # A validator is built on first use: a book holds few of the types.
    model_config = ConfigDict(extra="forbid", frozen=True, serialize_by_alias=True, defer_build=True)

    def forget_if(self, field: str, implied: object) -> None:
        """Drop a value that only repeats its default, so that both spellings compare equal."""
        if self.__dict__[field] == implied:
            self.__dict__[field] = None

    def require(self, *fields: str, because: str) -> None:
        for field in fields:
            if self.__dict__[field] is None:
                missing = ", ".join(each for each in fields if self.__dict__[each] is None)
                raise ValueError(
                    Phrase("{missing}: required for {because}", missing=missing, because=because)
                )

    def only_if(self, applies: bool, where: str, *fields: str) -> None:
        """Refuse fields that would have no effect."""
        if not applies and not self.__pydantic_fields_set__.isdisjoint(fields):
            for field in fields:
                if self.__dict__[field] is not None and self.__dict__[field] is not False:
                    raise ValueError(Phrase("{field}: only for {where}", field=field, where=where))

    def require_order(self, earlier: str, later: str) -> None:
        first, second = self.__dict__[earlier], self.__dict__[later]
        if first is not None and second is not None and second < first:
            raise ValueError(
                Phrase(
                    "{later}: {second} is before {earlier} {first}",
                    later=later,
                    second=second,
                    earlier=earlier,
                    first=first,
                )
            )


class Event(Part):
    event_id: Id
    entity: Id
    at: Instant
    type: str
    revision: Revision = 0

    @property
    def precedence(self) -> tuple[dt.datetime, int, str]:
        """Of the events about one subject, the greatest wins."""
        return self.at, self.revision, self.event_id

    def subjects(self) -> list[Subject]:
        return [Subject(self.type)]


class Identified(Event):
    id: Id

    def subjects(self) -> list[Subject]:
        return [Subject(self.type, self.id)]
