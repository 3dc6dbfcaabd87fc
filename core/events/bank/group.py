"""Groups of institutions, SolvV § 3 and KWG §§ 10a and 10c."""

from enum import auto
from typing import Annotated, Self

from pydantic import AfterValidator, Field, model_validator

from core.basics.language import Phrase
from core.events.envelope import Identified, Part
from core.events.fields import Flag, Id, Refers, quoted
from core.events.membership import SEPARATOR, Membership
from core.events.vocabulary import Sector, Term

_MAX_MEMBER_LENGTH = 60
_COMPANIES = (Sector.INSTITUTION, Sector.CENTRAL_COUNTERPARTY, Sector.CORPORATE, Sector.SME)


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

Members = Annotated[tuple[Member, ...], Field(min_length=1), AfterValidator(_distinct)]


class MarketNetting(Part):
    """The conditions of KWG § 10a(6) sentence 12. Market positions net only while all three hold."""

    central_risk_management: Flag
    own_funds_distributed: Flag
    free_capital_transfer: Flag
    """True also if no member has its seat in a third state."""
    members: Members | None = None
    """Those that meet them, if not all do."""

    @property
    def is_allowed(self) -> bool:
        return self.central_risk_management and self.own_funds_distributed and self.free_capital_transfer


class ConsolidatedBy(Term):
    AGGREGATION = auto()
    GROUP_ACCOUNTS = auto()


class ZeroWeight(Term):
    GROUP = auto()
    PROTECTION_SCHEME = auto()


class OnEntity(Part):
    members: Members | None = None
    """Makes this entity a group. The parent is one of them."""
    consolidated_in: Annotated[tuple[Id, ...], AfterValidator(_distinct)] | None = None
    """The groups that may read this entity's book."""
    market_netting: MarketNetting | None = None
    consolidated_by: ConsolidatedBy | None = None
    """The group's own funds are stated by KWG § 10a(6), after its deductions, or by § 10a(7)."""
    proportional_members: Members | None = None
    """Those that are no subsidiaries, KWG § 10a(11)."""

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
        self._check_consolidation()
        return self

    def _check_consolidation(self) -> None:
        of_a_group = ("market_netting", "consolidated_by", "proportional_members")
        self.only_if(bool(self.members), Phrase("a group, which names its members"), *of_a_group)
        for field, named in (
            ("market_netting.members", self.market_netting.members if self.market_netting else None),
            ("proportional_members", self.proportional_members),
        ):
            if strangers := sorted(set(named or ()) - set(self.members or ())):
                raise ValueError(
                    Phrase("{field}: {name} is not among the members", field=field, name=quoted(strangers[0]))
                )


class OnCounterparty(Part):
    entity_id: Annotated[Id, Refers("entity")] | None = None
    """The reporting entity that this counterparty is."""
    zero_weight: ZeroWeight | None = None
    """States that all conditions of KWG § 10c(1), or of § 10c(2), hold and are documented."""

    @model_validator(mode="after")
    def _check_zero_weight(self) -> Self:
        eligible = self.__dict__["country"] == "DE" and self.__dict__["sector"] in _COMPANIES
        self.only_if(
            eligible, Phrase("an institution or company seated in Germany (KWG § 10c)"), "zero_weight"
        )
        return self


MODELS: tuple[type[Identified], ...] = (Membership,)
