"""The overall currency position, from the assets and liabilities in each currency and in gold."""

from collections import defaultdict
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from fractions import Fraction

from core.basics.exact import Mask
from core.basics.language import Phrase, cited
from core.book.rows import Rows
from core.engine.day import Day
from core.engine.lines import Doubt, Totals
from core.engine.treatments import Percent, Step
from core.events.iso_codes import GOLD
from core.law.common.market.linked_currencies import LinkTest

# What a fund may hold by its prospectus. Such amounts net with nothing.
FUNDS, FUNDS_LONG, FUNDS_SHORT = (
    Phrase("funds' unknown currencies"),
    Phrase("funds' long currencies"),
    Phrase("funds' short currencies"),
)


@dataclass(frozen=True)
class CurrencyRules:
    row: str
    paragraph: str
    items_paragraph: str
    stocks_paragraph: str
    stock_limit: int
    charge_pct: Percent
    free_net_pct: Percent
    free_gross_pct: Percent
    linked_pct: Percent
    link_test: LinkTest
    is_traded: Callable[[Rows], Mask] | None = None
    """Where there is a trading book: its fund shares may be short, and count with the fund's leverage."""
    may_be_structural: Callable[[Rows], Mask] | None = None
    """Where only some positions may be left out as structural."""

    def is_structural(self, rows: Rows) -> Mask:
        stated: Mask = rows.structural
        return stated & self.may_be_structural(rows) if self.may_be_structural and stated.any() else stated


@dataclass(frozen=True)
class CurrencyItem:
    """An asset, or with a negative amount a liability. The two are kept apart for the gross test."""

    row: str
    exposed_to: str
    asset: bool
    paragraph: str
    reason: Phrase
    stock: bool = False
    pct: Percent = 100


def _linked(day: Day, rules: CurrencyRules, net: dict[str, Fraction]) -> Generator[Step | Doubt, None, bool]:
    """Takes the matched amounts out of `net`. Returns whether the option is in use."""
    in_use = False
    for first, second in day.options.linked_currencies or ():
        if not rules.link_test.passes(day, (first, second)):
            cause = Phrase(
                "The known rates do not show a close link ({paragraph}), so they are not offset.",
                paragraph=cited(f"{rules.paragraph}(5)"),
            )
            yield Doubt(f"linked_currencies:{first}/{second}", cause, "currencies_not_linked")
            continue
        in_use = True
        if net[first] * net[second] < 0:
            matched = min(abs(net[first]), abs(net[second]))
            for currency in (first, second):
                net[currency] -= matched if net[currency] > 0 else -matched
            reason = Phrase(
                "{linked_pct} % of the matched position in {first} and {second}",
                linked_pct=rules.linked_pct,
                first=first,
                second=second,
            )
            yield Step(
                rules.row, matched * rules.linked_pct / 100, rules.charge_pct, f"{rules.paragraph}(4)", reason
            )
    return in_use


def currency_steps(day: Day, totals: Totals, rules: CurrencyRules, own_funds: int) -> Iterator[Step | Doubt]:
    items = [
        (item, day.market.in_euros(cents * item.pct / 100, currency))
        for item, currency, cents in totals.of(CurrencyItem)
    ]
    stocks = sum((value for item, value in items if item.stock), Fraction(0))
    if 0 < stocks <= rules.stock_limit:
        yield Step(
            rules.row,
            stocks,
            0,
            rules.stocks_paragraph,
            Phrase("small stocks of notes and gold are left out"),
        )
        items = [(item, value) for item, value in items if not item.stock]
    net: defaultdict[str, Fraction] = defaultdict(Fraction)
    gross = {True: Fraction(0), False: Fraction(0)}
    for item, value in items:
        net[item.exposed_to] += value
        gross[item.asset] += abs(value) if item.exposed_to != GOLD else 0

    linked = yield from _linked(day, rules, net)
    apart = {name: net.pop(name, Fraction(0)) for name in (GOLD, FUNDS)}
    longs, shorts = ({name: value for name, value in net.items() if value * sign > 0} for sign in (1, -1))
    larger, smaller = (longs, shorts) if sum(longs.values()) >= -sum(shorts.values()) else (shorts, longs)
    counted = {**larger, **{name: value for name, value in apart.items() if value}}
    small = (
        sum(map(abs, counted.values())) * 100 <= own_funds * rules.free_net_pct
        and max(gross.values()) * 100 <= own_funds * rules.free_gross_pct
    )
    for name, value in sorted({**counted, **smaller}.items()):
        what = (
            Phrase("net long position in {name}", name=name)
            if value > 0
            else Phrase("net short position in {name}", name=name)
        )
        pct, clause = rules.charge_pct, "(2), (3)"
        if name in smaller:
            pct, clause, what = 0, "(2)", Phrase("{what}, on the smaller side", what=what)
        elif small and not linked:
            pct, clause, what = 0, "(3)", Phrase("{what}; the whole is within both limits", what=what)
        yield Step(rules.row, abs(value), pct, rules.paragraph + clause, what)
