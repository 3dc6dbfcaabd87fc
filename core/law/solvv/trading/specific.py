"""§ 303(1), (2): the lines for the specific risk of debts."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from core.basics.exact import SCALE, Array, Mask
from core.basics.language import Phrase
from core.book.rows import Rows
from core.engine.choice import Choice, always
from core.engine.day import Day
from core.engine.lines import Lines, noted
from core.engine.treatments import Charged, Item
from core.events.vocabulary import Kind
from core.law.common.credit.exposures import Exposures, unknown_counterparties
from core.law.solvv.form import Row
from core.law.solvv.securitisation.held import doubts
from core.law.solvv.trading.general import Debt, debts
from core.law.solvv.trading.grouping import by_terms
from core.law.solvv.trading.holdings import Holdings
from core.law.solvv.trading.issuers import Rate, issuer_rates
from core.law.solvv.trading.securitisations import tranche_rates
from core.law.solvv.trading.slots import figure

_OWN_DEBT = Rate(Fraction(0), "§ 303(2) no. 2", Phrase("our own debt"))
_DEDUCTED = Charged(Row.DEDUCTED_SECURITISATIONS, 100, "§ 303(2) no. 3", Phrase("deducted from own funds"))


@dataclass(frozen=True)
class SpecificItem(Item):
    rate: Rate
    debt: Debt
    correlation_portfolio: bool
    synthetic: bool
    hedges: str


def specific_item(
    rate: Rate,
    debt: Debt,
    how: Phrase,
    correlation: bool,
    max_loss: int | None,
    synthetic: bool = False,
    hedges: str | None = None,
) -> SpecificItem:
    if max_loss is not None and max_loss < rate.pct * SCALE:
        rate = Rate(
            Fraction(max_loss, SCALE),
            f"{rate.paragraph}, § 303(1) sentence 3",
            Phrase("the most that can be lost"),
        )
    reason = f"{debt.instrument or debt.issuer}, " + how + ": " + rate.reason + ", " + figure(rate.pct) + " %"
    return SpecificItem(
        Row.INTEREST_SPECIFIC, rate.paragraph, reason, rate, debt, correlation, synthetic, hedges or ""
    )


def security_rates(day: Day, rows: Rows, security: Rows, due: Array) -> tuple[Choice[Rate], list[Lines]]:
    """The rates of the debts that positions describe, and the findings of the rows that use them."""
    rates, findings = always(_OWN_DEBT, len(rows)), list[Lines]()
    securitised = security.kind == Kind.SECURITISATION.code
    owed = ~securitised & (security.kind != Kind.LIABILITY.code) & ~security.trading_terms_own_issue
    if len(some := security.where(owed)):
        rates = rates.replacing(owed, issuer_rates(Exposures.of_positions(day, some), some, due[owed]))
        findings += unknown_counterparties(rows.where(owed), some.follow("counterparty"))
        guaranteed = owed & (security.trading_terms_guarantor > 0)
        guarantors = security.where(guaranteed).follow("trading_terms_guarantor")
        findings += unknown_counterparties(rows.where(guaranteed), guarantors)
    if securitised.any():
        weighed = tranche_rates(day, security.where(securitised))
        rates = rates.replacing(securitised, weighed.map(lambda each: each[0]))
        findings += noted(rows.where(securitised), weighed.codes, lambda code: weighed.options[code][1])
    return rates, findings


def may_correlate(security: Rows) -> Mask:
    """§ 303(5c) no. 1. The other conditions are for the institution to judge."""
    return np.asarray(~security.follow("transaction").resecuritisation)


def specific_lines(holdings: Holdings) -> Iterator[Lines]:
    day, rows, security = holdings.day, holdings.rows, holdings.security
    rates, findings = security_rates(day, rows, security, security.maturity_date)
    yield from findings
    deducted, wanted = np.zeros(len(rows), np.bool_), security.trading_terms_correlation_portfolio
    correlation = wanted & may_correlate(security)
    if rows.table is security.table:
        chosen = rows.deduct & (rows.kind == Kind.SECURITISATION.code) & (holdings.cents > 0)
        deducted = chosen & rates.array(lambda rate: rate.pct == _DEDUCTED.pct)
        yield holdings.where(deducted).lines(always(_DEDUCTED, int(deducted.sum())))
        yield from doubts(
            rows.where(chosen & ~deducted), Phrase("is not deducted: § 303(2) allows that only at 1,250 %")
        )
        barred = rows.where(wanted & ~correlation)
        yield from doubts(
            barred, Phrase("is a re-securitisation, and stays out of the correlation portfolio")
        )
    terms = (rates, debts(day, security), holdings.how, correlation, security.trading_terms_max_loss_pct)
    yield holdings.where(~deducted).lines(by_terms(specific_item, *terms).where(~deducted))
