"""§§ 218 to 221 and formula 8, a missing picture, as in rule 13.5.25 of the British handbook BIPRU."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from fractions import Fraction

from core.basics.dates import months_later
from core.basics.exact import SCALE, to_cents
from core.basics.language import Phrase
from core.events.bank.netting import RiskCategory, RiskPosition
from core.events.iso_codes import CURRENCIES
from core.events.vocabulary import Form
from core.law.common.ledger.derivatives import Derivatives
from core.law.solvv.mitigation.haircuts import DAYS_A_YEAR
from core.law.solvv.netting.sets import Net, NettingSet

BETA = Fraction("1.4")
# Table 26
_HIGH_RISK_PCT = Fraction("0.6")
_PCT = {
    RiskCategory.INTEREST_RATE: Fraction("0.2"),
    RiskCategory.CREDIT_DEFAULT_SWAP: Fraction("0.3"),
    RiskCategory.NTH_TO_DEFAULT: Fraction("0.3"),
    RiskCategory.FX: Fraction("2.5"),
    RiskCategory.ELECTRICITY: Fraction(4),
    RiskCategory.GOLD: Fraction(7),
    RiskCategory.EQUITY: Fraction(7),
    RiskCategory.PRECIOUS_METAL: Fraction("8.5"),
    RiskCategory.COMMODITY: Fraction(10),
    RiskCategory.OTHER: Fraction(10),
}
_OPTIONS = (Form.BOUGHT_OPTION.code, Form.WRITTEN_OPTION.code)

HedgingSet = tuple[Fraction, Hashable]
"""Its risk factor in percent, and what its positions have in common."""


def hedging_set(position: RiskPosition, today: int, trade: int) -> HedgingSet:
    """§ 221 and table 27."""
    category = position.category
    pct = _HIGH_RISK_PCT if position.high_specific_risk else _PCT[category]
    if category is RiskCategory.NTH_TO_DEFAULT:
        return pct, (trade, position.underlying)
    if position.high_specific_risk:
        return pct, position.underlying
    if position.maturity_date is not None:
        band = sum(position.maturity_date.toordinal() > int(months_later(today, n)) for n in (12, 60))
        return pct, (position.currency, position.government_rate, band)
    if category is RiskCategory.FX:
        return pct, position.currency
    return pct, (category, None if category is RiskCategory.GOLD else position.underlying)


def _sizes(
    netting_set: NettingSet, position: RiskPosition, trade: int, days_left: int
) -> Iterator[tuple[HedgingSet, Fraction]]:
    """§§ 219(3), 220."""
    size = value = netting_set.in_euros(to_cents(position.amount), position.currency)
    if position.modified_duration is not None:
        size = value * Fraction(position.modified_duration)
    elif position.category is RiskCategory.CREDIT_DEFAULT_SWAP:
        size = value * Fraction(days_left, DAYS_A_YEAR)
    yield hedging_set(position, netting_set.day.ordinal, trade), size
    if position.category is RiskCategory.INTEREST_RATE and position.currency != "EUR":
        yield (_PCT[RiskCategory.FX], position.currency), value


def standardised_method(netting_set: NettingSet, trades: Derivatives) -> Net:
    rows, values, deltas = trades.rows, trades.market_value.tolist(), trades.delta
    open_risk: defaultdict[HedgingSet, Fraction] = defaultdict(Fraction)
    current = Fraction(0)
    for place, positions in enumerate(rows.risk_positions):
        current += netting_set.in_euros(values[place], CURRENCIES[rows.currency[place]])
        delta = Fraction(deltas[place], SCALE) if rows.form[place] in _OPTIONS else 1
        days_left = int(rows.maturity_date[place]) - trades.day.ordinal
        for position in positions:
            for key, size in _sizes(netting_set, position, place, days_left):
                open_risk[key] += size * delta
    for position in netting_set.terms.collateral if netting_set.terms else ():
        current -= netting_set.in_euros(to_cents(position.amount), position.currency)
        for key, size in _sizes(netting_set, position, -1, 0):
            open_risk[key] -= size
    future = sum((abs(size) * pct / 100 for (pct, _), size in open_risk.items()), Fraction(0))
    higher = (
        Phrase("the market value less collateral") if current > future else Phrase("the open risk positions")
    )
    return Net(BETA * max(current, future), "§ 218", Phrase("1.4 × {higher}", higher=higher))
