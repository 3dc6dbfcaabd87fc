"""What a report says. The three writers only lay this out, so they cannot disagree."""

from collections.abc import Sequence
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
class Paper:
    """What every form says around its figures."""

    code: str
    title: str
    legal_basis: str
    reference: str
    details: list[tuple[str, str]]
    cautions: dict[str, str]
    """By catchword: why this is not a final form."""
    remarks: list[str]
    annexes: dict[str, list[str]]


@dataclass(frozen=True)
class Report(Paper):
    form: Form
    sections: list[Section]
    values: dict[str, Decimal | str]
    """By row number. Where there is no figure: "unbekannt", or "" if the row does not apply."""

    def value_of(self, line: Line) -> Decimal | str:
        return self.values.get(line.number, german.UNKNOWN) if line.number else line.value


def compose(result: Result, institution: Institution) -> Report:
    form = form_of(result)
    blank = form.not_applicable(result)
    values: dict[str, Decimal | str] = {
        number: value if value is not None else "" if number in blank else german.UNKNOWN
        for number, value in result.rows.items()
    }
    return Report(
        code=form.code,
        title=form.title,
        legal_basis=form.legal_basis,
        form=form,
        sections=[*form.sections, *form.closing(result)],
        reference=reference_of(result),
        details=details_of(result, institution),
        cautions=form.cautions(result) | cautions_of(result, result.gaps),
        values=values,
        remarks=form.remarks(result),
        annexes=annexes_of(result.gaps, result.warnings),
    )


def reference_of(result: Result) -> str:
    version = f"Fassung {result.revision}" if isinstance(result, Close) else "aus Dateien"
    return f"{clipped(one_line(result.entity), 40)} · {german.date(result.date)} · {version}"


def annexes_of(gaps: Sequence[Finding], warnings: Sequence[Finding]) -> dict[str, list[str]]:
    annexes = {"Fehlende Eingangsdaten": gaps, "Hinweise zu den Eingangsdaten": warnings}
    return {title: list(map(_entry, findings)) for title, findings in annexes.items() if findings}


def details_of(result: Result, institution: Institution) -> list[tuple[str, str]]:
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


def cautions_of(result: Result, gaps: Sequence[Finding]) -> dict[str, str]:
    cautions = {}
    if gaps:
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
