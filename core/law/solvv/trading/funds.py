"""§ 307: fund shares, which net with nothing but shares in the same fund."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from core.basics.exact import SCALE
from core.basics.language import Phrase
from core.engine.lines import Lines
from core.engine.treatments import Item, Step
from core.events.bank.trading import Constituent
from core.law.solvv.form import Row
from core.law.solvv.standardised.ratings import stated
from core.law.solvv.trading.amounts import Amounts
from core.law.solvv.trading.equities import GENERAL_PCT, SPECIFIC_PCT
from core.law.solvv.trading.grouping import by_terms, named
from core.law.solvv.trading.holdings import Holdings
from core.law.solvv.trading.issuers import Rate
from core.law.solvv.trading.slots import figure

_PLAIN = Rate(Fraction(32), "§ 307(1)", Phrase("fund share"))
# All constituents are long, so nothing offsets within the fund.
_OF_SHARES = Rate(
    Fraction(GENERAL_PCT + SPECIFIC_PCT), "§ 307(4), (5)", Phrase("fund that consists of shares")
)


@dataclass(frozen=True)
class FundItem(Item):
    instrument: str
    rate: Rate


def _item(name: str, how: Phrase, constituents: tuple[Constituent, ...], charge: int | None) -> FundItem:
    rate = _OF_SHARES if constituents else _PLAIN
    if charge is not None and charge < _PLAIN.pct * SCALE:
        rate = Rate(
            Fraction(charge, SCALE),
            "§ 307(4) to (7)",
            Phrase("fund with a charge worked out from its assets"),
        )
    reason = f"{name}, " + how + ": " + rate.reason + ", " + figure(rate.pct) + " %"
    return FundItem(Row.TRADED_FUNDS, rate.paragraph, reason, name, rate)


def fund_lines(holdings: Holdings) -> Iterator[Lines]:
    security = holdings.security
    names = named(holdings.day, "instrument", security.instrument)
    constituents = stated(security, "trading_terms_constituents")
    yield holdings.lines(
        by_terms(_item, names, holdings.how, constituents, security.trading_terms_fund_charge_pct)
    )


def fund_steps(amounts: Amounts) -> Iterator[Step]:
    nets: defaultdict[str, int] = defaultdict(int)
    rates: dict[str, Rate] = {}
    for item, value in amounts.of(FundItem):
        nets[item.instrument] += value
        rates[item.instrument] = max(item.rate, rates.get(item.instrument, item.rate))
    for name, rate in sorted(rates.items()):
        net = amounts.cents(abs(nets[name]))
        yield Step(
            Row.TRADED_FUNDS, net, rate.pct, rate.paragraph, Phrase("net position in {name}", name=name)
        )
