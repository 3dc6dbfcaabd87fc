"""What netting lacks, and what it doubts."""

from collections.abc import Iterator

import numpy as np

from core.basics.language import Phrase
from core.book.rows import among
from core.engine.lines import Doubt, Gap
from core.events.iso_codes import CURRENCIES
from core.law.netting import parameters
from core.law.netting.factors import resets
from core.law.netting.measures import Measures


def findings_of(measures: Measures) -> Iterator[Gap | Doubt]:
    derivatives = measures.derivatives
    day, rows = derivatives.day, derivatives.rows
    if day.statement is None:
        yield Gap("entity", Phrase("No entity event is known; the default options apply."), "no_entity")
    if measures.method is not day.options.netting_method:
        yield Doubt(
            "entity",
            Phrase(
                "The original exposure method is not open to a book with derivatives on more than "
                "interest rates, currencies and gold (IV.7); all trades are marked to market."
            ),
            "netting_method_not_allowed",
        )
    for code in np.union1d(rows.currency, measures.flows.currency).tolist():
        if finding := day.market.rate_finding(CURRENCIES[code]):
            yield finding
    for group in measures.members.groups[1:]:
        if group.counterparty is None:
            message = Phrase("Netting agreement {id} is not known; its trades stay gross.", id=group.id)
            yield Gap(f"netting_agreement:{group.id}", message, "netting_not_recognised")
    for doubtful, why, code in (
        (
            measures.members.strangers,
            Phrase("names an agreement with another counterparty, and stays gross"),
            "left_out_of_netting",
        ),
        (
            resets(derivatives) & (rows.reset_date < day.ordinal),
            Phrase("has a reset_date in the past, so its whole term counts"),
            "repricing_date_passed",
        ),
        (
            among(rows.risk_class, parameters.WITHOUT_COLUMN),
            Phrase("has no column in the 1994 matrix, and takes that of other commodities"),
            "no_add_on_column",
        ),
    ):
        for id in map(rows.id_at, doubtful.nonzero()[0].tolist()):
            yield Doubt(f"trade:{id}", Phrase("Derivative {id} {why}.", id=id, why=why), code)
