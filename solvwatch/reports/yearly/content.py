"""What the yearly report says, in its order. The writer only lays this out."""

import datetime as dt
from dataclasses import dataclass

from alerts.basics import german
from alerts.basics.plain_text import clipped, one_line
from solvwatch.reports.content import Paper, tidy
from solvwatch.reports.yearly import alerts, capital, duties, liquidity, notices, provenance, ratios
from solvwatch.reports.yearly.course import Course, Standing
from solvwatch.reports.yearly.parts import Heading, Part, span, spans
from solvwatch.reports.yearly.restatements import restatements
from solvwatch.reports.yearly.year import Year

_SEALED_LATE = dt.timedelta(days=1)
_CAPITAL, _LIQUIDITY = "Eigenkapital", "Liquidität"
_SCOPE = (
    "Diese Unterlage ist aus den festgeschriebenen Tagesabschlüssen erstellt. "
    "Sie ist kein Prüfungsbericht und weder geprüft noch bestätigt. Ob die Vorkehrungen zur Ermittlung der "
    "Kennzahl angemessen sind, beurteilt der Prüfer. Als Bilanzstichtag ist der 31. Dezember angenommen."
)


@dataclass(frozen=True)
class YearlyReport(Paper):
    parts: list[Part]


def _cautions(course: Course) -> dict[str, str]:
    """By catchword: why this is not the record of a whole year."""
    year, found = course.year, {}
    if year.ended_on and year.ended_on < min(year.end, year.today):
        found["RUMPFJAHR"] = f"Das Unternehmen endete am {german.date(year.ended_on)}."
    elif year.today <= year.end:
        found["ZWISCHENSTAND"] = (
            f"Das Jahr läuft noch. Der Bericht reicht bis zum {german.date(year.days[-1])}."
        )
    if missing := course.days(Standing.UNSEALED, Standing.VOID):
        found["NUR TEILWEISE ÜBERWACHT"] = (
            f"Für {len(missing)} von {len(year.days)} Tagen gilt kein Abschluss: {spans(missing)}."
        )
    first = [year.revisions[day][0] for day in year.closes]
    if late := [close.date for close in first if close.sealed_at > close.cutoff + _SEALED_LATE]:
        found["NACHTRÄGLICH BERECHNET"] = (
            f"Erst mehr als einen Tag nach Geschäftsschluss festgeschrieben: {spans(late)}."
        )
    return found


def _details(year: Year) -> list[tuple[str, str]]:
    institution = year.last.institution
    details = {
        "Unternehmen": institution.name,
        "Anschrift": ", ".join((institution.address or "").splitlines()),
        "Registereintrag": institution.register_entry,
        "Kennung": year.entity,
        "Zeitraum": span(year.days),
        "Erstellt am": german.date_of(year.collected_at),
    }
    return [(label, tidy(text)) for label, text in details.items() if text]


def compose(year: Year) -> YearlyReport:
    own_funds, liquid = Course(year, capital.read), liquidity.course_of(year)
    courses = {_CAPITAL: own_funds} | ({_LIQUIDITY: liquid} if liquid else {})
    parts = [
        _SCOPE,
        Heading("Überblick"),
        *(ratios.verdict(course, name) for name, course in courses.items()),
        *([] if liquid else ["Die Liquidität wurde nicht überwacht; der Bericht sagt über sie nichts aus."]),
        *notices.shortcomings(own_funds),
        *duties.shortcomings(year),
        *alerts.grave(year),
        *provenance.archive_faults(year),
        "Als eingehalten zählt nur ein Tag mit festgeschriebenem Abschluss, dem keine Eingangsdaten fehlen.",
        *capital.balance_sheet_date(year),
        *capital.through_the_year(own_funds),
        *notices.notices(own_funds),
        *(liquidity.through_the_year(liquid) if liquid else ()),
        *alerts.listed(year),
        *duties.filings(year),
        *restatements(year, courses),
        *provenance.inputs(year),
        *provenance.rules(year),
        *provenance.archive(year),
    ]
    return YearlyReport(
        code=f"Jahresbericht {year.number}",
        title=" und ".join(courses) + " im Jahresverlauf",
        legal_basis="Unterlage für Vorstand und Prüfer zu § 22 PrüfbV",
        reference=clipped(one_line(year.entity), 40),
        details=_details(year),
        cautions=_cautions(own_funds),
        remarks=[],
        annexes={},
        parts=parts,
    )
