"""Form EUEBW with the row numbers, headings and labels that Anlage 2 prescribes."""

import datetime as dt
from functools import partial

from core.engine.result import Result
from solvwatch.reports.form import Form, Line, Retention, Section

_of_which = partial(Line, is_indented=True)

_SECTIONS = (
    Section(
        "1. Ermittlung des haftenden Eigenkapitals",
        (
            Line("0010", "Geschäftsguthaben"),
            Line("0020", "Rücklagen"),
            _of_which("0030", "nachrichtlich: darunter Rücklagen nach § 51a Absatz 7 Satz 2 KWG"),
            Line(
                "0040",
                "(-) Geschäftsguthaben und andere Ansprüche der ausscheidenden Mitglieder, die zu "
                "Auszahlungen führen (§ 51a Absatz 6 Satz 1 Nummer 1 KWG)",
            ),
            Line("0050", "Bilanzgewinn (§ 51a Absatz 6 Satz 1 Nummer 2 KWG)"),
            Line("0060", "(-) Bilanzverlust (§ 51a Absatz 6 Satz 2 Nummer 1 KWG)"),
            Line("0070", "(-) immaterielle Vermögensgegenstände (§ 51a Absatz 6 Satz 2 Nummer 2 KWG)"),
            Line("0080", "(-) Korrekturposten (§ 51a Absatz 9 KWG)"),
            Line(
                "0090",
                "(-) Abzugsbetrag betreffend Verbriefungspositionen nach § 51a Absatz 6 Satz 2 Nummer 4 KWG",
            ),
            Line("0100", "Gewinne aus Zwischenabschluss nach § 51a Absatz 8 Satz 1 KWG"),
            Line("0110", "(-) Verluste aus Zwischenabschluss nach § 51a Absatz 8 Satz 2 KWG"),
            Line("0120", "Anrechenbares Eigenkapital", is_total=True),
            _of_which("0130", "nachrichtlich: darunter Eigenkapital nach § 51a Absatz 5 KWG"),
        ),
    ),
    Section(
        "2. Anrechnungspflichtige Positionen",
        (
            Line(
                "0140",
                "Summe aus dem Gesamtanrechnungsbetrag für Adressrisiken und dem Gesamtanrechnungsbetrag "
                "für Abwicklungsrisiken (§§ 13 bis 15)",
                is_total=True,
            ),
            Line("", "nachrichtlich: darunter Anrechnungsbeträge betreffend"),
            _of_which("0150", "Forderungsklasse Zentralregierungen"),
            _of_which("0160", "Forderungsklasse Regionalregierungen und örtliche Gebietskörperschaften"),
            _of_which("0170", "Forderungsklasse sonstige öffentliche Stellen"),
            _of_which("0180", "Forderungsklasse multilaterale Entwicklungsbanken"),
            _of_which("0190", "Forderungsklasse internationale Organisationen"),
            _of_which("0200", "Forderungsklasse Institute"),
            _of_which(
                "0210", "Forderungsklasse von Kreditinstituten emittierte gedeckte Schuldverschreibungen"
            ),
            _of_which("0220", "Forderungsklasse Unternehmen"),
            _of_which("0230", "Forderungsklasse Mengengeschäft"),
            _of_which("0240", "Forderungsklasse Investmentanteile"),
            _of_which("0250", "Forderungsklasse Beteiligungen"),
            _of_which("0260", "Forderungsklasse Verbriefungen"),
            _of_which("0270", "Forderungsklasse sonstige Positionen"),
            _of_which("0280", "Forderungsklasse überfällige Positionen"),
            _of_which("0290", "Gesamtanrechnungsbetrag für Abwicklungsrisiken nach § 15"),
            Line("0300", "Anrechnungsbetrag für operationelle Risiken (§ 59 bis § 61)", is_total=True),
            Line(
                "0310",
                "Summe der Anrechnungsbeträge für Marktrisikopositionen einschließlich Optionsgeschäfte",
                is_total=True,
            ),
            Line("", "nachrichtlich: darunter Anrechnungsbeträge betreffend"),
            _of_which("0320", "Währungsgesamtposition"),
            _of_which("0330", "Rohwarenposition"),
            _of_which("0340", "Andere Marktrisikopositionen (§ 67 Absatz 4)"),
            Line(
                "0350",
                "Anrechnungsbeträge insgesamt (Summe aus den Zeilen 0140, 0300 und 0310)",
                is_total=True,
            ),
            Line("0360", "Eigenkapitalanforderungen nach § 51a Absatz 2 KWG²"),
            Line(
                "0370",
                "nachrichtlich: Fremdwährungsrisikopositionen nach § 3 Absatz 6 Satz 1 in Verbindung mit "
                "Satz 4",
            ),
        ),
    ),
    Section(
        "3. Nachweis der Erfüllung der Anforderung nach § 2 Absatz 2 sowie der Ermittlung der "
        "Gesamtkennziffer nach § 2 Absatz 4",
        (
            Line("0380", "Anrechenbares Eigenkapital"),
            Line(
                "0390",
                "Summe aus dem Gesamtanrechnungsbetrag für Adressrisiken, dem Anrechnungsbetrag für "
                "operationelle Risiken und der Summe der Anrechnungsbeträge für Marktrisikopositionen "
                "einschließlich der Optionsgeschäfte",
            ),
            Line(
                "0400",
                "Nachweis der Anforderung nach § 2 Absatz 2\n"
                "Anrechenbares Eigenkapital nach Abzug der Summe aus dem Gesamtanrechnungsbetrag für "
                "Adressrisiken, dem Anrechnungsbetrag für operationelle Risiken und der Summe der "
                "Anrechnungsbeträge für Marktrisikopositionen einschließlich der Optionsgeschäfte",
                is_total=True,
            ),
            Line("0410", "Gesamtkennziffer gemäß § 2 Absatz 4 (0380/(0390*12,5))", is_total=True, unit="%"),
        ),
    ),
)


