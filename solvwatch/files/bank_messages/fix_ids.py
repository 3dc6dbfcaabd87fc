"""An ExecID is unique within its trading day only. Its first bearer keeps it; later ones get their day."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from core.basics.dates import BERLIN
from solvwatch.files.bank_messages.fix_reports import Action, Report
from solvwatch.files.bank_messages.fix_terms import FixSection, entity_of
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.standing import NAMESAKE, Standing

_Key = tuple[str | None, str]


class ReportIds:
    """Ids that are unique over all days, given the reports of all logs and the monitor's trades."""

    def __init__(self, reports: Iterable[Report], section: FixSection, options: ReadOptions) -> None:
        self._section, self._entity = section, options.entity
        self._bearers: defaultdict[_Key, list[Report]] = defaultdict(list)
        sought: defaultdict[str | None, set[str]] = defaultdict(set)
        for report in sorted(reports, key=lambda report: report.at):
            entity = self._entity_of(report)
            sought[entity] |= {report.id, report.refers_to}
            if not _amends_itself(report):
                self._bearers[entity, report.id].append(report)
        self._held: defaultdict[_Key, dict[str, Standing]] = defaultdict(dict)
        for entity, ids in sought.items():
            for name, standing in options.standing(entity, "trade", ids).items():
                self._held[entity, name if name in ids else name.rpartition(NAMESAKE)[0]][name] = standing

    def renamed(self, report: Report) -> Report:
        entity = self._entity_of(report)
        if report.action is not Action.FILL:
            target = self._target(entity, report)
            id = target if _amends_itself(report) else self._name(entity, report)
            return replace(report, id=id, refers_to=target)
        id, execution = self._name(entity, report), report.execution
        if execution and (bearers := self._bearers.get((entity, execution))):
            same_day = (self._name(entity, each) for each in bearers if _day(each) == _day(report))
            execution = next(same_day, None if report.trade_date else execution)
        return replace(report, id=id, refers_to=id, execution=execution)

    def _entity_of(self, report: Report) -> str | None:
        return entity_of(report.message, self._section) or self._entity

    def _name(self, entity: str | None, report: Report) -> str:
        namesake = f"{report.id}{NAMESAKE}{_day(report)}"
        held = self._held.get((entity, report.id), {})
        first = held.get(report.id)
        if namesake in held:
            return namesake
        if first and first.revision <= 0 and first.trade_date:
            return report.id if first.trade_date == _day(report) else namesake
        # An amendment may have moved the held trade's date, but it came after its fill.
        if first and report.at > first.at and _day(report) != first.trade_date:
            return namesake
        days = [_day(each) for each in self._bearers[entity, report.id]]
        if first and first.trade_date in days:
            return report.id if first.trade_date == _day(report) else namesake
        free = (day for day in days if f"{report.id}{NAMESAKE}{day}" not in held)
        return report.id if _day(report) == next(free) else namesake

    def _target(self, entity: str | None, amendment: Report) -> str:
        """The bearer of the amendment's trade date, else the latest before it."""
        key = entity, amendment.refers_to
        logged = {self._name(entity, each): each for each in reversed(self._bearers.get(key, ()))}
        days = {name: _day(each) for name, each in logged.items() if each.at <= amendment.at}
        for name, standing in self._held.get(key, {}).items():
            suffix = name[len(amendment.refers_to) + 1 :]
            day = _date_in(suffix) if suffix else standing.trade_date or dt.date.min
            if name not in logged and day and day <= amendment.at.astimezone(BERLIN).date():
                days[name] = day
        first = self._held.get(key, {}).get(amendment.refers_to)
        is_cancelled_since = first and first.trade_date is None and first.at >= amendment.at
        # A cancelled trade has lost its date. A log that is sent again must not reach its namesake instead.
        stated, known = amendment.trade_date, days.values()
        if is_cancelled_since and stated and stated not in known and any(stated < day for day in known):
            return amendment.refers_to
        return max(
            days,
            key=lambda name: (days[name] == amendment.trade_date, days[name]),
            default=amendment.refers_to,
        )


def _amends_itself(report: Report) -> bool:
    return report.action is not Action.FILL and report.id == report.refers_to


def _day(report: Report) -> dt.date:
    if report.action is Action.FILL and report.trade_date:
        return report.trade_date
    return report.at.astimezone(BERLIN).date()


def _date_in(text: str) -> dt.date | None:
    try:
        return dt.date.fromisoformat(text)
    except ValueError:
        return None
