"""Every title, citation and form row by which one regime's letter differs from another's."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from alerts.letters.parts import Figure
from core.engine.result import Close


@dataclass(frozen=True)
class Citations:
    law: str
    law_in_full: str
    portfolios: str
    any_backtest: str
    """For a withdrawal, which lists no exception."""
    nothing_left: str
    board: str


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
    backtest: Citations
    repeal: str | None = None
    bound: str = "unser Unternehmen"
    failures: Callable[[Close], list[str]] = lambda _: []
    """A sentence for each failed test, where there are several tests."""
    after_risks: Callable[[Close], list[Figure]] = lambda _: []
    after_own_funds: Callable[[Close], list[Figure]] = lambda _: []
    changes: Mapping[str, str] = field(default_factory=dict)
    """The labels of its own fields in a restatement."""
    variant: Callable[[Close], "Wording | None"] = lambda _: None


COOPERATIVE = Wording(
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
    backtest=Citations(
        law="WuSolvV",
        law_in_full="Wohnungsunternehmen-Solvabilitätsverordnung (WuSolvV)",
        portfolios="§ 67 Absatz 5",
        any_backtest="§ 67 Absatz 5",
        nothing_left="keine Ausnahme",
        board="des Vorstands",
    ),
)
