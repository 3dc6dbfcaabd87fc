"""What a report says. The three writers only lay this out, so they cannot disagree."""

from dataclasses import dataclass
from decimal import Decimal

from alerts.basics import german
from alerts.basics.plain_text import clipped, one_line
from alerts.letters.addressing import BLANK
from core.engine.result import Close, Finding, Institution, Result
from solvwatch.reports.form import Form, Line, Section, form_of

LONGEST_TEXT = 500
LABEL_HEADING, NUMBER_HEADING = "Bezeichnung", "Zeile"


@dataclass(frozen=True)
class Report:
    form: Form
    sections: list[Section]
    reference: str
    details: list[tuple[str, str]]
    cautions: dict[str, str]
    """By catchword: why this is not a final form."""
    values: dict[str, Decimal | str]
    """By row number. Where there is no figure: "unbekannt", or "" if the row does not apply."""
    remarks: list[str]
    annexes: dict[str, list[str]]

    def value_of(self, line: Line) -> Decimal | str:
        return self.values.get(line.number, german.UNKNOWN) if line.number else line.value


def compose(result: Result, institution: Institution) -> Report:
    form = form_of(result)
    blank = form.not_applicable(result)
    values: dict[str, Decimal | str] = {
        number: value if value is not None else "" if number in blank else german.UNKNOWN
        for number, value in result.rows.items()
    }
    annexes = {"Fehlende Eingangsdaten": result.gaps, "Hinweise zu den Eingangsdaten": result.warnings}
    version = f"Fassung {result.revision}" if isinstance(result, Close) else "aus Dateien"
    return Report(
        form=form,
        sections=[*form.sections, *form.closing(result)],
        reference=f"{clipped(one_line(result.entity), 40)} · {german.date(result.date)} · {version}",
        details=_details(result, institution),
        cautions=form.cautions(result) | _cautions(result),
        values=values,
        remarks=form.remarks(result),
        annexes={title: list(map(_entry, findings)) for title, findings in annexes.items() if findings},
    )


def _details(result: Result, institution: Institution) -> list[tuple[str, str]]:
    day, origin = german.date(result.date), "aus Dateien, nicht festgeschrieben"
    if isinstance(result, Close):
        day += f", Geschäftsschluss {german.time_on(result.date, result.cutoff)}"
        origin = f"Fassung {result.revision}, festgeschrieben am {german.date_of(result.sealed_at)}"
    details = {
        "Unternehmen": institution.name,
        "Anschrift": ", ".join((institution.address or "").splitlines()),
        "Registereintrag": institution.register_entry,
        "Institutsnummer": institution.institution_number,
        "Kennung": result.entity,
        "Stichtag": day,
        "Berechnung": origin,
        "Bearbeitet von": institution.preparer or BLANK,
    }
    return [(label, tidy(text)) for label, text in details.items() if text]


def _cautions(result: Result) -> dict[str, str]:
    cautions = {}
    if result.gaps:
        cautions["VORLÄUFIG"] = (
            "Es fehlen Eingangsdaten (siehe unten). Beträge, Summen und Kennziffer beruhen nur auf den "
            "bekannten Daten."
        )
    if not isinstance(result, Close):
        cautions["NICHT FESTGESCHRIEBEN"] = "Aus Dateien berechnet; kein gespeicherter Tagesabschluss."
    return cautions


def _entry(finding: Finding) -> str:
    return tidy(f"{finding.subject}: {finding.message.german}")


def tidy(text: str) -> str:
    return clipped(one_line(text), LONGEST_TEXT)
