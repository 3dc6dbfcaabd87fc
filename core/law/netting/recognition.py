"""Whether a netting agreement counts: Basel 1994, Annex 1."""

from typing import NamedTuple

from core.basics.language import Phrase
from core.engine.day import Day
from core.events.netting import NettingAgreement, NettingKind


class Recognition(NamedTuple):
    counts: bool
    reason: Phrase


def agreement_of(day: Day, agreement_id: str) -> NettingAgreement | None:
    return day.book.records.latest(NettingAgreement, agreement_id)


def recognition(day: Day, agreement_id: str) -> Recognition:
    """The reason names every condition that fails."""
    agreement = agreement_of(day, agreement_id)
    if agreement is None:
        return Recognition(False, Phrase("no netting_agreement has this id"))
    dated, expiry = agreement.legal_opinion_date, agreement.legal_opinion_expiry
    faults = []
    if dated is None:
        faults.append(Phrase("there is no legal opinion"))
    elif dated > day.date:
        faults.append(Phrase("the legal opinion of {dated} is not yet given", dated=dated))
    elif expiry is not None and expiry < day.date:
        faults.append(Phrase("the legal opinion expired on {expiry}", expiry=expiry))
    if agreement.walk_away:
        faults.append(Phrase("it has a walk-away clause"))
    if agreement.kind is NettingKind.PAYMENTS:
        faults.append(Phrase("it nets payments only"))
    if agreement.refused_by_supervisor:
        faults.append(Phrase("a supervisor has refused it"))
    if faults:
        return Recognition(False, Phrase.joined("; ", faults))
    return Recognition(
        True, Phrase("the legal opinion of {dated} is current and there is no walk-away clause", dated=dated)
    )
