"""Which netting set each derivative belongs to."""

from dataclasses import dataclass

import numpy as np

from core.basics.exact import Array, Mask
from core.basics.language import Phrase
from core.engine.choice import by_value
from core.events.netting import NettingAgreement
from core.law.common.ledger.derivatives import Derivatives
from core.law.netting.recognition import Recognition, recognition

OUTSIDE = 0


@dataclass(frozen=True)
class Group:
    """The trades of one agreement, or those of none."""

    id: str
    counterparty: str | None
    recognition: Recognition


@dataclass(frozen=True)
class Membership:
    groups: list[Group]
    """First that of the trades in no set, then every agreement stated or named, by id."""
    group: Array
    """Each trade's place in `groups`."""
    netted: Mask
    strangers: Mask
    """Trades that name an agreement with another counterparty. They are in no set."""


def membership(derivatives: Derivatives) -> Membership:
    day, rows = derivatives.day, derivatives.rows
    agreements = day.book.records.every(NettingAgreement)
    named = by_value(rows.netting_set, day.book.names["netting_agreement"].__getitem__)
    groups = [Group("", None, Recognition(False, Phrase("in no netting set")))]
    for id in sorted({*agreements, *named.options} - {""}):
        groups.append(
            Group(id, agreements[id].counterparty if id in agreements else None, recognition(day, id))
        )
    places = {group.id: place for place, group in enumerate(groups)}

    def party_number(id: str) -> int:
        return next(iter(day.book.names["counterparty"].known([agreements[id].counterparty])), 0)

    party = named.array(lambda id: party_number(id) if id in agreements else -1, np.int64)
    strangers = (party >= 0) & (party != rows.counterparty)
    group = np.where(strangers, OUTSIDE, named.array(places.__getitem__, np.intp))
    return Membership(groups, group, np.array([each.recognition.counts for each in groups])[group], strangers)
