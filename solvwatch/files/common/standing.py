"""What a monitor holds under the ids that a bank gave, so that a reader can tell a repeat from a namesake."""

import datetime as dt
from collections.abc import Callable, Collection
from decimal import Decimal
from typing import TYPE_CHECKING, Literal

from pydantic import BaseModel

if TYPE_CHECKING:
    from core.assessment.live import LiveAssessment

NAMESAKE = "@"
"""Stands between an id that was taken and what tells its second bearer apart, as in `17@2026-03-27`."""

About = Literal["position", "trade"]


class Standing(BaseModel):
    """The winning event of a subject. A removal has none of the optional fields."""

    at: dt.datetime
    revision: int
    counterparty: str | None = None
    amount: Decimal | None = None
    trade_date: dt.date | None = None


Lookup = Callable[[str | None, About, Collection[str]], dict[str, Standing]]
"""From an entity, a type and ids to what stands under those ids and their namesakes."""


def nothing_stands(entity: str | None, about: About, ids: Collection[str]) -> dict[str, Standing]:
    return {}


def standing_in(live: "LiveAssessment", about: About, ids: Collection[str]) -> dict[str, Standing]:
    import numpy as np

    from core.basics.dates import from_micros
    from core.book.columns import ABSENT
    from core.book.table import NEVER

    table, sought = live.book.tables[about], set(ids)
    names = {row: table.ids[row] for row in range(1, len(table.ids))}
    found = [row for row, id in names.items() if id in sought or id.rpartition(NAMESAKE)[0] in sought]
    rows = np.array(found, np.int64)
    columns = ("at", "revision", "live", "counterparty", "amount" if about == "position" else "trade_date")
    standing = {}
    for row, at, revision, is_live, party, figure in zip(
        found, *(table.read(column, rows).tolist() for column in columns), strict=True
    ):
        if at == NEVER:
            continue
        standing[names[row]] = stands = Standing(at=from_micros(at), revision=revision)
        if is_live:
            stands.counterparty = live.book.names["counterparty"][party] or None
            if about == "trade":
                stands.trade_date = dt.date.fromordinal(figure)
            elif figure != ABSENT:
                stands.amount = Decimal(figure).scaleb(-2)
    return standing
