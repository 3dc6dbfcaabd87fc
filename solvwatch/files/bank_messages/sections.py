"""What the mapping sections of the bank formats share."""

import datetime as dt
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, ConfigDict, StringConstraints, ValidationError

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.basics.language.complaints import complaint
from core.engine.schedule import berlin_instant
from core.events.fields import CountryId, Id, Text
from core.events.vocabulary import Sector, TreatedAs
from solvwatch.files.common.mapping import MappingFile

CloseTime = Annotated[
    str, StringConstraints(pattern=r"^(([01][0-9]|2[0-3]):[0-5][0-9](:[0-5][0-9])?|24:00(:00)?)$")
]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Party(Section):
    """A bank or broker. With `sector` and `country` the mapping states the counterparty itself."""

    id: Id | None = None
    sector: Sector | None = None
    country: CountryId | None = None
    name: Text | None = None
    group: Id | None = None
    treated_as: TreatedAs | None = None

    def statement(self, named: str) -> dict[str, Any] | None:
        stated = self.model_dump(mode="json", exclude={"id"}, exclude_none=True)
        return {"type": "counterparty", "id": self.id or named, **stated} if stated else None


S = TypeVar("S", bound=Section)


def section_of(mapping: MappingFile, name: str, model: type[S], **defaults: str) -> S:
    try:
        return model.model_validate(defaults | mapping.section(name))
    except ValidationError as error:
        causes = [
            f"{'.'.join(map(str, (name, *fault['loc'])))}: "
            + (Phrase("unknown key") if fault["type"] == "extra_forbidden" else complaint(fault))
            for fault in error.errors()
        ]
        raise Refused(mapping.name + ": " + Phrase.joined("; ", causes)) from None


def last_instant(day: dt.date, close_time: str) -> dt.datetime:
    """The cut-off itself belongs to the next day."""
    return berlin_instant(day, f"{close_time}:00"[:8]) - dt.timedelta(microseconds=1)
