"""The share of each trade's notional that is added for future exposure."""

from dataclasses import replace
from functools import partial

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import Mask
from core.basics.language import Phrase
from core.book.rows import among
from core.engine.choice import Choice, by_value, decide
from core.engine.treatments import Factor
from core.events.netting import NettingMethod
from core.events.vocabulary import Form, RiskClass
from core.law.common.credit.derivative_lines import original_exposure_factors
from core.law.common.ledger.derivatives import Derivatives
from core.law.netting import parameters

_WRITTEN = Factor(0, "§ 211(2) SolvV", Phrase("no add-on for a written option"))
_NO_FIXED_LEG = Factor(0, "§ 38 no. 2 WuSolvV", Phrase("no add-on for a swap of two floating rates"))
_IN_FLOWS = Factor(0, "Annex 1", Phrase("the add-on is on the net flows per currency and value date"))


def method_for(derivatives: Derivatives) -> NettingMethod:
    """IV.7: whoever deals in more than rates, currencies and gold must mark to market."""
    if among(derivatives.rows.risk_class, parameters.ORIGINAL_EXPOSURE_CLASSES).all():
        return derivatives.day.options.netting_method
    return NettingMethod.MARK_TO_MARKET


def resets(derivatives: Derivatives) -> Mask:
    """Note 2 of Annex 3 stands in the equity column alone (IV.5)."""
    rows = derivatives.rows
    return np.asarray((rows.risk_class == RiskClass.EQUITY.code) & (rows.reset_date != NO_DATE))


def _times(factor: Factor, exchanges: int) -> Factor:
    if exchanges == 1:
        return factor
    return replace(
        factor,
        pct=factor.pct * exchanges,
        reason=Phrase(
            "{reason}, × {exchanges} exchanges of principal", reason=factor.reason, exchanges=exchanges
        ),
    )


def _from_matrix(derivatives: Derivatives) -> Choice[Factor]:
    rows, today = derivatives.rows, derivatives.day.ordinal
    reset = resets(derivatives) & (rows.reset_date >= today)
    factors = parameters.MATRIX.factors(
        rows.risk_class, today, np.where(reset, rows.reset_date, derivatives.term_date)
    ).combine(
        by_value(reset.astype(np.intp), bool),
        lambda factor, early: (
            replace(factor, reason=Phrase("{reason} to the reset", reason=factor.reason)) if early else factor
        ),
    )
    return factors.combine(by_value(rows.principal_exchanges, int), _times)


def trade_factors(
    derivatives: Derivatives, method: NettingMethod, netted: Mask, in_flows: Mask
) -> Choice[Factor]:
    rows = derivatives.rows
    marked = np.full(len(rows), method is NettingMethod.MARK_TO_MARKET)
    # The original exposure method takes its terms as SolvV table 17 does.
    return decide(
        derivatives,
        (rows.form == Form.WRITTEN_OPTION.code, _WRITTEN),
        (in_flows, _IN_FLOWS),
        (marked & rows.floating_floating, _NO_FIXED_LEG),
        (marked, _from_matrix),
        (
            netted,
            partial(original_exposure_factors, parameters.REDUCED_INTEREST, parameters.REDUCED_EXCHANGE),
        ),
        otherwise=partial(original_exposure_factors, parameters.FULL_INTEREST, parameters.FULL_EXCHANGE),
    )
