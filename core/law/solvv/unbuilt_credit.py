"""Rules for credit risk that are not calculated and could raise the figure. Each is one warning at most."""

from collections.abc import Iterator

import numpy as np

from core.basics.exact import SCALE, Mask
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.choice import always
from core.engine.day import Day
from core.engine.lines import Doubt, Lines, Tally, Totals, counting, noted_once
from core.engine.treatments import Weighted
from core.events.bank.irb import DEBT, RETAIL, Holding, IrbClass
from core.events.bank.mitigation import Dealing, ProtectionKind
from core.events.bank.netting import ExposureMethod
from core.events.vocabulary import Kind, RiskClass
from core.law.common.ledger.balances import Positions
from core.law.solvv.form import Row
from core.law.solvv.irb.parameters import is_equity, remaining_years, uses_own_maturity
from core.law.solvv.mitigation import links
from core.law.solvv.trading_book import is_traded

_CODE = "rule_not_built"
_RATED_ROWS = frozenset(row for row in Row if row.name.startswith("IRB_"))


def _doubt(paragraph: int, message: Phrase) -> Doubt:
    return Doubt(f"paragraph:{paragraph}", message, _CODE)


_STANDARDISED_FUNDS, _EQUITY_DERIVATIVES = Tally("standardised fund shares"), Tally("equity derivatives")
# These rules bind only a bank with internal ratings, which no single row can tell.
_WITH_INTERNAL_RATINGS = {
    _STANDARDISED_FUNDS: _doubt(
        83,
        Phrase(
            "Fund shares without irb take their standardised weight, but a bank with internal ratings "
            "must class them by § 83 (§ 71(4)). State irb.class equity, or send their holdings as positions."
        ),
    ),
    _EQUITY_DERIVATIVES: _doubt(
        13,
        Phrase(
            "Under internal ratings, the equity behind a derivative in the banking book is an exposure too, "
            "unless it is exempt (§ 13(1) no. 6). It is not weighted by those ratings: send it as a position."
        ),
    ),
}
_FAVOURED_FUNDS = _doubt(
    83,
    Phrase(
        "Fund shares count as listed, diversified, rated or modelled equity. That is right only for known "
        "holdings of that sort (§ 83(4)), which is not checked; the rest weighs 370 % (§ 83(2))."
    ),
)
_FUNDS_AS_ASSETS = _doubt(
    83, Phrase("Fund shares count as other assets. Without a look-through they weigh 370 % (§ 83(2)).")
)
_SINGLE_REPOS = _doubt(
    17,
    Phrase(
        "Repos and margin loans in no netting set count without the internal model. A bank that uses it for "
        "their sets must use it for these too (§ 17(2)): give each a netting set of its own."
    ),
)
_TRADED_REPOS = _doubt(
    209,
    Phrase(
        "Repos and margin loans in the trading book count without their counterparty risk (§§ 9, 209(2)). "
        "State the claim on the counterparty in the banking book."
    ),
)
_PURCHASED_MATURITY = _doubt(
    96,
    Phrase(
        "Purchased receivables and commitments to buy them count with their own remaining term. The "
        "maturity of § 96(2) no. 4 can be longer: state it as irb.maturity_years."
    ),
)
_MODELLED_MATURITY = _doubt(
    96,
    Phrase(
        "Exposures under the internal model count with their remaining term. Beyond one year, formula 6 "
        "can give a longer maturity (§ 96(2) no. 6): state it as irb.maturity_years."
    ),
)


def _tallied(rows: Rows, tally: Tally) -> Iterator[Lines]:
    if len(rows):
        yield counting(rows, always(tally, len(rows)))


def _uses_model(day: Day) -> bool:
    return day.options.exposure_method is ExposureMethod.INTERNAL_MODEL


def _timed_by_date(rows: Rows) -> Mask:
    """Where § 96(2) applies, and the bank has not stated its outcome."""
    timed = among(rows.irb_exposure_class, DEBT - RETAIL) & uses_own_maturity(rows) & (rows.irb_pd != SCALE)
    return np.asarray(timed & ~given(rows.irb_maturity_years))


