"""The risk that a derivative belongs to, and the rule that finds its underlying."""

from collections.abc import Callable, Iterator
from functools import partial

from core.book.rows import among
from core.engine.lines import Lines
from core.events.vocabulary import RiskClass
from core.law.common.ledger.derivatives import Derivatives
from core.law.solvv.options.classes import Risk
from core.law.solvv.options.traded_underlyings import on_interest, on_shares
from core.law.solvv.options.underlyings import Underlyings, on_currencies, on_goods

RISKS = {
    RiskClass.FX.code: Risk.CURRENCY,
    RiskClass.GOLD.code: Risk.CURRENCY,
    RiskClass.PRECIOUS_METAL.code: Risk.COMMODITY,
    RiskClass.COMMODITY.code: Risk.COMMODITY,
    RiskClass.OTHER.code: Risk.OTHER,
    RiskClass.EQUITY.code: Risk.EQUITY,
    RiskClass.INTEREST_RATE.code: Risk.INTEREST_RATE,
    RiskClass.CREDIT.code: Risk.INTEREST_RATE,
}
_RULES: dict[Risk, Callable[[Derivatives], Iterator[Underlyings | Lines]]] = {
    Risk.CURRENCY: on_currencies,
    Risk.COMMODITY: partial(on_goods, risk=Risk.COMMODITY),
    Risk.OTHER: partial(on_goods, risk=Risk.OTHER),
    Risk.EQUITY: on_shares,
    Risk.INTEREST_RATE: on_interest,
}


def underlyings(options: Derivatives) -> Iterator[Underlyings | Lines]:
    """Each option is in one group of underlyings, or in the lines of a gap."""
    for risk, rule in _RULES.items():
        alike = among(options.rows.risk_class, {each for each in RiskClass if RISKS[each.code] is risk})
        if alike.any():
            yield from rule(options.where(alike))
