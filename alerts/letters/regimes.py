"""Every title, citation and form row by which one regime's letter differs from another's."""

from dataclasses import dataclass, replace

from alerts.letters.capital_tests import is_of_group
from core.engine.result import Close


@dataclass(frozen=True)
class Wording:
    duty_to_notify: str
    duty_in_full: str
    requirements: str
    requirements_rule: str
    own_funds: str
    credit_risk: str
    operational_risk: str
    market_risk: str
    ratio: str
    order_rule: str
    computed_row: str
    ordered_row: str
    signatory: str
    repeal: str | None = None
    bound: str = "unser Unternehmen"


WORDING = {
    "wusolvv": Wording(
        duty_to_notify="§ 6 WuSolvV",
        duty_in_full="§ 6 der Wohnungsunternehmen-Solvabilitätsverordnung (WuSolvV)",
        requirements="Eigenkapitalanforderungen",
        requirements_rule="§ 2 Absatz 2 WuSolvV",
        own_funds="Anrechenbares Eigenkapital",
        credit_risk="Adress- und Abwicklungsrisiken (§§ 13 bis 15 WuSolvV)",
        operational_risk="Operationelle Risiken (§ 60 WuSolvV)",
        market_risk="Marktrisiken (§§ 62, 65 und 67 WuSolvV)",
        ratio="Gesamtkennziffer (§ 2 Absatz 4 WuSolvV)",
        order_rule="§ 51a Absatz 2 KWG",
        computed_row="0390",
        ordered_row="0360",
        signatory="Mitglied des Vorstands",
    ),
    "solvv": Wording(
        duty_to_notify="§ 7 SolvV",
        duty_in_full="§ 7 der Solvabilitätsverordnung (SolvV)",
        requirements="Eigenmittelanforderungen",
        requirements_rule="§ 2 SolvV",
        own_funds="Anrechenbare Eigenmittel",
        credit_risk="Adress- und Abwicklungsrisiken (§ 8 SolvV)",
        operational_risk="Operationelles Risiko (§§ 269 bis 293 SolvV)",
        market_risk="Marktrisiken (§§ 294 bis 318e SolvV)",
        ratio="Gesamtkennziffer (§ 2 Absatz 6 SolvV)",
        order_rule="",
        computed_row="7000",
        ordered_row="",
        signatory="Mitglied der Geschäftsleitung",
        repeal="Die SolvV vom 14. Dezember 2006 ist am 1. Januar 2014 außer Kraft getreten. Dieses Schreiben "
        "dient der Nachberechnung und dem Vergleich; es ist keine Anzeige nach geltendem Recht.",
    ),
}
_GROUP = replace(
    WORDING["solvv"],
    duty_to_notify="§ 7 Absatz 3 SolvV",
    duty_in_full="§ 7 Absatz 3 in Verbindung mit Absatz 1 der Solvabilitätsverordnung (SolvV)",
    requirements_rule="§ 3 Absatz 1 in Verbindung mit § 2 SolvV",
    own_funds="Anrechenbare zusammengefasste Eigenmittel",
    bound="unsere Gruppe",
)


def wording_for(close: Close) -> Wording:
    return _GROUP if is_of_group(close) else WORDING[close.regime]
