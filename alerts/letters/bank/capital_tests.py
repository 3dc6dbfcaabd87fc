"""What a bank's letter says of its tests. SolvV § 7(1) asks for the amount of each one that failed."""

from typing import NamedTuple

from alerts.basics import german
from alerts.letters.parts import Figure
from core.engine.result import CapitalTest, Close, Requirement
from core.law.solvv import form


class Words(NamedTuple):
    requirements: str
    rule: str


TESTS = {
    Requirement.CREDIT_AND_OPERATIONAL: Words(
        "Eigenkapitalanforderungen für Adressrisiken und das operationelle Risiko", "§ 2 Absatz 2 SolvV"
    ),
    Requirement.MARKET: Words("Eigenmittelanforderungen für Marktrisiken", "§ 2 Absatz 3 SolvV"),
    Requirement.OVERHEADS: Words("verwaltungskostenbasierten Eigenmittelanforderungen", "§ 2 Absatz 4 SolvV"),
    Requirement.FLOOR: Words("Mindesteigenmittelausstattung", "§ 339 SolvV"),
}


def is_of_group(close: Close) -> bool:
    return any(test.paragraph.startswith("§ 3(1)") for test in close.tests)


def failures(close: Close) -> list[str]:
    return [_failure(test) for test in close.failed_tests]


def _failure(test: CapitalTest) -> str:
    requirements, rule = TESTS[test.name]
    if test.paragraph.endswith(", (4)"):
        rule = f"§ 2 Absatz 4 Satz 3 in Verbindung mit {rule}"
    return (
        f"Die {requirements} nach {rule} wurden um {german.euros(test.shortfall)} unterschritten "
        f"(erforderlich {german.euros(test.required)}, verfügbar {german.euros(test.available)})."
    )


def overheads(close: Close) -> list[Figure]:
    return _unless_zero(
        close, form.OVERHEADS_EXCESS, "Mehrbetrag aus den Verwaltungskosten (§ 2 Absatz 4 SolvV)"
    )


def tier3(close: Close) -> list[Figure]:
    return [
        *_unless_zero(close, form.TIER3_USED, "darunter genutzte Drittrangmittel"),
        *_unless_zero(close, form.TIER3_FOR_OVERHEADS, "Weitere verfügbare Drittrangmittel"),
    ]


def _unless_zero(close: Close, row: str, label: str) -> list[Figure]:
    amount = close.rows.get(row)
    return [Figure(label, german.euros(amount))] if amount else []
