"""PrüfbV § 22(1): what the figures rest on, and what changed in it."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from alerts.basics import german
from alerts.basics.subjects import gap_heading
from core.basics.dates import BERLIN
from core.engine.result import Finding
from core.engine.rules_version import RULES
from core.law.common.evidence.ages import Age, Input
from solvwatch.reports.content import tidy
from solvwatch.reports.yearly.parts import NONE, Caution, Column, Grid, Heading, Part, Row, spans
from solvwatch.reports.yearly.year import Year

_INPUTS = {
    Input.LEDGER: "Buchhaltung (jüngste Position oder Abwicklung)",
    Input.OWN_FUNDS: "Eigenkapital",
    Input.OPERATING_YEARS: "Geschäftsjahre",
    Input.VALUATIONS: "Marktwerte der Derivate (ältester)",
    Input.RATES: "Devisenkurse (ältester)",
    Input.PRICES: "Preise (ältester)",
}
_OPTIONS = {
    "regime": "Regelwerk",
    "close_time": "Geschäftsschluss",
    "calendar": "Kalender",
    "days_off": "Eigene arbeitsfreie Tage",
    "derivative_method": "Methode für Derivate",
    "commodity_method": "Methode für Rohwaren",
    "netting_method": "Methode der Aufrechnung",
    "netting_ratio": "Netto-Brutto-Verhältnis",
    "netting_weights": "Gewichte der Aufrechnung",
    "linked_currencies": "Eng verbundene Währungen",
    "retail_diversified": "Mengengeschäft gestreut",
    "observation_days": "Beobachtungszeitraum in Tagen",
    "ordered_requirement": "Angeordnete Eigenkapitalanforderung",
    "ledger_max_age_days": "Höchstalter der Buchhaltung in Tagen",
    "liquidity": "Überwachung der Liquidität",
    "liquidity_warning": "Warnschwelle der Liquidität",
}


def _age(age: Age, day: dt.date) -> Row:
    if age.newest is None:
        return Row([_INPUTS[age.input], NONE, NONE, "fehlt"], is_adverse=True)
    limits = {"zu alt": age.gap_from, "zu erneuern": age.warning_from}
    fault = next((words for words, first in limits.items() if first and first <= day), None)
    days = str(max((day - age.newest).days, 0))
    return Row([_INPUTS[age.input], german.date(age.newest), days, fault or "aktuell"], bool(fault))


def _findings(year: Year) -> list[Row]:
    """One line for each kind, with its latest wording. The first release gave most findings no code."""
    days: dict[tuple[bool, str], set[dt.date]] = defaultdict(set)
    examples: dict[tuple[bool, str], Finding] = {}
    for day, close in year.closes.items():
        for is_warning, findings in ((False, close.gaps), (True, close.warnings)):
            for each in reversed(findings):
                kind = (is_warning, each.code or each.subject.partition(":")[0])
                days[kind].add(day)
                examples[kind] = each
    return [
        Row(
            [
                "Hinweis" if kind[0] else "Lücke",
                tidy(f"{gap_heading(each.subject)}: {each.message.german}"),
                str(len(days[kind])),
                spans(days[kind]),
            ],
            is_adverse=not kind[0],
        )
        for kind, each in sorted(examples.items())
    ]


def inputs(year: Year) -> Iterator[Part]:
    day = year.last.date
    yield Heading("Alter und Vollständigkeit der Eingangsdaten")
    columns = [
        Column(f"Eingangsdaten am {german.date(day)}", 48),
        Column("Stand", 16),
        Column("Alter in Tagen", 16, is_figure=True),
        Column("Einstufung", 20),
    ]
    yield Grid(columns, [_age(age, day) for age in year.ages])
    yield "Die Altersgrenzen setzt das Programm oder das Unternehmen; die WuSolvV nennt keine."
    if rows := _findings(year):
        columns = [
            Column("Art", 10),
            Column("Befunde zur Eigenkapitalrechnung, je Art das jüngste Beispiel", 58),
            Column("Tage", 7, is_figure=True),
            Column("Zeitraum", 25),
        ]
        yield Grid(columns, rows)
    else:
        yield "Die geltenden Tagesabschlüsse nennen zur Eigenkapitalrechnung weder Lücken noch Hinweise."


def _setting(value: object) -> str:
    if isinstance(value, bool):
        return "ja" if value else "nein"
    if isinstance(value, tuple):
        return tidy(", ".join("/".join(each) if isinstance(each, tuple) else each for each in value)) or NONE
    if isinstance(value, Decimal):
        return german.number(value)
    return NONE if value is None else str(value)


def _changed_options(year: Year) -> Iterator[Row]:
    for old, new in pairwise(year.statements):
        if (day := new.at.astimezone(BERLIN).date()) >= year.start:
            for field, label in _OPTIONS.items():
                before, after = (_setting(getattr(each, field)) for each in (old, new))
                if before != after:
                    yield Row([german.date(day), label, before, after])


def rules(year: Year) -> Iterator[Part]:
    yield Heading("Rechenregeln und Einstellungen")
    by_rules = defaultdict(list)
    for day, close in year.closes.items():
        by_rules[close.rules].append(day)
    rows = [Row([version, str(len(days)), spans(days)]) for version, days in by_rules.items()]
    yield Grid(
        [Column("Version der Rechenregeln", 30), Column("Tage", 8, True), Column("Zeitraum", 62)], rows
    )
    before = f" Für den Abschluss des Vorjahres galt {year.year_before.rules}." if year.year_before else ""
    yield f"Installiert ist die Version {RULES}.{before}"
    if changes := list(_changed_options(year)):
        titles = {"Geändert ab": 14, "Einstellung": 36, "Vorher": 25, "Nachher": 25}
        yield Grid([Column(*each) for each in titles.items()], changes)
    else:
        yield f"Bis zum {german.date(year.last.date)} wurde in diesem Jahr keine Einstellung geändert."


def archive_faults(year: Year) -> Iterator[Caution]:
    if year.seal is None:
        yield Caution("Das Archiv ist nicht lesbar oder leer; dieser Bericht nennt deshalb keinen Hashwert.")
    elif not year.seal.is_current:
        yield Caution("Das Archiv ist im Rückstand; sein Hashwert deckt nicht alle Angaben dieses Berichts.")


def archive(year: Year) -> Iterator[Part]:
    yield Heading("Archiv")
    yield from archive_faults(year)
    if year.seal:
        yield Grid(
            [Column(f"Hashwert (SHA-256) des Datensatzes {year.seal.record}", 1)], [Row([year.seal.hash])]
        )
        yield (
            "Der Befehl „solvwatch verify --expect HASHWERT“ prüft, ob dieser Datensatz und alle früheren "
            "unverändert sind, und rechnet die Abschlüsse nach. Für diesen Bericht lief er nicht. "
            "Bewahren Sie den Bericht getrennt vom Archiv auf."
        )
