"""§ 12(5): a set's net base takes the place of its rows' own."""

from collections.abc import Iterator

import numpy as np

from core.basics.exact import Array, Mask
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows
from core.engine.lines import Doubt, Lines
from core.engine.treatments import Factor, Weighted
from core.events.bank.mitigation import CollateralMethod
from core.events.bank.netting import Covers, ExposureMethod, NettingTerms
from core.events.iso_codes import CURRENCY_CODES
from core.events.vocabulary import Form, Kind, Sector
from core.law.common.credit.derivative_lines import claims_among, counterparty_weights
from core.law.common.credit.exposures import unknown_counterparties
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.derivatives import Derivatives, running_derivatives
from core.law.solvv import irb, mitigation, trades
from core.law.solvv.irb.exposures import IrbExposures
from core.law.solvv.netting.collateral import is_comprehensive
from core.law.solvv.netting.derivatives import net_of_set, net_of_single, sum_in_euros
from core.law.solvv.netting.maturity import average_maturity
from core.law.solvv.netting.mutual_claims import COVERED, is_plain_money, net_of_positions
from core.law.solvv.netting.sets import Net, NettingSet, NotNetted, sets_named_by
from core.law.solvv.netting.shares import Outcomes, Share
from core.law.solvv.standardised.rules import rules_of

_IN_FULL = Factor(100, "§ 12", Phrase("in full"))


def _check_collateral_method(netting_set: NettingSet, terms: NettingTerms, legs: Rows, claims: Rows) -> None:
    """§ 180(2)."""
    simple = netting_set.day.options.collateral_method is CollateralMethod.SIMPLE
    one_currency = (legs.currency == CURRENCY_CODES[terms.currency]).all()
    plain = terms.covers is Covers.BALANCE_SHEET and one_currency
    if simple and not plain and not is_comprehensive(netting_set, claims):
        why = Phrase(
            "the simple collateral_method nets only loans and deposits in the set's currency (§ 180(2))"
        )
        raise netting_set.gross(Doubt, why, "netting_not_allowed")


def _net_positions(outcomes: Outcomes, netting_set: NettingSet, named: Positions) -> None:
    netting_set.check(COVERED, Phrase("positions"))
    fit = netting_set.with_its_counterparty(named.rows) & is_plain_money(named)
    why = Phrase(
        "leaves gross a position with another counterparty, or that is no plain claim or debt (§ 208(1))"
    )
    outcomes.note(named.rows.where(~fit), netting_set.finding(Doubt, why, "left_out_of_netting"))
    members, terms = named.where(fit), netting_set.terms
    claims = members.where((members.rows.kind != Kind.LIABILITY.code) & (members.balance > 0))
    if terms is None or not len(claims):
        return
    netting_set.check_one_approach(claims.rows.irb)
    _check_collateral_method(netting_set, terms, members.rows, claims.rows)
    net = net_of_positions(netting_set, members, terms)
    gross = sum_in_euros(netting_set, claims.balance, claims.rows.currency)
    maturity = average_maturity(netting_set, claims.rows, members.rows, members.balance)
    outcomes.net(claims.rows, Share.of(netting_set, net, gross), maturity)


def netted_position_lines(positions: Positions) -> Iterator[Lines]:
    day, outcomes = positions.day, Outcomes(positions.rows)
    for netting_set, named in sets_named_by(day, positions.rows):
        try:
            _net_positions(outcomes, netting_set, Positions.of(day, named))
        except NotNetted as refusal:
            netting_set.findings.append(refusal.finding)
        outcomes.note(named, *netting_set.findings)
    yield from outcomes.findings
    netted, maturity = positions.where(outcomes.netted), outcomes.maturity[outcomes.netted]
    yield from map(outcomes.shared, mitigation.unprotected_lines(netted, maturity))
    yield from mitigation.credit_lines(positions.where(~outcomes.netted))


def _carrying(claims: Derivatives) -> Array:
    """The notional, by which the base is shared out as in § 96(2) no. 2. A cent, so that none is lost."""
    return np.maximum(claims.notional, 1)


def _share_among(netting_set: NettingSet, net: Net, claims: Derivatives) -> Share:
    return Share.of(netting_set, net, sum_in_euros(netting_set, _carrying(claims), claims.rows.currency))


