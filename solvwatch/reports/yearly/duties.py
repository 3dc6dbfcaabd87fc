"""The year's reports and its notices under the KWG, as the list of duties has them."""

from collections.abc import Iterator

from alerts.basics import german
from alerts.basics.duties import NOT_OWED, Duty, DutyKind, DutyState
from alerts.policy.filing import SHORT_NAMES
from core.basics.dates import BERLIN
from solvwatch.reports.content import tidy
from solvwatch.reports.yearly.parts import Caution, Column, Grid, Heading, Part, Row
from solvwatch.reports.yearly.year import Year

_STATES = {
    DutyState.OVERDUE: "überfällig",
    DutyState.RESTATED: "nach Einreichung geändert",
    DutyState.DUE: "fällig",
    DutyState.UPCOMING: "noch nicht fällig",
    DutyState.FILED: "eingereicht",
    DutyState.NOT_OWED: "als nicht erforderlich vermerkt",
}


def _listed(year: Year) -> list[Duty]:
    """Those under § 6 have a section of their own."""
    others = (each for each in year.duties if each.kind is not DutyKind.NOTICE)
    return sorted(others, key=lambda each: (each.date, each.kind))


def _row(duty: Duty) -> Row:
    filings = {SHORT_NAMES[to]: filing for to in duty.authorities if (filing := getattr(duty.filed, to))}
    days = {to: each.at.astimezone(BERLIN).date() for to, each in filings.items() if each.how != NOT_OWED}
    is_late = any(duty.due and day > duty.due for day in days.values())
    cells = [
        german.date(duty.date),
        tidy(duty.title.german),
        german.date(duty.due) if duty.due else "unverzüglich",
        ", ".join(f"{to} {german.date(day)}" for to, day in days.items()) or "kein Vermerk",
        _STATES[duty.state] + (", nach Fristablauf" if is_late else ""),
    ]
    is_owed_now = duty.state is DutyState.DUE and duty.due is None
    return Row(cells, is_late or is_owed_now or duty.state in (DutyState.OVERDUE, DutyState.RESTATED))


def shortcomings(year: Year) -> Iterator[Caution]:
    if count := sum(_row(each).is_adverse for each in _listed(year)):
        yield Caution(f"Meldungen und KWG-Anzeigen, die ausstehen, verspätet oder überholt sind: {count}.")


def filings(year: Year) -> Iterator[Part]:
    yield Heading("Meldungen und weitere Anzeigen")
    if rows := list(map(_row, _listed(year))):
        titles = {"Stichtag": 11, "Gegenstand": 34, "Frist": 12, "Eingereicht": 22, "Stand": 21}
        yield Grid([Column(*each) for each in titles.items()], rows)
        yield "Über die Meldungen für andere Stichtage, etwa vor Beginn der Überwachung, ist nichts bekannt."
    else:
        yield "Für dieses Jahr ist keine Meldung erfasst; über Einreichungen ist nichts bekannt."
