"""§ 211: the net assessment base of some derivatives, by the method that the bank has chosen."""

from fractions import Fraction

import numpy as np

from core.basics.exact import Array, sum_by
from core.basics.language import Phrase
from core.book.columns import given
from core.engine.choice import Choice, by_value
from core.engine.lines import Doubt, Gap
from core.engine.treatments import Factor
from core.events.bank.netting import ExposureMethod
from core.events.iso_codes import CURRENCIES
from core.events.vocabulary import Form, RiskClass
from core.law.common.credit.add_ons import ByYear
from core.law.common.credit.derivative_lines import (
    claims_among,
    original_exposure_factors,
    uses_original_exposure,
)
from core.law.common.credit.net_to_gross import (
    FORTY_SIXTY,
    net_add_on,
    net_replacement_cost,
    net_to_gross_ratio,
)
from core.law.common.ledger.derivatives import Derivatives
from core.law.netting.flows import exchange_their_notional, net_flows
from core.law.solvv import trades
from core.law.solvv.netting.collateral import less_collateral
from core.law.solvv.netting.models import internal_model, times_alpha, uses_internal_model
from core.law.solvv.netting.sets import Net, NettingSet
from core.law.solvv.netting.standardised_method import standardised_method
from core.law.solvv.standardised.rules import rules_of

# Table 17
_INTEREST = ByYear("§ 211(3)", "0.35", "0.75", "0.75")
_EXCHANGE = ByYear("§ 211(3)", "1.5", "3.75", "2.25")


def sum_in_euros(
    netting_set: NettingSet, cents: Array, currency: Array, factors: Choice[Factor] | None = None
) -> Fraction:
    parts = by_value(currency, lambda code: (CURRENCIES[code], Fraction(1)))
    if factors is not None:
        parts = parts.combine(factors, lambda part, factor: (part[0], Fraction(factor.pct, 100)))
    sums = zip(parts.options, sum_by(parts.codes, cents, len(parts.options)).tolist(), strict=True)
    return sum((netting_set.in_euros(total, name) * share for (name, share), total in sums), Fraction(0))


def gross_add_on(netting_set: NettingSet, claims: Derivatives) -> Fraction:
    """S of formula 7. § 211(1): forwards count by their net receipt per currency and value date."""
    in_flows = exchange_their_notional(claims.rows)
    others, total = claims.where(~in_flows), Fraction(0)
    if len(others):
        amount, factors = trades.derivative_add_ons(others)
        total += sum_in_euros(netting_set, amount, others.rows.currency, factors)
    if in_flows.any():
        flows = net_flows(claims.rows.where(in_flows), np.zeros(in_flows.sum(), np.int64))
        fx = np.full(len(flows.cents), RiskClass.FX.code)
        factors = rules_of(claims.day).add_ons.factors(fx, claims.day.ordinal, flows.value_date)
        total += sum_in_euros(netting_set, np.maximum(flows.cents, 0), flows.currency, factors)
    return total


def marked_to_market(netting_set: NettingSet, derivatives: Derivatives) -> Net:
    """§ 211(2) and formula 7. A written option brings only a negative market value."""
    rows, value = derivatives.rows, derivatives.market_value
    value = np.where(rows.form == Form.WRITTEN_OPTION.code, np.minimum(value, 0), value)
    net = net_replacement_cost(sum_in_euros(netting_set, value, rows.currency))
    ratio = net_to_gross_ratio(net, sum_in_euros(netting_set, np.maximum(value, 0), rows.currency))
    add_on = net_add_on(gross_add_on(netting_set, claims_among(derivatives)), ratio, FORTY_SIXTY)
    return Net(net + add_on, "§ 211(2)", Phrase("net market value and net add-on"))


def by_original_exposure(netting_set: NettingSet, claims: Derivatives) -> Net:
    """§ 211(3)."""
    factors = original_exposure_factors(_INTEREST, _EXCHANGE, claims)
    cents = sum_in_euros(netting_set, claims.notional, claims.rows.currency, factors)
    return Net(cents, "§ 211(3)", Phrase("the reduced rates of the original exposure method"))


def _by_its_method(netting_set: NettingSet, derivatives: Derivatives) -> Net:
    claims = claims_among(derivatives)
    by_term = uses_original_exposure(claims)
    if not by_term.any():
        return marked_to_market(netting_set, derivatives)
    if not by_term.all():
        raise netting_set.gross(
            Doubt,
            Phrase("it mixes the mark-to-market and original exposure methods (§ 211(1))"),
            "netting_not_allowed",
        )
    return by_original_exposure(netting_set, claims)


def net_of_set(netting_set: NettingSet, derivatives: Derivatives) -> Net:
    terms, net = netting_set.terms, None
    if derivatives.day.options.exposure_method is ExposureMethod.STANDARDISED_METHOD:
        net = standardised_method(netting_set, derivatives)
    elif terms and terms.collateral:
        netting_set.leaves_out(Phrase("its collateral, which only the standardised method reads (§ 218(4))"))
    if uses_internal_model(netting_set):
        net = internal_model(netting_set)
    if net is None:
        claims = claims_among(derivatives).rows
        return less_collateral(netting_set, claims, _by_its_method(netting_set, derivatives))
    if terms and terms.received_collateral:
        netting_set.leaves_out(Phrase("its received_collateral, which neither the SM nor the IMM reads"))
    return net


def net_of_single(alone: NettingSet, derivative: Derivatives) -> Net:
    """§§ 218(1), 223(1)."""
    rows = derivative.rows
    if derivative.day.options.exposure_method is ExposureMethod.STANDARDISED_METHOD:
        if not given(rows.risk_positions).all():
            raise alone.gross(
                Gap,
                Phrase("it has neither risk_positions nor outside_model (§ 220(4))"),
                "netting_input_missing",
            )
        return standardised_method(alone, derivative)
    if not given(rows.effective_epe).all():
        raise alone.gross(
            Gap, Phrase("it has neither effective_epe nor outside_model (§ 222(3))"), "netting_input_missing"
        )
    return times_alpha(derivative.day, int(rows.effective_epe[0]))
