from dataclasses import replace

from alerts.letters import model_exceptions
from alerts.letters.bank import capital_tests
from alerts.letters.wording import Citations, Wording

BANK: Wording = Wording(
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
    backtest=Citations(
        law="SolvV",
        law_in_full="Solvabilitätsverordnung (SolvV)",
        portfolios="§ 312 Absatz 5",
        any_backtest=f"§ 312 Absatz 5 bzw. {model_exceptions.PARAGRAPH}",
        nothing_left="keine Ausnahme, die neu mitzuteilen, zu berichtigen oder zurückzunehmen wäre",
        board="der Geschäftsleitung",
    ),
    failures=capital_tests.failures,
    after_risks=capital_tests.overheads,
    after_own_funds=capital_tests.tier3,
    changes={
        "floor": "Mindesteigenmittelausstattung nach § 339 SolvV in EUR",
        **{
            f"test:{name}": f"Unterschreitung nach {test.rule} in EUR"
            for name, test in capital_tests.TESTS.items()
        },
    },
    variant=lambda close: _GROUP if capital_tests.is_of_group(close) else None,
)
_GROUP: Wording = replace(
    BANK,
    duty_to_notify="§ 7 Absatz 3 SolvV",
    duty_in_full="§ 7 Absatz 3 in Verbindung mit Absatz 1 der Solvabilitätsverordnung (SolvV)",
    requirements_rule="§ 3 Absatz 1 in Verbindung mit § 2 SolvV",
    own_funds="Anrechenbare zusammengefasste Eigenmittel",
    bound="unsere Gruppe",
)
