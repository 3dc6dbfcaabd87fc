"""§ 185: collateral for derivatives under the simple method."""

from fractions import Fraction

import numpy as np

from core.basics.dates import NO_DATE
from core.book.rows import Rows, among
from core.engine.treatments import Weight
from core.events.bank.mitigation import DEBT, AssetKind
from core.events.bank.netting import NettingTerms, ReceivedCollateral
from core.events.iso_codes import CURRENCY_CODES
from core.events.vocabulary import Kind
from core.law.common.credit.exposures import Exposures
from core.law.solvv.mitigation import substitution
from core.law.solvv.netting.sets import NettingSet
from core.law.solvv.standardised.rules import risk_weights

_DAILY_SOVEREIGN_PCT = 10


def _of_debt(netting_set: NettingSet, held: ReceivedCollateral, issuer: Rows) -> Weight:
    if among(issuer.sector, substitution.COMPANIES)[0]:
        return substitution.company_bond(held.asset.quality_step or 0)
    due = held.asset.maturity_date
    return risk_weights(
        Exposures(
            netting_set.day,
            np.array([Kind.BOND.code]),
            issuer,
            np.array([CURRENCY_CODES[held.currency]]),
            np.array([held.currency == "EUR"]),
            np.array([NO_DATE]),
            np.array([due.toordinal() if due else NO_DATE]),
            np.array([False]),
        )
    )[0]


def _own_weight(netting_set: NettingSet, held: ReceivedCollateral) -> Weight | None:
    if held.asset.kind not in DEBT:
        return substitution.WEIGHT_OF_ASSET.get(held.asset.kind, substitution.SHARES)
    book = netting_set.day.book
    known = book.names["counterparty"].known([held.asset.issuer] if held.asset.issuer else [])
    issuer = book.rows("counterparty", np.array(known, np.int64))
    return _of_debt(netting_set, held, issuer) if issuer.live.any() else None


def weight_and_share(
    netting_set: NettingSet, terms: NettingTerms, held: ReceivedCollateral
) -> tuple[Weight, Fraction] | None:
    """The weight of the covered part, and the share of the market value that counts. None without issuer."""
    if (own := _own_weight(netting_set, held)) is None:
        return None
    daily, same_currency = terms.revaluation_days == 1, held.currency == terms.currency
    sovereign = held.asset.kind is AssetKind.SOVEREIGN_DEBT and own.pct == 0
    if held.asset.kind is AssetKind.CASH and same_currency:
        return substitution.covered_by(own, (0, "§ 185(4)" if daily else "§ 185(5)")), Fraction(1)
    if sovereign and daily:
        return substitution.covered_by(own, (_DAILY_SOVEREIGN_PCT, "§ 185(4)")), Fraction(1)
    if sovereign and same_currency:
        return substitution.covered_by(own, (0, "§ 185(5)")), substitution.SOVEREIGN_SHARE
    return substitution.covered_by(own, substitution.FLOOR), Fraction(1)
