"""Bilateral netting agreements, and how an institution measures the trades under them."""

from enum import auto
from typing import Literal, Self

from pydantic import model_validator

from core.basics.language import Phrase
from core.events.envelope import Identified
from core.events.fields import CounterpartyId, Date, Flag, Text
from core.events.vocabulary import Term


class NettingKind(Term):
    CLOSE_OUT = auto()
    NOVATION = auto()
    PAYMENTS = auto()


class NettingRatio(Term):
    PER_COUNTERPARTY = auto()
    AGGREGATE = auto()


class NettingWeights(Term):
    BASEL_1994 = auto()
    SOLVV = auto()


class NettingMethod(Term):
    MARK_TO_MARKET = auto()
    ORIGINAL_EXPOSURE = auto()
    ORIGINAL_EXPOSURE_NET_FLOWS = auto()


class NettingAgreement(Identified):
    """A master agreement. The derivatives that name it as `netting_set` fall under it."""

    type: Literal["netting_agreement"]
    counterparty: CounterpartyId
    legal_opinion_date: Date | None = None
    legal_opinion_expiry: Date | None = None
    """The last day on which the opinion is current."""
    walk_away: Flag = False
    kind: NettingKind = NettingKind.CLOSE_OUT
    refused_by_supervisor: Flag = False
    name: Text | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.legal_opinion_expiry is not None:
            self.require("legal_opinion_date", because=Phrase("an opinion with an expiry"))
            self.require_order("legal_opinion_date", "legal_opinion_expiry")
        return self