def _fund_lines(funds: Rows) -> Iterator[Lines]:
    yield from _tallied(funds.where(~funds.irb), _STANDARDISED_FUNDS)
    favoured = among(funds.irb_holding, {Holding.LISTED, Holding.DIVERSIFIED_PRIVATE})
    favoured |= given(funds.irb_pd) | given(funds.irb_model_loss)
    yield from noted_once(funds.where(is_equity(funds) & favoured), _FAVOURED_FUNDS)
    as_assets = funds.irb_exposure_class == IrbClass.OTHER_ASSET.code
    yield from noted_once(funds.where(as_assets), _FUNDS_AS_ASSETS)


def _maturity_lines(day: Day, rated: Rows) -> Iterator[Lines]:
    purchased = rated.irb_purchased | rated.irb_pd_from_loss_rate | given(rated.irb_dilution_pd)
    rows = rated.where(purchased)
    # With no term beyond a year, the floor of one year is at least the average.
    unbounded = (remaining_years(day, rows) > 1) | rows.irb_short_term | (rows.kind == Kind.COMMITMENT.code)
    yield from noted_once(rows.where(_timed_by_date(rows) & unbounded), _PURCHASED_MATURITY)
    if _uses_model(day):
        yield from _modelled_maturity_lines(day, rated.where(rated.netting_set > 0))


def _modelled_maturity_lines(day: Day, rows: Rows) -> Iterator[Lines]:
    yield from noted_once(
        rows.where(_timed_by_date(rows) & (remaining_years(day, rows) > 1)), _MODELLED_MATURITY
    )


def _basket_lines(day: Day, rows: Rows) -> Iterator[Lines]:
    """§ 168. A credit derivative on several debtors may be one that pays for only one of them."""
    protections, place, _ = links.pairs(day, rows)
    bought = protections.live & (protections.kind == ProtectionKind.CREDIT_DERIVATIVE.code)
    if not bought.any():
        return
    served = links.sharing(day, rows.where(np.unique(place[bought])))
    served = served.where(served.live)
    sharers, at, _ = links.pairs(day, served)
    debtors = np.unique(np.column_stack([sharers.index, served.counterparty[at]]), axis=0)
    numbers, counts = np.unique(debtors[:, 0], return_counts=True)
    chosen = bought & np.isin(protections.index, numbers[counts > 1]) & ~protections.nth_to_default
    message = Phrase(
        "A credit derivative protects positions of several debtors in the order stated. If it ends with the "
        "nth default among them, it may protect only the position that § 168 selects."
    )
    yield from noted_once(rows.where(np.unique(place[chosen])), _doubt(168, message))


def position_lines(positions: Positions) -> Iterator[Lines]:
    day, rows = positions.day, positions.rows
    held = rows.live & (positions.balance > 0)
    traded = is_traded(rows)
    banking = held & ~traded
    yield from _fund_lines(rows.where(banking & (rows.kind == Kind.FUND_SHARE.code)))
    yield from _maturity_lines(day, rows.where(banking & rows.irb))
    margined = among(rows.secured_dealing, {Dealing.REPO, Dealing.CAPITAL_MARKET})
    yield from noted_once(rows.where(held & traded & margined), _TRADED_REPOS)
    if _uses_model(day):
        single = banking & (margined | rows.irb_repo) & (rows.netting_set == 0)
        yield from noted_once(rows.where(single), _SINGLE_REPOS)
    if links.in_use(day):
        yield from _basket_lines(day, rows.where(banking))


def derivative_lines(day: Day, rows: Rows) -> Iterator[Lines]:
    on_equity = (rows.risk_class == RiskClass.EQUITY.code) & ~is_traded(rows)
    # The `underlying` of a derivative with `irb` has a warning of its own.
    yield from _tallied(rows.where(on_equity & ~(rows.irb & rows.underlying)), _EQUITY_DERIVATIVES)
    if _uses_model(day):
        yield from _modelled_maturity_lines(day, rows.where(rows.irb & ~rows.outside_model))


def findings(totals: Totals) -> Iterator[Doubt]:
    if any(treatment.weight.row in _RATED_ROWS for treatment, _, _ in totals.of(Weighted)):
        tallies = {tally for tally, _, _ in totals.of(Tally)}
        yield from (doubt for tally, doubt in _WITH_INTERNAL_RATINGS.items() if tally in tallies)