def _has_a_base(rows: Rows) -> Mask:
    cleared = rows.follow("counterparty").sector == Sector.CENTRAL_COUNTERPARTY.code
    return np.asarray((rows.form != Form.WRITTEN_OPTION.code) & ~cleared)


def _net_derivatives(outcomes: Outcomes, netting_set: NettingSet, named: Derivatives) -> None:
    netting_set.check({None, Covers.DERIVATIVES}, Phrase("derivatives"))
    fit = netting_set.with_its_counterparty(named.rows)
    why = Phrase("leaves gross a derivative with another counterparty (§ 206(2) no. 1)")
    outcomes.note(named.rows.where(~fit), netting_set.finding(Doubt, why, "left_out_of_netting"))
    if method := named.day.options.exposure_method:
        fit &= ~named.rows.outside_model
    if method is ExposureMethod.STANDARDISED_METHOD:
        fit &= given(named.rows.risk_positions)
    members = named.where(fit)
    if _has_a_base(members.rows).any():
        claims = claims_among(members)
        netting_set.check_one_approach(claims.rows.irb)
        share = _share_among(netting_set, net_of_set(netting_set, members), claims)
        outcomes.net(
            claims.rows, share, average_maturity(netting_set, claims.rows, members.rows, _carrying(members))
        )


def _net_singles(outcomes: Outcomes, derivatives: Derivatives) -> None:
    rows = derivatives.rows
    for place in (~outcomes.netted & ~rows.outside_model & _has_a_base(rows)).nonzero()[0].tolist():
        one, alone = (
            derivatives.where(np.array([place])),
            NettingSet(derivatives.day, rows.id_at(place), "trade"),
        )
        try:
            outcomes.net(one.rows, _share_among(alone, net_of_single(alone, one), one))
        except NotNetted as refusal:
            alone.findings.append(refusal.finding)
        outcomes.note(one.rows, *alone.findings)


def _on_their_notional(claims: Derivatives, maturity: Array) -> Iterator[Lines]:
    if len(rated := claims.where(claims.rows.irb)):
        exposures = IrbExposures.of_derivatives(rated, _carrying(rated))
        yield from irb.irb_lines(exposures.in_sets(maturity[claims.rows.irb]))
    if len(others := claims.where(~claims.rows.irb)):
        treatment = counterparty_weights(rules_of(claims.day), others).map(
            lambda weight: Weighted(weight, _IN_FULL)
        )
        yield Lines(others.rows, treatment, _carrying(others), others.rows.currency)
        yield from unknown_counterparties(others.rows, others.rows.follow("counterparty"))


def _in_sets(derivatives: Derivatives) -> Iterator[Lines]:
    day, outcomes = derivatives.day, Outcomes(derivatives.rows)
    for netting_set, named in sets_named_by(day, derivatives.rows):
        try:
            _net_derivatives(outcomes, netting_set, running_derivatives(day, named))
        except NotNetted as refusal:
            netting_set.findings.append(refusal.finding)
        outcomes.note(named, *netting_set.findings)
    if day.options.exposure_method:
        _net_singles(outcomes, derivatives)
    yield from outcomes.findings
    netted = derivatives.where(outcomes.netted)
    yield from map(outcomes.shared, _on_their_notional(netted, outcomes.maturity[outcomes.netted]))
    yield from outcomes.collateralised(_carrying(derivatives))
    yield from irb.input_findings(day, netted.rows.where(netted.rows.irb))
    yield from trades.behind_lines(day, netted.rows, netted.notional)
    yield from _gross(derivatives.where(~outcomes.netted))


def _gross(gross: Derivatives) -> Iterator[Lines]:
    if len(rated := gross.where(gross.rows.irb)):
        yield from irb.derivative_lines(rated)
    yield from trades.derivative_lines(gross.where(~gross.rows.irb))


def derivative_lines(derivatives: Derivatives) -> Iterator[Lines]:
    """§§ 218(1), 223(1): under the SM and the IMM a single trade is a set too."""
    in_sets = (derivatives.rows.netting_set > 0) | (derivatives.day.options.exposure_method is not None)
    if in_sets.any():
        yield from _in_sets(derivatives.where(in_sets))
        derivatives = derivatives.where(~in_sets)
    yield from _gross(derivatives)