def _not_applicable(result: Result) -> set[str]:
    """0360 needs an order, and the ratio a requirement to divide by."""
    return {"0360"} if result.requirement or result.gaps else {"0360", "0410"}


def _remarks(result: Result) -> list[str]:
    ordered = result.rows["0360"]
    if ordered is None:
        footnote = "Den Daten zufolge ist nichts angeordnet; die Zeilen 0400 und 0410 beruhen auf Zeile 0390."
    elif ordered == result.requirement:
        footnote = "Wegen der Anordnung beruhen die Zeilen 0400 und 0410 auf Zeile 0360 statt auf Zeile 0390."
    else:
        footnote = (
            "Der angeordnete Betrag liegt unter dem errechneten. Abweichend von Fußnote 2 des Vordrucks "
            "beruhen die Zeilen 0400 und 0410 deshalb auf dem höheren Betrag der Zeile 0390."
        )
    return [f"² {footnote}", "Beträge in Euro, Zeile 0410 in Prozent. Zeilen mit (-) werden abgezogen."]


def _is_year_end(day: dt.date) -> bool:
    return (day.month, day.day) == (12, 31)


def _year_ends(today: dt.date) -> list[dt.date]:
    """§ 5(3) sentence 1: the last report and the two before it."""
    return [dt.date(today.year - back, 12, 31) for back in (3, 2, 1)]


EUEBW = Form(
    code="EUEBW",
    title="Anforderungen an die Eigenkapitalausstattung von Wohnungsunternehmen mit Spareinrichtung",
    legal_basis="Anlage 2 (zu § 5 Absatz 1) WuSolvV",
    value_heading="Betrag/Kennziffer\n01",
    sections=_SECTIONS,
    not_applicable=_not_applicable,
    remarks=_remarks,
    retention=Retention("§ 5 Absatz 3 WuSolvV", "§ 6", "year", "Jahresende", _is_year_end, _year_ends),
)
