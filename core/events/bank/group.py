"""Groups of institutions, SolvV § 3."""

from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from core.basics.language import Phrase
from core.events.envelope import Identified, Part
from core.events.fields import Id, Refers, quoted
from core.events.membership import SEPARATOR, Membership

_MAX_MEMBER_LENGTH = 60


def _member(name: str) -> str:
    if SEPARATOR in name or len(name) > _MAX_MEMBER_LENGTH:
        limits = Phrase(
            "has at most {max_member_length} characters and no {separator}",
            max_member_length=_MAX_MEMBER_LENGTH,
            separator=SEPARATOR,
        )
        raise ValueError(
            Phrase("{name} cannot be a member, whose id {limits}", name=quoted(name), limits=limits)
        )
    return name


def _distinct(names: tuple[str, ...]) -> tuple[str, ...]:
    if len(set(names)) < len(names):
        raise ValueError(Phrase("an entity is named twice"))
    return tuple(sorted(names))


Member = Annotated[Id, AfterValidator(_member)]


class OnEntity(Part):
    members: Annotated[tuple[Member, ...], Field(min_length=1), AfterValidator(_distinct)] | None = None
    """Makes this entity a group. The parent is one of them."""
    consolidated_in: Annotated[tuple[Id, ...], AfterValidator(_distinct)] | None = None
    """The groups that may read this entity's book."""

    @model_validator(mode="after")
    def _check_group(self) -> Self:
        self.forget_if("consolidated_in", ())
        self.only_if(self.__dict__["regime"] == "solvv", Phrase("regime solvv"), "members")
        if self.members and self.consolidated_in:
            raise ValueError(
                Phrase("consolidated_in: a group is no member of another; list its members in both")
            )
        for field in ("members", "consolidated_in"):
            if self.__dict__["entity"] in (self.__dict__[field] or ()):
                raise ValueError(
                    Phrase(
                        "{field}: a group needs an entity id of its own, apart from its parent's", field=field
                    )
                )
        if self.consolidated_in:
            _member(self.__dict__["entity"])
        return self


class OnCounterparty(Part):
    entity_id: Annotated[Id, Refers("entity")] | None = None
    """The reporting entity that this counterparty is."""


MODELS: tuple[type[Identified], ...] = (Membership,)
