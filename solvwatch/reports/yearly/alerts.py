"""The internal alerts that say what no close does: events within a day, faults, and the KWG's thresholds."""

from collections.abc import Iterator

from alerts.basics import german
from alerts.basics.messages import AlertKind
from core.law.kwg.measure import THRESHOLDS
from core.law.kwg.models import State, Threshold
from solvwatch.reports.content import tidy
from solvwatch.reports.yearly.parts import Caution, Column, Grid, Heading, Part, Row, spans
from solvwatch.reports.yearly.year import Year

_LISTED = {
    AlertKind.INTRADAY_BREACH: "Eigenkapitalanforderungen im Lauf des Tages unterschritten",
    AlertKind.LIQUIDITY_BREACH: "Liquiditätskennzahl im Lauf des Tages unterschritten",
    AlertKind.LIQUIDITY_FAILED: "Berechnung der Liquidität fehlgeschlagen",
    AlertKind.KWG_FAILED: "Prüfung der Schwellen des KWG fehlgeschlagen",
    AlertKind.TOTALS_MISMATCH: "Laufende Summen wichen von der vollständigen Berechnung ab",
    AlertKind.LOST_EVENTS: "Datensätze gingen verloren",
    AlertKind.CLOCK_JUMP: "Die Uhr des Rechners sprang",
    AlertKind.CLOSES_VOIDED: "Abschlüsse für ungültig erklärt",
}
_STATES = {State.CLEAR: "nicht erreicht", State.CROSSED: "erreicht", State.NOT_KNOWN: "nicht bekannt"}


def _named(threshold: Threshold) -> str:
    return f"{threshold.title.german} ({threshold.paragraph.german})"


def grave(year: Year) -> Iterator[Caution]:
    """A threshold may have been crossed, and announced, in an earlier year."""
    for each in year.thresholds.thresholds if year.thresholds else ():
        if each.is_crossed:
            yield Caution(f"Am {german.date(year.last.date)}: {_named(each)}.")
    if days := [each.date for each in year.alerts if each.threshold]:
        yield Caution(f"Warnungen zu den Schwellen der §§ 24 und 35 KWG: {spans(days)}.")


def listed(year: Year) -> Iterator[Part]:
    yield Heading("Interne Warnungen und Schwellen des KWG")
    rows = [
        Row([words, str(len(days)), spans(days)], is_adverse=True)
        for kind, words in _LISTED.items()
        if (days := [each.date for each in year.alerts if each.kind is kind])
    ]
    rows += [
        Row([_named(each.threshold), "1", german.date(each.date)], is_adverse=True)
        for each in sorted(year.alerts, key=lambda each: each.raised_at)
        if each.threshold
    ]
    if rows:
        yield Grid([Column("Warnung", 62), Column("Anzahl", 8, is_figure=True), Column("Zeitraum", 30)], rows)
    else:
        yield "Zu Unterschreitungen im Lauf eines Tages oder zu Störungen ist keine Warnung erfasst."
    if year.thresholds:
        titles = {f"Schwelle am {german.date(year.last.date)}": 32, "Stand": 14, "Begründung": 54}
        rows = [
            Row(
                [
                    _named(each),
                    _STATES[each.state],
                    tidy(each.message.german),
                ],
                is_adverse=each.state is not State.CLEAR,
            )
            for each in year.thresholds.thresholds
        ]
        yield Grid([Column(*each) for each in titles.items()], rows)
    if unwatched := [day for day, close in year.closes.items() if THRESHOLDS.name not in close.measures]:
        yield f"Abschlüsse ohne Prüfung der Schwellen der §§ 24 und 35 KWG: {spans(unwatched)}."
