"""§ 299(5) to (11): the synthetic positions of credit default swaps and credit linked notes."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from core.basics.exact import SCALE, Array
from core.basics.language import Phrase
from core.book.rows import Rows, among
from core.engine.choice import Choice, always
from core.engine.day import Day
from core.engine.lines import Doubt, Gap, Lines, noted_by_id
from core.events.bank.trading import BEARING_INTEREST, Protection
from core.events.holdings import Basket
from core.events.iso_codes import CURRENCIES
from core.events.vocabulary import Repo, RiskClass
from core.law.common.credit.exposures import Exposures, unknown_counterparties
from core.law.common.credit.holdings import as_positions
from core.law.common.credit.look_through import look_through_findings
from core.law.common.ledger.balances import Positions
from core.law.common.ledger.derivatives import Derivatives
from core.law.solvv.standardised.rules import rated_basket
from core.law.solvv.trading.general import Debt, debts
from core.law.solvv.trading.grouping import by_terms, named
from core.law.solvv.trading.holdings import is_on_security, undescribed
from core.law.solvv.trading.issuers import Rate, issuer_rates
from core.law.solvv.trading.specific import may_correlate, security_rates, specific_item
from core.law.solvv.trading_book import describing

_WHOLE = Fraction(100)


@dataclass(frozen=True)
class _Synthetic:
    """Long where we bear the credit risk. § 299(11): the term is that of the contract."""

    day: Day
    rows: Rows
    cents: Array
    hedges: Array

    def where(self, selection: Array) -> "_Synthetic":
        return _Synthetic(self.day, self.rows.where(selection), self.cents[selection], self.hedges[selection])

    def lines(
        self, rates: Choice[Rate], references: Choice[Debt], may_correlate: Array | bool = True
    ) -> Lines:
        rows = self.rows
        debts = by_terms(
            lambda debt, currency, due: debt._replace(currency=CURRENCIES[currency], maturity=due),
            references,
            rows.currency,
            rows.maturity_date,
        )
        items = by_terms(
            specific_item,
            rates,
            debts,
            always(Phrase("synthetic position by § 299(5)"), len(rows)),
            rows.trading_terms_correlation_portfolio & may_correlate,
            rows.trading_terms_max_loss_pct,
            always(True, len(rows)),
            self.hedges,
        )
        return Lines(rows, items, self.cents, rows.currency, SCALE)


def _basket_rate(day: Day, name: str, due: int) -> Rate:
    """§ 299(7). By sentence 4, rated protection takes the weight of a securitisation, higher or lower."""
    basket = day.book.records.latest(Basket, name)
    if basket is None:
        return Rate(_WHOLE, "§ 299(7)", Phrase("unknown basket"))
    if basket.quality_step:
        weight = rated_basket(basket.quality_step)
        return Rate.weighted(weight.pct, "§ 299(7), § 242", weight.reason)
    names = as_positions(day, basket.names)
    rates = issuer_rates(Exposures.of_positions(names.day, names.rows), names.rows, np.full(len(names), due))
    kept = sorted(rates.array(lambda rate: rate.pct, object))[basket.nth - 1 :]
    reason = Phrase(
        "protection against default no. {nth} among {count} names", nth=basket.nth, count=len(names)
    )
    return Rate(min(sum(kept, Fraction(0)), _WHOLE), "§ 299(7)", reason)


def _unlisted_reference_lines(synthetic: _Synthetic) -> Iterator[Lines]:
    """Of references that are stated as `underlying` or `basket`."""
    day, single = synthetic.day, synthetic.where(synthetic.rows.underlying)
    if len(rows := single.rows):
        exposures, no_terms = Exposures.of_underlyings(day, rows), np.zeros(len(rows), np.intp)
        rates = issuer_rates(exposures, day.book.rows("position", no_terms), rows.maturity_date)
        issuers = named(day, "counterparty", rows.underlying_counterparty)
        yield single.lines(rates, issuers.map(lambda issuer: Debt("", issuer, "", 0)))
        has_issuer = exposures.counterparty.index > 0
        yield from unknown_counterparties(rows.where(has_issuer), exposures.counterparty.where(has_issuer))
    baskets = synthetic.where(synthetic.rows.basket > 0)
    if len(rows := baskets.rows):
        names = named(day, "basket", rows.basket)
        rates = by_terms(lambda name, due: _basket_rate(day, name, due), names, rows.maturity_date)
        yield baskets.lines(
            rates, names.map(lambda name: Debt("", Phrase("basket {name}", name=name), "", 0))
        )
        yield from look_through_findings(day, rows, "basket")


def linked_note_lines(positions: Positions) -> Iterator[Lines]:
    """§ 299(5) no. 2, (9). The note itself counts as any other bond."""
    every = positions.rows
    notes = positions.where((every.underlying | (every.basket > 0)) & (every.repo != Repo.RECEIVED.code))
    if len(rows := notes.rows):
        nominal = np.where(rows.underlying, np.sign(notes.balance) * rows.underlying_amount, notes.balance)
        no_hedges = np.full(len(rows), None, object)
        yield from _unlisted_reference_lines(
            _Synthetic(notes.day, rows, nominal.astype(object) * SCALE, no_hedges)
        )


def default_swap_lines(derivatives: Derivatives) -> Iterator[Lines]:
    """§ 299(5) no. 1, (8), (9). With a quantity it is a total return swap, and counts as its security."""
    every, day = derivatives.rows, derivatives.day
    swaps = derivatives.where((every.risk_class == RiskClass.CREDIT.code) & ~is_on_security(every))
    if not len(rows := swaps.rows):
        return
    unlisted, stated = rows.underlying | (rows.basket > 0), rows.trading_terms_protection
    complete = unlisted | ((rows.instrument > 0) & (stated > 0))
    yield from noted_by_id(rows.where(~complete), Gap, "trading_input_missing", _incomplete)
    legless = complete & ~rows.receive_leg & ~rows.pay_leg
    yield from noted_by_id(rows.where(legless), Doubt, "no_premium_leg", _without_premiums)
    cents = np.where(stated == Protection.BOUGHT.code, -1, 1) * swaps.notional * swaps.delta
    synthetic, security = _Synthetic(day, rows, cents, rows.trading_terms_hedges), describing(day, rows)
    described = among(security.kind, BEARING_INTEREST)
    yield from undescribed(day, rows.where(complete & (rows.instrument > 0) & ~described))
    yield from _unlisted_reference_lines(synthetic.where(~described))
    listed, security = synthetic.where(complete & described), security.where(complete & described)
    if len(security):
        rates, findings = security_rates(day, listed.rows, security, listed.rows.maturity_date)
        yield listed.lines(rates, debts(day, security), may_correlate(security))
        yield from findings


def _incomplete(name: str) -> Phrase:
    needed = Phrase("instrument and trading_terms.protection, or underlying or basket,")
    return Phrase("Credit derivative {name} needs {needed} for its specific risk.", name=name, needed=needed)


def _without_premiums(name: str) -> Phrase:
    return Phrase("Credit derivative {name} states no leg, so no future premiums count.", name=name)
