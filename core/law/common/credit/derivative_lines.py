"""§§ 9, 37 to 43: the claim on a derivative's counterparty. Neither netting nor collateral lowers it.

A bare § is the WuSolvV. The SolvV has the same in §§ 11, 17 to 23.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np

from core.basics.exact import Array, Mask
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import among
from core.engine.choice import Choice, always, decide
from core.engine.lines import Lines
from core.engine.treatments import Factor, Weighted
from core.events.vocabulary import EXCHANGED, DerivativeMethod, Form, Kind, RiskClass, Sector
from core.law.common.credit.add_ons import ByYear
from core.law.common.credit.credit_rules import CreditRules, Weights
from core.law.common.credit.exposures import Exposures, unknown_counterparties
from core.law.common.credit.underlyings import reference_findings, reference_lines
from core.law.common.ledger.derivatives import Derivatives


def claims_among(derivatives: Derivatives) -> Derivatives:
    """§ 9: a written option is no exposure."""
    return derivatives.where(derivatives.rows.form != Form.WRITTEN_OPTION.code)


def uses_original_exposure(derivatives: Derivatives) -> Mask:
    """§ 37: by the entity's choice or the trade's own, for interest rates, currencies and gold only."""
    rows = derivatives.rows
    method = np.where(rows.method > 0, rows.method, derivatives.day.options.derivative_method.code)
    eligible = among(rows.risk_class, {*EXCHANGED, RiskClass.INTEREST_RATE})
    return np.asarray(eligible & (method == DerivativeMethod.ORIGINAL_EXPOSURE.code))


def original_exposure_factors(interest: ByYear, exchange: ByYear, derivatives: Derivatives) -> Choice[Factor]:
    """§§ 42, 43: the remaining term for interest rates, the original term otherwise."""
    return decide(
        derivatives,
        (
            derivatives.rows.risk_class == RiskClass.INTEREST_RATE.code,
            lambda some: interest.factors(some.day.ordinal, some.term_date),
        ),
        otherwise=lambda some: exchange.factors(some.rows.trade_date, some.term_date),
    )


def add_ons(rules: CreditRules, derivatives: Derivatives) -> tuple[Array, Choice[Factor]]:
    """§§ 38, 40, 41, 43: the amount that the add-on is a share of, and that share."""
    rows, amount = derivatives.rows, derivatives.notional
    no_add_on = rows.pays_only_on_default & (rows.basket == 0)
    limited = given(rows.unpaid_premiums) & ~rows.pays_only_on_default
    full_add_on = amount[limited].astype(object) * rules.credit_add_ons(derivatives.where(limited)).array(
        lambda factor: factor.pct, object
    )
    limited[limited] = rows.unpaid_premiums[limited].astype(object) * 100 < full_add_on
    by_year = rules.original_exposure_interest, rules.original_exposure_exchange
    return np.where(limited, rows.unpaid_premiums, amount), decide(
        derivatives,
        (uses_original_exposure(derivatives), partial(original_exposure_factors, *by_year)),
        (
            derivatives.floating_floating,
            Factor(
                0,
                rules.cite("§ 38 no. 2", solvv="§ 18 no. 2"),
                Phrase("no add-on for a swap of two floating rates"),
            ),
        ),
        (
            no_add_on,
            Factor(
                0,
                rules.cite("§ 40(2) no. 1", solvv="§ 20(2) no. 1"),
                Phrase("no add-on for sold protection that pays only on default"),
            ),
        ),
        (
            limited,
            Factor(
                100,
                rules.cite("§ 40(2) sentence 3", solvv="§ 20(2) sentence 3"),
                Phrase("add-on limited to the unpaid premiums"),
            ),
        ),
        (rows.risk_class == RiskClass.CREDIT.code, rules.credit_add_ons),
        otherwise=lambda some: rules.add_ons.factors(some.rows.risk_class, some.day.ordinal, some.term_date),
    )


def counterparty_weights(rules: CreditRules, derivatives: Derivatives) -> Weights:
    """As a claim until maturity; § 16(8) no. 2 puts one in a Pfandbrief's cover pool among covered bonds."""
    rows = derivatives.rows
    claims = Exposures.of_trades(derivatives.day, rows, rows.maturity_date)
    weights = rules.risk_weights(
        claims.with_kind(np.where(rows.cover_pool, Kind.COVERED_BOND.code, claims.kind))
    )
    return weights.map(
        lambda weight: weight.within(weight.row, rules.cite("§ 9", solvv="§ 11"), Phrase("derivative"))
    )


def derivative_lines(rules: CreditRules, derivatives: Derivatives) -> Iterator[Lines]:
    if not len(derivatives):
        return
    yield from reference_lines(rules, derivatives.day, derivatives.rows, derivatives.notional)
    yield from reference_findings(rules, derivatives.day, derivatives.rows)
    yield from counterparty_lines(rules, derivatives)


def counterparty_lines(rules: CreditRules, derivatives: Derivatives) -> Iterator[Lines]:
    claims = claims_among(derivatives)
    yield from claim_lines(rules, claims, counterparty_weights(rules, claims))
    yield from unknown_counterparties(claims.rows, claims.rows.follow("counterparty"))


def claim_lines(rules: CreditRules, claims: Derivatives, weights: Weights) -> Iterator[Lines]:
    """The add-on and the positive market value."""
    rows, counterparty = claims.rows, claims.rows.follow("counterparty")
    cleared = counterparty.sector == Sector.CENTRAL_COUNTERPARTY.code
    amount, factors = add_ons(rules, claims)
    factors = factors.replacing(cleared, always(rules.cleared, int(cleared.sum())))
    yield Lines(rows, weights.combine(factors, Weighted), amount, rows.currency)
    in_the_money = ~uses_original_exposure(claims) & ~cleared & (claims.market_value > 0)
    factor = Factor(100, rules.cite("§ 39", solvv="§ 19"), Phrase("positive market value"))
    treatment = weights.where(in_the_money).map(lambda weight: Weighted(weight, factor))
    yield Lines(
        rows.where(in_the_money), treatment, claims.market_value[in_the_money], rows.currency[in_the_money]
    )
