"""The year's notices under § 6, and whether the authorities have them."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator

from alerts.basics.authority import Authority
from alerts.basics.messages import Notice, NoticeKind, NoticeState
from alerts.policy.filing import SHORT_NAMES, filing_with
from core.basics.dates import BERLIN
from solvwatch.reports.yearly.course import Course, Standing
from solvwatch.reports.yearly.parts import NONE, Caution, Column, Grid, Heading, Part, Row, runs, span, spans

_KINDS = {
    NoticeKind.BREACH: "Anzeige",
    NoticeKind.CORRECTION: "Berichtigung",
    NoticeKind.WITHDRAWAL: "Rücknahme",
}
_STATES = {
    NoticeState.ISSUED: "",
    NoticeState.WAITING: ", wartet auf Freigabe",
    NoticeState.HELD: ", angehalten",
    NoticeState.CANCELLED: ", storniert",
}


def _is_unfiled(notice: Notice) -> bool:
    return not notice.cancelled and not all(filing_with(notice, each) for each in Authority)


def _unannounced(course: Course) -> list[dt.date]:
    """A day off that only repeats the shortfall of the day before needs no notice of its own."""
    year = course.year
    latest = {
        each.date: each for each in sorted(year.notices, key=lambda each: each.revision) if not each.cancelled
    }
    announced = {day for day, notice in latest.items() if notice.kind is not NoticeKind.WITHDRAWAL}
    return [
        day for day in course.days(Standing.BREACH) if year.closes[day].business_day and day not in announced
    ]


def shortcomings(course: Course) -> Iterator[Caution]:
    if unfiled := sum(map(_is_unfiled, course.year.notices)):
        yield Caution(
            f"Schreiben nach § 6 WuSolvV ohne Vermerk der Einreichung bei beiden Behörden: {unfiled}."
        )
    if days := _unannounced(course):
        yield Caution(f"Geschäftstage mit Unterschreitung, aber ohne geltende Anzeige: {spans(days)}.")


def _filed(notices: list[Notice], authority: Authority) -> str:
    filed = [
        (filing.at.astimezone(BERLIN).date(), each.date)
        for each in notices
        if (filing := filing_with(each, authority))
    ]
    if not filed:
        return NONE if notices[0].cancelled else "nicht als eingereicht vermerkt"
    delay = max((day - about).days for day, about in filed)
    return (
        f"eingereicht {span(day for day, _ in filed)}, {'bis zu ' if len(filed) > 1 else ''}"
        f"{delay} {'Tag' if delay == 1 else 'Tage'} nach dem Stichtag"
    )


def notices(course: Course) -> Iterator[Part]:
    yield Heading("Anzeigen nach § 6 WuSolvV")
    yield from shortcomings(course)
    if not course.year.notices:
        yield "Für dieses Jahr wurde keine Anzeige erstellt."
        return
    in_breach = [*course.days(Standing.BREACH), *course.former_breaches]
    began = {day: run[0] for run in runs(in_breach) for day in run}
    alike = defaultdict(list)
    for each in sorted(course.year.notices, key=lambda each: (each.date, each.revision)):
        filed = tuple(filing_with(each, authority) is None for authority in Authority)
        alike[began.get(each.date, each.date), _KINDS[each.kind] + _STATES[each.state], filed].append(each)
    rows = [
        Row(
            [span(each.date for each in some), kind, str(len(some)), *(_filed(some, to) for to in Authority)],
            is_adverse=_is_unfiled(some[0]),
        )
        for (_, kind, _), some in alike.items()
    ]
    columns = [Column("Stichtage", 21), Column("Schreiben", 16), Column("Anzahl", 8, is_figure=True)]
    yield Grid([*columns, *(Column(SHORT_NAMES[each], 28) for each in Authority)], rows)
    yield (
        "Als eingereicht gilt ein Schreiben, wenn jemand das vermerkt hat oder ein Mailserver es für die "
        "Behörde angenommen hat; den Zugang belegt das nicht. Ein arbeitsfreier Tag, der nur den Fehlbetrag "
        "des Vortags wiederholt, erhält keine eigene Anzeige."
    )
