"""Books for the LiqV. On 31 March 2026 the bands end on 30 April, 30 June, 30 September and 31 March."""

import datetime as dt

from core.assessment.full import Replay
from core.law.liqv.measure import LIQUIDITY
from tests.support.books import Books

MONTH_END = "2026-03-31"


def day_of(events, date):
    date = dt.date.fromisoformat(date)
    return Replay(events[0].entity, events, date).close_of(date)


class LiquidBooks(Books):
    """With an asset and a liability that count in no row, so that the evidence is complete."""

    def __init__(self, at="2026-03-20T08:00:00+01:00", **options):
        super().__init__(at=at, liquidity=True, **options)
        self.counterparty("bank", "institution").counterparty("tenant", "natural_person")
        self.position("house", "property", 1).position("provision", "liability", 1, owed_as="none")

    def debt(self, id, owed_as, amount, **fields):
        return self.position(id, "liability", amount, owed_as=owed_as, **fields)

    def day(self, date=MONTH_END):
        return day_of(self.parsed(), date)

    def liquidity(self, date=MONTH_END):
        return LIQUIDITY.of(self.day(date))

    def cells(self, date=MONTH_END):
        rows = self.liquidity(date).rows.items()
        return {f"{row}.{band}": each for row, bands in rows for band, each in enumerate(bands, 1) if each}

    def gaps(self, date=MONTH_END):
        return [gap.code for gap in self.liquidity(date).gaps]
