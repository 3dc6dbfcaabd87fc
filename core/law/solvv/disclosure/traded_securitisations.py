"""§§ 330(1a), 334(3): securitisations in the trading book, from the steps of their specific risk."""

from collections import defaultdict
from fractions import Fraction

from core.engine.regime import Part
from core.events.bank.risk_model import ModelledRisk
from core.law.common.adequacy import CAPITAL_RATIO_PCT
from core.law.solvv.disclosure.basis import Basis
from core.law.solvv.disclosure.securitisations import BANDS, band_of
from core.law.solvv.disclosure.table import REQUIREMENT, Column, Table, entry, summed, total
from core.law.solvv.form import Row

_CORRELATION, _NTH_TO_DEFAULT = "§ 303(5b)", "§ 299(7)"
_APPROACHES = {"§ 303(5)": "KSA", "§ 303(5a)": "IRBA"}
_WITHIN = f"Teil der Zeile {Row.INTEREST_SPECIFIC}."


def _citing(basis: Basis, *paragraphs: str) -> list[Part]:
    specific = (part for part in basis.parts if part.row == Row.INTEREST_SPECIFIC)
    return [part for part in specific if part.paragraph.partition(",")[0] in paragraphs]


def specific_risk(basis: Basis) -> Table | None:
    """§ 330(1a)."""
    model = basis.day.options.model_on(basis.day.date)
    modelled = model is not None and model.replaces(ModelledRisk.CORRELATION_TRADING)
    groups = {
        "Correlation Trading Portfolio (CTP)": [] if modelled else _citing(basis, _CORRELATION),
        "Verbriefungen und nth-to-default außerhalb des CTP": _citing(basis, *_APPROACHES, _NTH_TO_DEFAULT),
    }
    entries = [entry(name, total(part.cents for part in parts)) for name, parts in groups.items() if parts]
    return (
        Table("Besonderes Kursrisiko", [Column("Anrechnungsbetrag")], entries, [_WITHIN]) if entries else None
    )


def by_weight(basis: Basis) -> Table | None:
    """§ 334(3) no. 1."""
    bands: defaultdict[tuple[str, int], list[Part]] = defaultdict(list)
    for paragraph in _APPROACHES:
        for part in _citing(basis, paragraph):
            bands[paragraph, band_of(Fraction(100 * (part.pct or 0), CAPITAL_RATIO_PCT))].append(part)
    entries = [
        entry(
            f"{_APPROACHES[paragraph]}: {BANDS[band]}",
            total(part.base for part in bands[paragraph, band]),
            total(part.cents for part in bands[paragraph, band]),
        )
        for paragraph, band in sorted(bands)
    ]
    note = (
        "Nettopositionen außerhalb des CTP, Wiederverbriefungen eingeschlossen. Eine Absicherung oder die "
        f"Grenze des möglichen Verlusts senkt das Gewicht. {_WITHIN}"
    )
    columns = [Column("Nettoposition"), REQUIREMENT]
    return summed("Ansatz und Risikogewicht", columns, entries, note)
