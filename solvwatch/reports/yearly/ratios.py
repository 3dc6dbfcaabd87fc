"""What the report says of a ratio, be it of capital or of liquidity."""

import datetime as dt
from collections import defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal

from alerts.basics import german
from core.engine.result import Close
from solvwatch.reports.yearly.course import Course, Reading, Standing
from solvwatch.reports.yearly.parts import (
    NONE,
    Caution,
    Column,
    Grid,
    Part,
    Row,
    figure,
    on_days,
    runs,
    span,
    spans,
)

_FATES = {
    Standing.INCOMPLETE: "geltende Fassung unvollständig; nicht widerlegt",
    Standing.UNMEASURED: "in der geltenden Fassung nicht berechnet; nicht widerlegt",
    Standing.VOID: "Abschluss für ungültig erklärt",
}


def verdict(course: Course, name: str) -> str:
    total, met = len(course.readings), course.days(Standing.COMPLIANT, Standing.WARNING)
    adverse = {
        "unterschritten": course.days(Standing.BREACH),
        "kein Nachweis": course.unproven,
        "in einer früheren Fassung unterschritten": list(course.former_breaches),
    }
    said = [f"{words} {on_days(len(days))}" for words, days in adverse.items() if days]
    sentence = "; ".join([f"{name}: eingehalten an {len(met)} von {total} Tagen", *said]) + "."
    return Caution(sentence) if said else sentence


def tally(course: Course) -> Grid:
    rows = [
        Row([standing.value, str(len(days)), spans(days)], is_adverse=not standing.is_met)
        for standing in Standing
        if (days := course.days(standing))
    ]
    return Grid([Column("Ergebnis", 30), Column("Tage", 8, is_figure=True), Column("Zeitraum", 62)], rows)


def lowest(course: Course, unit: str) -> Iterator[Part]:
    def worded(ratio: Decimal, day: dt.date, reading: Reading) -> str:
        return f"{german.number(ratio)}{unit}, erstmals am {german.date(day)} ({reading.words})"

    def least(readings: list[tuple[dt.date, Reading]]) -> tuple[Decimal, dt.date, Reading] | None:
        known = ((each.ratio, day, each) for day, each in readings if each.ratio is not None)
        # Of equal ratios, one that falls short before rounding is the lower.
        return min(known, key=lambda each: (each[0], not each[2].shortfall, each[1]), default=None)

    year = course.year
    standing = least(list(course.readings.items()))
    former = least([(day, course.read(each)) for day in year.days for each in year.superseded(day)])
    if standing is None:
        yield "Für keinen Tag ist eine Kennzahl bekannt."
    else:
        doubt = " An Tagen ohne Nachweis kann er niedriger gewesen sein." if course.unproven else ""
        yield f"Niedrigster festgeschriebener Wert: {worded(*standing)}.{doubt}"
    if former and (standing is None or former[0] < standing[0]):
        yield f"Niedrigster Wert einer überholten oder ungültigen Fassung: {worded(*former)}."


def month_ends(course: Course, titles: dict[str, int], cells: Callable[[Close], list[str]]) -> Grid:
    """`titles` are those of the figures, with their shares of the width."""
    rows = []
    for day in course.year.month_ends:
        reading, close = course.readings[day], course.year.closes.get(day)
        is_measured = reading.standing is not Standing.UNMEASURED
        figures = cells(close) if close and is_measured else [NONE] * len(titles)
        rows.append(Row([german.date(day), *figures, reading.words], not reading.standing.is_met))
    columns = [Column(title, share, is_figure=True) for title, share in titles.items()]
    return Grid([Column("Stichtag", 12), *columns, Column("Ergebnis", 20)], rows)


def breaches(course: Course, unit: str) -> Part:
    """One line for each run of days that share their fate."""
    found = {day: course.readings[day] for day in course.days(Standing.BREACH)} | course.former_breaches
    by_fate = defaultdict(list)
    for day in found:
        now = course.readings[day]
        fate = "durch Berichtigung entfallen" if now.standing.is_met else _FATES.get(now.standing, now.words)
        by_fate[fate].append(day)
    rows = []
    for run, fate in sorted((run, fate) for fate, days in by_fate.items() for run in runs(days)):
        ratio = min((each for day in run if (each := found[day].ratio) is not None), default=None)
        shortfall = max(found[day].shortfall for day in run)
        rows.append(Row([span(run), str(len(run)), figure(shortfall), figure(ratio), fate], is_adverse=True))
    if not rows:
        doubt = " Für die Tage ohne Nachweis ist sie nicht ausgeschlossen." if course.unproven else ""
        return f"Kein Tagesabschluss weist in irgendeiner Fassung eine Unterschreitung aus.{doubt}"
    columns = [
        Column("Zeitraum", 23),
        Column("Tage", 7, is_figure=True),
        Column("Höchster Fehlbetrag in EUR", 19, is_figure=True),
        Column(f"Niedrigste Kennzahl{unit and ' in' + unit}", 16, is_figure=True),
        Column("Stand", 35),
    ]
    return Grid(columns, rows)
