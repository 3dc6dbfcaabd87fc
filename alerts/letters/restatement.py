"""What a letter says about a restated close: what changed, and why."""

import datetime as dt
from decimal import Decimal, InvalidOperation

from alerts.basics import german
from alerts.basics.plain_text import clipped, one_line
from alerts.basics.subjects import in_words
from alerts.letters.regimes import WORDING
from core.engine.result import Close, Difference, Restatement, RulesChange

CHANGES_LISTED = 20
LONGEST_ID = 60

_WITHOUT_FIGURES = {
    "regime": "das Regelwerk",
    "status": "das Ergebnis der Prüfung",
    "cutoff": "der Zeitpunkt des Geschäftsschlusses",
    "gaps": "die fehlenden Eingangsdaten",
    "warnings": "die Hinweise zur Berechnung",
    "backtest": "der Rückvergleich",
}
_LABELS = {
    "shortfall": "Unterschreitung in EUR",
    # The revision before may be of another regime.
    **{field: label for each in WORDING.values() for field, label in each.changes.items()},
}


def remarks(close: Close) -> list[str]:
    restatement = close.restatement
    if restatement is None:
        return []
    before = f"Fassung {close.revision - 1} der Berechnung"
    split = restatement.rules_change
    if split and split.by_rules:
        return _by_cause(restatement, split, before)
    return [*_changes(f"Änderungen gegenüber {before}", restatement.differences), _reason(restatement)]


def _by_cause(restatement: Restatement, split: RulesChange, before: str) -> list[str]:
    rules = [
        f"{before} beruhte auf den Rechenregeln {split.before} des Programms, diese Fassung beruht auf "
        f"den Rechenregeln {split.after}.",
        *_changes("Änderungen allein durch die geänderten Rechenregeln", split.by_rules),
    ]
    if not split.by_events:
        return [*rules, "Die Änderung beruht nicht auf nachträglich eingegangenen Datensätzen."]
    events = _changes("Weitere Änderungen durch geänderte Eingangsdaten", split.by_events)
    named = (
        f"Nachträglich eingegangene Datensätze für die Zeit vor dem Geschäftsschluss: {_events(restatement)}."
    )
    return [*rules, *events, *([named] if restatement.late_event_count else [])]


def _changes(heading: str, differences: list[Difference]) -> list[str]:
    listed = _listed([*map(_change, differences[:CHANGES_LISTED])], len(differences[CHANGES_LISTED:]))
    return [f"{heading}: {listed}."] if listed else []


def _change(difference: Difference) -> str:
    if difference.field in _WITHOUT_FIGURES:
        return _WITHOUT_FIGURES[difference.field]
    label = _LABELS.get(difference.field, f"Meldezeile {difference.field}")
    return f"{label} von {_figure(difference.before)} auf {_figure(difference.after)}"


def _figure(text: str | None) -> str:
    try:
        return german.UNKNOWN if text is None else german.number(Decimal(text))
    except InvalidOperation:
        return clipped(one_line(str(text)), LONGEST_ID)


def _reason(restatement: Restatement) -> str:
    if not restatement.late_event_count:
        return "Die Änderung beruht auf einer erneuten Berechnung ohne nachträglich eingegangene Datensätze."
    events = _events(restatement)
    return f"Grund sind nachträglich eingegangene Datensätze für die Zeit vor dem Geschäftsschluss: {events}."


def _events(restatement: Restatement) -> str:
    """By kind. The close lists their ids."""
    times: dict[str, list[dt.datetime]] = {}
    for event in restatement.late_events:
        times.setdefault(in_words(event.type), []).append(event.at)
    named = [
        f"{kind} (Anzahl: {len(found)}, mit Wirkung ab {german.date_of(min(found))})"
        for kind, found in times.items()
    ]
    return _listed(named, restatement.late_event_count - len(restatement.late_events))


def _listed(shown: list[str], more: int) -> str:
    return "; ".join([*shown, f"weitere: {more}"] if more else shown)
