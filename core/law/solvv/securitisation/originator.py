"""§§ 232, 233, 245 to 248, 262: what only an originator has to show or to bear."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from core.basics.exact import SCALE
from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.choice import always
from core.engine.lines import Lines
from core.engine.treatments import Factor, Weighted
from core.events.iso_codes import EUR
from core.law.common.credit.tranches import holds_at_most
from core.law.solvv.securitisation import tables
from core.law.solvv.securitisation.held import Held, is_full
from core.law.solvv.securitisation.weights import Deal, Stake


def transfers_risk(held: Held) -> bool:
    """§ 232(1) to (2a). Protected parts count as passed on."""
    deal, rows = held.deal, held.positions.rows
    transaction, tranches = deal.transaction, deal.tranches
    if not transaction.effective_transfer[0] or transaction.significant_transfer[0] == 0:
        return False
    if transaction.significant_transfer[0] == 1 or (held.in_full | (held.unprotected == 0)).all():
        return True
    weights = {each.id: Fraction(deal.verdict(Stake(each)).weight.pct) for each in tranches}
    top = min((each.rank for each in tranches), default=0)
    last_senior = max([top, *(each.rank for each in tranches if deal.is_top_rated(each))])
    mezzanine = [each for each in tranches if each.rank > last_senior and weights[each.id] < tables.FULL_PCT]
    if mezzanine:
        return holds_at_most(tables.MEZZANINE_HELD_PCT, rows, held.weighted, mezzanine, weights)
    first_loss = [each for each in tranches if weights[each.id] == tables.FULL_PCT]
    return bool(transaction.first_loss_exceeds_expected_loss[0]) and holds_at_most(
        tables.FIRST_LOSS_HELD_PCT, rows, held.weighted, first_loss, weights
    )


def with_maturity_mismatch(deal: Deal, lines: Lines, unprotected: bool) -> Lines:
    """§ 233 and formula 9: as the protection runs out, a weight moves to the portfolio's average."""
    transaction, today = deal.transaction, deal.pool.day.ordinal
    if not transaction.synthetic[0] or not deal.pool.amount:
        return lines
    protection = Fraction(int(transaction.synthetic_protection_ends[0]) - today, 365)
    portfolio = min(Fraction(int(transaction.synthetic_portfolio_ends[0]) - today, 365), tables.LONGEST_YEARS)
    if protection >= portfolio:
        return lines
    left = protection - tables.SHORTEST_YEARS
    covered = left / (portfolio - tables.SHORTEST_YEARS) if left > 0 else Fraction(0)

    def adjusted(treatment: Hashable) -> Hashable:
        assert isinstance(treatment, Weighted)
        weight = treatment.weight
        if unprotected and is_full(weight):
            return treatment
        moved = replace(weight, pct=weight.pct * covered + deal.pool.average_pct * (1 - covered))
        return replace(treatment, weight=moved.within(weight.row, "§ 233", Phrase("protection ends early")))

    return replace(lines, treatment=lines.treatment.map(adjusted))


def early_amortisation_factor(transaction: Rows) -> Factor:
    """§ 247."""
    if transaction.early_amortisation_triggered[0]:
        return Factor(100, "§ 247(3)", Phrase("early amortisation has begun"))
    controlled = transaction.early_amortisation_controlled[0]
    column, reason = (0, Phrase("controlled")) if controlled else (1, Phrase("uncontrolled"))
    spread = transaction.early_amortisation_excess_spread_pct[0]
    if spread is None:
        return Factor(
            tables.WITHOUT_SPREAD[column], "§ 247(2)", Phrase("{reason} early amortisation", reason=reason)
        )
    trapping_point = transaction.early_amortisation_trapping_point_pct[0] or (
        transaction.early_amortisation_trigger_spread_pct[0] + tables.TRAPPING_MARGIN_PCT * SCALE
    )
    level = Fraction(100 * spread, trapping_point)
    band = next((band[1:] for band in tables.EARLY_AMORTISATION if level >= band[0]), tables.LOWEST_SPREAD)
    return Factor(
        band[column], "§ 247(4)", Phrase("{reason} early amortisation of retail lines", reason=reason)
    )


def investors_interest_lines(deal: Deal) -> Iterator[Lines]:
    """§§ 245, 246, 262."""
    transaction = deal.transaction
    if transaction.early_amortisation[0] and deal.pool.amount:
        reason = Phrase("investors' interest at the average weight of the portfolio")
        weight = deal.weight(deal.pool.average_pct, "§§ 262, 246" if deal.irb else "§ 246", reason)
        treatment = always(Weighted(weight, early_amortisation_factor(transaction)), 1)
        yield Lines(
            transaction, treatment, transaction.early_amortisation_investors_interest, np.full(1, EUR)
        )
