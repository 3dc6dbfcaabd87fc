"""§§ 7, 8, 10, 14, 35: the credit risk of positions on and off the balance sheet.

A bare § is the WuSolvV. The SolvV has the same in §§ 9, 10, 13, 24.
"""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial

import numpy as np

from core.basics.exact import Array, Mask
from core.basics.language import Phrase
from core.book.rows import Rows, among
from core.engine.choice import Choice, always
from core.engine.day import Day
from core.engine.lines import Lines
from core.engine.treatments import Charged, Factor, Percent, Weight, Weighted
from core.events.vocabulary import Kind, Repo
from core.law.common.adequacy import CAPITAL_RATIO_PCT
from core.law.common.credit.class_weights import WEIGHTED_KINDS
from core.law.common.credit.credit_rules import CreditRules, Weights
from core.law.common.credit.exposures import unknown_counterparties
from core.law.common.credit.look_through import fund_weights, look_through_findings
from core.law.common.credit.position_weights import assessment_base, conversion_factors, position_weights
from core.law.common.credit.underlyings import reference_findings, reference_lines
from core.law.common.ledger.balances import Positions
from core.law.common.market.historical_rates import at_historical_rates


def is_our_risk(positions: Positions) -> Mask:
    """§§ 7(2), 8 no. 1: what passes under a repo or a loan stays the risk of the one who gave it."""
    return np.asarray(
        among(positions.rows.kind, WEIGHTED_KINDS) & (positions.rows.repo != Repo.RECEIVED.code)
    )


@cache
def _without_retail_limit(rules: CreditRules) -> CreditRules:
    return replace(rules, owes_at_most=lambda day, debtors, limit: np.ones(len(debtors), np.bool_))


def _weights(rules: CreditRules, positions: Positions) -> Weights:
    """With funds looked through, § 26."""
    rows, weights = positions.rows, position_weights(rules, positions)
    if not len(funds := rows.stating("fund")):
        return weights
    return weights.replacing(
        funds, fund_weights(rules, positions.day, rows.where(funds), weights.where(funds))
    )


def weight_to_lower(rules: CreditRules, day: Day, rows: Rows, balance: Array) -> Choice[Percent]:
    """Weight × factor. The retail limit is the same for all peers, and itself rests on lowered balances."""
    rules = _without_retail_limit(rules)

    def weighted(positions: Positions) -> Choice[Percent]:
        factors = conversion_factors(rules, positions.rows)
        return _weights(rules, positions).combine(factors, lambda weight, factor: weight.pct * factor.pct)

    positions = Positions(day, rows, balance)
    ours = is_our_risk(positions) & (rows.securitised_in == 0)
    no_risk: Choice[Percent] = always(0, len(rows))
    return no_risk.replacing(ours, weighted(positions.where(ours))) if ours.any() else no_risk


def deduction_lines(rules: CreditRules, deducted: Positions) -> Lines:
    """§ 58."""
    base = assessment_base(deducted) * ~deducted.rows.cleared
    reason = Phrase("securitisation deducted from own funds")
    charge = Charged(rules.rows.deducted_securitisations, 100, rules.cite("§ 58", solvv="§ 265"), reason)
    return Lines(deducted.rows, always(charge, len(deducted)), base, deducted.rows.currency)


def _at_historical_rates(rules: CreditRules, lines: Lines) -> Lines:
    return at_historical_rates(lines, rules.cite("§ 4", solvv="§ 5"))


def unpaid_lines(rules: CreditRules, positions: Positions, weights: Weights) -> Iterator[Lines]:
    """§§ 10(1) no. 4, 20(3)."""
    if len(places := positions.rows.stating("unpaid_amount")):
        rows = positions.rows.where(places)
        fund = rows.stating("european_investment_fund")
        reason = Phrase("unpaid capital of the European Investment Fund")
        of_fund = Weight(rules.rows.development_banks, 20, rules.cite("§ 20(3)", solvv="§ 29 no. 2"), reason)
        factor = Factor(
            100, rules.cite("§ 10(1) no. 4", solvv="§ 13(1) no. 4"), Phrase("unpaid part of a security")
        )
        unpaid = weights.where(places).replacing(fund, always(of_fund, len(fund)))
        treatment = unpaid.map(lambda weight: Weighted(weight, factor))
        yield _at_historical_rates(rules, Lines(rows, treatment, rows.unpaid_amount, rows.currency))


def _note_relief(rules: CreditRules, reference: Hashable, issuer: Weighted) -> Weighted:
    assert isinstance(reference, Weighted)
    pct = Fraction(reference.factor.pct * issuer.weight.pct * issuer.factor.pct * CAPITAL_RATIO_PCT, 100**3)
    return Weighted(
        reference.weight,
        Factor(
            pct,
            rules.cite("§ 36 sentence 2", solvv="§ 49(2) sentence 3"),
            Phrase("less the capital held against the issuer"),
        ),
    )


def credit_linked_note_lines(
    rules: CreditRules, positions: Positions, issuers: Choice[Weighted]
) -> Iterator[Lines]:
    """§§ 7(2), 36 sentence 2: the reference counts too, less 8 % of the weighted claim on the issuer."""
    places = np.union1d(positions.rows.stating("underlying"), positions.rows.stating("basket"))
    if not len(places):
        return
    notes, issuers = positions.where(places), issuers.where(places)
    base = assessment_base(notes)
    held_pct = issuers.array(
        lambda each: Fraction(each.weight.pct * each.factor.pct * CAPITAL_RATIO_PCT, 100**2), object
    )
    for lines in reference_lines(rules, notes.day, notes.rows, base):
        note = notes.rows.places_of(lines.rows.index)
        left = lines.cents.astype(object) * 100 > base[note] * held_pct[note]
        rows, treatment, currency = lines.rows.where(left), lines.treatment.where(left), lines.currency[left]
        yield Lines(rows, treatment, lines.cents[left], currency)
        yield Lines(
            rows,
            treatment.combine(issuers.where(note[left]), partial(_note_relief, rules)),
            -base[note[left]],
            currency,
        )
    yield from reference_findings(rules, notes.day, notes.rows)


def position_lines(rules: CreditRules, positions: Positions) -> Iterator[Lines]:
    """§§ 14(2), 35: base × conversion factor × weight."""
    day, ours = positions.day, is_our_risk(positions)
    deducted = ours & positions.of_kind(Kind.SECURITISATION) & positions.rows.deduct
    if deducted.any():
        yield deduction_lines(rules, positions.where(deducted))
    weighted = positions.where(ours & ~deducted)
    rows, weights = weighted.rows, _weights(rules, weighted)
    if len(funds := rows.stating("fund")):
        yield from look_through_findings(day, rows.where(funds), "fund")
    treatment = weights.combine(conversion_factors(rules, rows), Weighted)
    whole = _at_historical_rates(rules, Lines(rows, treatment, assessment_base(weighted), rows.currency))
    yield from rules.split(rules, weighted, whole) if rules.split else [whole]
    yield from unpaid_lines(rules, weighted, weights)
    yield from credit_linked_note_lines(rules, weighted, treatment)
    owed = rows.where(rules.has_debtor(rows.kind, rows.counterparty) & ~rows.follow("counterparty").live)
    yield from unknown_counterparties(owed, owed.follow("counterparty"))
