"""§§ 225, 232, 234, 249, 250, 263, 264: whether the portfolio or the positions count, and the caps."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from fractions import Fraction

import numpy as np

from core.basics.exact import Mask
from core.basics.language import Phrase
from core.book.index import distinct
from core.book.rows import Rows
from core.engine.choice import always
from core.engine.day import Day, Scope
from core.engine.lines import Doubt, Gap, Lines, Totals, noted_by_id
from core.engine.treatments import Charged, Factor, Weighted
from core.events.bank.mitigation import CollateralMethod
from core.events.bank.trading import Booked
from core.events.vocabulary import Kind, Repo, Role
from core.law.common.credit.tranches import room_under_cap, transaction_gap, transaction_gaps
from core.law.common.ledger.balances import Positions
from core.law.solvv.mitigation import is_mitigated_position
from core.law.solvv.securitisation import tables
from core.law.solvv.securitisation.held import IN_FULL, Held, doubts, effective_pct
from core.law.solvv.securitisation.originator import (
    investors_interest_lines,
    transfers_risk,
    with_maturity_mismatch,
)
from core.law.solvv.securitisation.pool import Pool
from core.law.solvv.securitisation.weights import Deal


def is_securitisation(rows: Rows) -> Mask:
    return np.asarray((rows.kind == Kind.SECURITISATION.code) | (rows.securitised_in > 0))


def with_transactions(day: Day, scope: Scope) -> Scope:
    """Adds the transactions of positions that a shared protection brought in, and their derivatives."""
    rows = day.book.rows("position", scope["position"])
    named = distinct(np.concatenate([scope["securitisation"], rows.transaction, rows.securitised_in]))
    named = named[named > 0]
    hedges = day.book.referring("trade", "transaction", named).index
    return {**scope, "securitisation": named, "trade": distinct(np.concatenate([scope["trade"], hedges]))}


def _weighted(day: Day, lines: Iterable[Lines]) -> Fraction:
    parts = Totals(lines).of(Weighted)
    values = (day.market.in_euros(cents, name) * effective_pct(each) / 100 for each, name, cents in parts)
    return sum(values, Fraction(0))


def _deducted(day: Day, lines: Iterable[Lines]) -> Fraction:
    values = (
        day.market.in_euros(cents, name) * each.pct / 100 for each, name, cents in Totals(lines).of(Charged)
    )
    return sum(values, Fraction(0))


def cap(deal: Deal, held: Fraction, deducted: Fraction) -> tuple[Fraction, str] | None:
    """The most that the weighted values may add up to, and the paragraph that says so."""
    transaction, pool = deal.transaction, deal.pool
    if not pool.amount:
        return None
    if transaction.early_amortisation[0]:
        interest = int(transaction.early_amortisation_investors_interest[0]) * pool.average_pct / 100
        limit = max(held + deducted * 100 / tables.CAPITAL_RATIO_PCT, interest)
        return limit, "§ 264" if deal.irb else "§ 250"
    if pool.k_irb is None if deal.irb else transaction.role[0] == Role.INVESTOR.code:
        return None
    limit = room_under_cap(pool.weighted_for_cap, deducted, tables.CAPITAL_RATIO_PCT)
    return limit, "§ 263" if deal.irb else "§ 249"


def _scaled(lines: Lines, share: Fraction, paragraph: str) -> Lines:
    def scaled(treatment: Hashable) -> Weighted:
        assert isinstance(treatment, Weighted)
        own = treatment.factor
        factor = Factor(
            own.pct * share,
            f"{own.paragraph}, {paragraph}",
            Phrase("{reason}, then capped", reason=own.reason),
        )
        return Weighted(treatment.weight, factor)

    return replace(lines, treatment=lines.treatment.map(scaled))


def _capped_lines(held: Held) -> Iterator[Lines]:
    deal, day = held.deal, held.positions.day
    deductions, interest = list(held.deduction_lines()), list(investors_interest_lines(deal))
    lines = [
        *(with_maturity_mismatch(deal, each, unprotected=True) for each in held.unprotected_lines()),
        *(with_maturity_mismatch(deal, each, unprotected=False) for each in held.protected_lines()),
        *held.provision_lines(),
    ]
    ours = _weighted(day, lines)
    total = ours + _weighted(day, interest)
    limit, paragraph = cap(deal, ours, _deducted(day, deductions)) or (total, "")
    yield from deductions
    for each in (*lines, *interest):
        yield _scaled(each, limit / total, paragraph) if total > limit else each


def _held(day: Day, transaction: Rows, positions: Positions) -> Held:
    ours = positions.where(positions.rows.repo != Repo.RECEIVED.code)
    return Held.of(Deal(transaction, Pool(day, transaction)), ours)


def _unread(held: Held) -> Iterator[Lines]:
    """Inputs that other positions use and these do not."""
    rows = held.positions.rows
    yield from held.findings()
    yield from doubts(
        rows.where(is_mitigated_position(held.positions.day, rows)),
        Phrase("is a securitisation, whose protection counts only as stated in tranche_terms"),
    )
    yield from doubts(
        rows.where(rows.irb),
        Phrase("is a securitisation: irb_approach on its transaction counts, irb does not"),
    )
    if not held.deal.irb and held.positions.day.options.collateral_method is CollateralMethod.SIMPLE:
        yield from noted_by_id(rows.where(held.collateralised > 0), Doubt, "collateral_at_nil", _at_nil)


def _at_nil(name: str) -> Phrase:
    return Phrase(
        "Position {name} has collateral that counts at 0 %, as under the comprehensive method. Under the "
        "simple method, state it as guaranteed, with its weight as guarantor_weight_pct (§ 241(1)).",
        name=name,
    )


def _support_findings(day: Day, transaction: Rows) -> Iterator[Lines]:
    """§§ 303(5h), 314(4): a supported portfolio that left the trading book bears market risk again."""
    if not transaction.implicit_support[0]:
        return
    stated, code = transaction.from_trading_book[0], "supported_trading_portfolio"
    if stated == 1:
        yield from noted_by_id(transaction, Gap, code, _without_market_risk)
    elif stated != 0 and day.options.trading_book_institution:
        yield from noted_by_id(transaction, Doubt, code, _of_unknown_book)


def _without_market_risk(name: str) -> Phrase:
    return Phrase(
        "Securitisation {name} is implicitly supported, so its portfolio bears market risk (§ 303(5h)), "
        "and only credit risk is calculated. State its holdings as trading-book positions instead of "
        "implicit_support.",
        name=name,
    )


def _of_unknown_book(name: str) -> Phrase:
    return Phrase(
        "Securitisation {name} is implicitly supported, and its portfolio counts for credit risk only. "
        "State from_trading_book: a portfolio from the trading book bears market risk (§ 303(5h)).",
        name=name,
    )


def transaction_lines(day: Day, transaction: Rows) -> Iterator[Lines]:
    ours = Positions.of(day, transaction.referred_by("position", "transaction"))
    banking = ours.rows.book == Booked.BANKING.code
    held = _held(day, transaction, ours.where(banking))
    # What lies in the trading book bears no weight here, but its risk is not passed on.
    kept = held if banking.all() else _held(day, transaction, ours)
    deal, pool, rows = held.deal, held.deal.pool, held.positions.rows
    originator = transaction.role[0] == Role.ORIGINATOR.code
    pool_counts = transaction.implicit_support[0] or (originator and not transfers_risk(kept))
    lacks_pool = not pool.weighed.exposure if pool_counts else originator and not pool.amount

    yield from pool.findings(originator)
    yield from transaction_gaps(transaction, rows, lacks_pool)
    yield from _unread(held)
    yield from _support_findings(day, transaction)
    for cause in sorted(deal.lacking):
        yield from transaction_gap(transaction, cause)
    if pool_counts:
        yield from pool.weighed.lines
        if pool.weighed.exposure:
            nothing = deal.weight(0, "§§ 232(5), 234(3)", Phrase("the securitised portfolio counts instead"))
            whole = held.unprotected + held.collateralised + held.guaranteed
            yield from held.lines(always(Weighted(nothing, IN_FULL), len(rows)), whole)
            return
    elif not originator:
        # Only an originator may leave its own positions out (§ 232(3)).
        yield from (lines for lines in pool.weighed.lines if lines.rows.table.name == "position")
    elif transaction.synthetic[0] and {each.id for each in deal.tranches} - {*ours.rows.tranche}:
        yield from transaction_gap(
            transaction, Phrase("is synthetic and needs a position in each tranche, § 232(4)")
        )
    yield from _capped_lines(held)


def securitisation_lines(day: Day, positions: Positions, transactions: Rows) -> Iterator[Lines]:
    """Of `positions`, those outside any transaction count here; the others count with their transaction."""
    rows = positions.rows
    alone = positions.of_kind(Kind.SECURITISATION) & (rows.transaction == 0) & (rows.securitised_in == 0)
    if alone.any():
        held = _held(day, day.book.rows("securitisation", np.zeros(1, np.int64)), positions.where(alone))
        yield from _unread(held)
        yield from _capped_lines(held)
    for place in range(len(transactions)):
        yield from transaction_lines(day, transactions.where(np.array([place])))
