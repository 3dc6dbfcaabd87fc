"""Who must exchange margin, and since when: requirements 2.4 to 2.6, 6.1 and 8."""

import datetime as dt
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from core.basics.language import Phrase
from core.engine.dated import Dated, Figure
from core.events.margin import GroupKind, MarginGroup
from core.law.margin.ledger import Ledger
from core.law.margin.models import MarginScope

START = dt.date(2015, 12, 1)  # 8.1
COVERED = frozenset({GroupKind.FINANCIAL, GroupKind.SYSTEMIC_NON_FINANCIAL})
_BILLION = 10**9
# The euros of notional that both groups must exceed for initial margin
_PHASE_IN = Dated(
    Figure(3000 * _BILLION, START, "8.3"),
    Figure(2250 * _BILLION, dt.date(2016, 12, 1), "8.4"),
    Figure(1500 * _BILLION, dt.date(2017, 12, 1), "8.5"),
    Figure(750 * _BILLION, dt.date(2018, 12, 1), "8.6"),
    Figure(8 * _BILLION, dt.date(2019, 12, 1), "8.7"),
)


def period_of(date: dt.date) -> int:
    """The year whose 1 December began the period."""
    return date.year - (date.month < 12)


class Coverage(NamedTuple):
    variation: bool | None
    initial: bool | None
    requirement: str
    reason: Phrase

    @property
    def scope(self) -> MarginScope:
        if self.variation is None or self.initial is None:
            return MarginScope.UNKNOWN
        if self.initial:
            return MarginScope.FULL
        return MarginScope.VARIATION if self.variation else MarginScope.EXEMPT


class Groups:
    """The consolidated groups, ours among them."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self.stated = ledger.day.book.records.every(MarginGroup)
        self._ours = sorted(id for id, group in self.stated.items() if group.own)
        self.own = self.stated[self._ours[0]] if len(self._ours) == 1 else None
        self._listing: defaultdict[str, set[str]] = defaultdict(set)
        for id, group in self.stated.items():
            for member in group.members:
                self._listing[member].add(id)

    def of(self, counterparty: str) -> str | None:
        listing = sorted(self._listing.get(counterparty, ()))
        if len(listing) > 1:
            self._ledger.gap(
                f"margin_group:{listing[0]}",
                Phrase(
                    "{counterparty} is a member of {listing}.",
                    counterparty=counterparty,
                    listing=Phrase.joined(Phrase(" and of "), listing),
                ),
                "margin_group_unclear",
            )
            return None
        if listing:
            return listing[0]
        debtor_group = self._debtor_group(counterparty)
        if debtor_group and (debtor_group in self.stated or counterparty not in self.stated):
            return debtor_group
        return counterparty

    def _debtor_group(self, counterparty: str) -> str:
        book = self._ledger.day.book
        rows = book.rows("counterparty", np.array(book.names["counterparty"].known([counterparty]), np.intp))
        return book.names["group"][int(rows.group[0])] if len(rows) and rows.live[0] else ""

    def related(self, one: str, party: str | None, group: str | None) -> bool:
        """Whether `one` is that party or belongs to its group."""
        if one in (party, group) or (group is not None and self.of(one) == group):
            return True
        return party is not None and "" != self._debtor_group(one) == self._debtor_group(party)

    def coverage(self, group: str | None) -> Coverage:
        date = self._ledger.day.date
        if date < START:
            return Coverage(False, False, "8.1", Phrase("The requirements begin on {start}.", start=START))
        theirs = self.stated.get(group or "")
        if theirs and theirs.own:
            return Coverage(
                False, False, "6.1", Phrase("Trades within our group are left to national rules.")
            )
        for each in (self.own, theirs):
            if each and each.kind not in COVERED:
                return Coverage(
                    False,
                    False,
                    "2.4",
                    Phrase("Group {id} is {kind}, which is not covered.", id=each.id, kind=each.kind),
                )
        if self.own is None:
            found = ", ".join(self._ours) or Phrase("none")
            self._ledger.gap(
                "margin_group:own",
                Phrase("One margin_group must be marked as own; found {found}.", found=found),
                "margin_group_unclear",
            )
        if group and theirs is None:
            self._ledger.gap(
                f"margin_group:{group}",
                Phrase("No margin_group says what kind of group {group} is.", group=group),
                "margin_group_unclear",
            )
        if self.own is None or theirs is None:
            return Coverage(None, None, "2.4", Phrase("It is not known whether both groups are covered."))
        return self.in_period(theirs.id, period_of(date))

    def in_period(self, group: str, year: int) -> Coverage:
        """For a covered group: whether it and ours are both large enough for initial margin."""
        assert self.own is not None
        if year < START.year:
            return Coverage(False, False, "8.9", Phrase("The requirements begin on {start}.", start=START))
        phase = _PHASE_IN.on(START.replace(year=year))
        limit, requirement = phase.value, phase.paragraph
        month_ends = (dt.date(year, 6, 30), dt.date(year, 7, 31), dt.date(year, 8, 31))  # 8.3 to 8.7
        test = Phrase(
            "EUR {limit:,} of notional on average from June to August {year}", limit=limit, year=year
        )
        lacking = {}
        for each in (self.own, self.stated[group]):
            notionals = each.month_end_notionals or {}
            if missing := [Phrase("{date}", date=date) for date in month_ends if date not in notionals]:
                lacking[each.id] = Phrase.joined(", ", missing)
            elif sum(notionals[date] for date in month_ends) <= len(month_ends) * limit:
                return Coverage(
                    True,
                    False,
                    requirement,
                    Phrase("Group {id} does not exceed {test}.", id=each.id, test=test),
                )
        for id, dates in lacking.items():
            self._ledger.gap(
                f"margin_group:{id}",
                Phrase("Group {id} lacks the month-end notionals of {dates}.", id=id, dates=dates),
                "notionals_missing",
            )
        if lacking:
            return Coverage(
                True,
                None,
                requirement,
                Phrase("It is not known whether both groups exceed {test}.", test=test),
            )
        return Coverage(
            True, True, requirement, Phrase("Both groups are covered and exceed {test}.", test=test)
        )
