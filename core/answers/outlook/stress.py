"""§ 67(6): named shocks to rates, prices and own funds, each run as a what-if."""

from collections.abc import Iterator, Mapping, Sequence, Set
from decimal import Context, Decimal
from fractions import Fraction
from typing import Annotated, Any

from pydantic import Field, ValidatorFunctionWrapHandler, WrapValidator

from core.answers.outlook.what_if import Standpoint
from core.basics.errors import Refused
from core.basics.exact import PLACES, WIDE, money
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.findings import listed
from core.engine.lines import Doubt
from core.engine.result import UNLESS_NONE, Finding, Result, Value
from core.engine.revaluation import Shock
from core.events import Event, event_from
from core.events.envelope import Part
from core.events.fields import Id, Number, Text
from core.events.institution import OwnFunds
from core.events.reference import FxRates, Price
from core.law.liqv.measure import LIQUIDITY
from core.law.liqv.result import LiquidityResult
from core.law.regimes import regime_of

ALL = "*"
_DIGITS = Context(prec=20)

Change = Annotated[Number, Field(gt=-100, le=10_000)]


def _keeping_german(given: object, check: ValidatorFunctionWrapHandler) -> object:
    checked = check(given)
    return given if isinstance(given, Phrase) else checked


class Scenario(Part):
    """Changes in per cent. The key `*` stands for every currency or instrument that is not named."""

    name: Id
    description: Annotated[Text, WrapValidator(_keeping_german)] | None = None
    currencies_pct: dict[Id, Change] = {}  # noqa: RUF012
    """Of the currency's value in euros."""
    prices_pct: dict[Id, Change] = {}  # noqa: RUF012
    own_funds_pct: Change = Decimal(0)


class Stressed(Value):
    name: str
    description: Phrase | None
    result: Result
    liquidity: LiquidityResult | None = UNLESS_NONE
    trading_gain: Decimal | None = UNLESS_NONE
    """What the prices do to a trading book, in euros. A loss is negative, and has lowered own funds."""


class Stress(Value):
    before: Result
    scenarios: list[Stressed]
    warnings: list[Finding] = []  # noqa: RUF012
    """What the shocks do not reach."""
    liquidity: LiquidityResult | None = UNLESS_NONE
    """Before any shock."""


def _example(
    name: str, description: str, currencies: int = 0, prices: int = 0, own_funds: int = 0
) -> Scenario:
    scenario = Scenario(
        name=name,
        currencies_pct={ALL: Decimal(currencies)},
        prices_pct={ALL: Decimal(prices)},
        own_funds_pct=Decimal(own_funds),
    )
    return scenario.model_copy(update={"description": description})  # validation would keep the English only


# Examples: the law names no sizes, and asks for scenarios that fit the portfolio.
EXAMPLES = (
    _example("currencies_up", Phrase("Foreign currencies gain 15 %"), currencies=15),
    _example("currencies_down", Phrase("Foreign currencies lose 15 %"), currencies=-15),
    _example("prices_up", Phrase("All prices rise by 25 %"), prices=25),
    _example("prices_down", Phrase("All prices fall by 25 %"), prices=-25),
    _example("own_funds_down", Phrase("Own funds fall by 10 %"), own_funds=-10),
    _example(
        "combined", Phrase("Currencies gain 15 %, prices rise by 25 %, own funds fall by 10 %"), 15, 25, -10
    ),
)


_ONLY_RATES = Finding(
    subject="liquidity",
    message=Phrase(
        "Only exchange rates reach liquidity. Try lower market values or withdrawn deposits in a what-if."
    ),
    code="not_stressed",
)


def _factors(changes: Mapping[str, Decimal], known: Set[str], what: Phrase) -> dict[str, Fraction]:
    if unknown := sorted(changes.keys() - known - {ALL}):
        raise Refused(
            Phrase(
                "no {what} is known for {unknown}, so it cannot be shocked",
                what=what,
                unknown=", ".join(unknown),
            )
        )
    pcts = {name: changes.get(name, changes.get(ALL, Decimal(0))) for name in known}
    return {name: 1 + Fraction(pct) / 100 for name, pct in pcts.items() if pct}


def _shock(day: Day, scenario: Scenario) -> Shock:
    records = day.book.records
    currencies = records.every(FxRates, day.ordinal).keys() - {"EUR"}
    instruments = {*records.every(Price, day.ordinal), *regime_of(day).traded_instruments(day)}
    return Shock(
        currencies=_factors(scenario.currencies_pct, currencies, Phrase("rate")),
        prices=_factors(scenario.prices_pct, instruments, Phrase("price")),
        other_prices=1 + Fraction(scenario.prices_pct.get(ALL, 0)) / 100,
    )


def _market_events(day: Day, shock: Shock) -> Iterator[dict[str, Any]]:
    def times(value: Decimal, factor: Fraction) -> str:
        exact = WIDE.divide(WIDE.multiply(value, factor.numerator), factor.denominator)
        return format(_DIGITS.plus(exact), f".{PLACES}f")

    for currency, event in day.book.records.every(FxRates, day.ordinal).items():
        if factor := shock.currencies.get(currency):
            rate = times(event.rates[currency], 1 / factor)
            yield {"type": "fx_rates", "date": day.date, "rates": {currency: rate}}
    for name, price in day.book.records.every(Price, day.ordinal).items():
        if factor := shock.prices.get(name):
            shocked = times(price.price, factor)
            yield {
                "type": "price",
                "id": name,
                "date": day.date,
                "price": shocked,
                "currency": price.currency,
            }


def _own_funds_events(standpoint: Standpoint, pct: Decimal, gain: Decimal | None) -> Iterator[dict[str, Any]]:
    """A loss on the trading book counts at once. A gain does not, as no interim accounts show it."""
    funds, amount = standpoint.day.book.records.latest(OwnFunds), standpoint.result.own_funds
    if funds is None or amount is None:
        return
    change = WIDE.divide(WIDE.multiply(abs(amount), pct), 100)
    loss, profit = WIDE.add(WIDE.min(change, 0), WIDE.min(gain or 0, 0)).copy_abs(), WIDE.max(change, 0)
    if loss or profit:
        stated = funds.model_dump(exclude=Event.model_fields.keys() - {"type"}, exclude_defaults=True)
        added = {"interim_loss": loss, "interim_profit": profit}
        yield stated | {field: WIDE.add(getattr(funds, field), more) for field, more in added.items() if more}


def stress(standpoint: Standpoint, scenarios: Sequence[Scenario] = EXAMPLES) -> Stress:
    day, unreached = standpoint.day, list[Doubt]()
    envelope = {"event_id": "stress", "entity": day.entity, "at": standpoint.now}

    def run(scenario: Scenario) -> Stressed:
        shock = _shock(day, scenario)
        revalued = regime_of(day).revalue(day, shock)
        unreached.extend(revalued.unreached)
        gain = money(revalued.gain)
        changes = (*_market_events(day, shock), *_own_funds_events(standpoint, scenario.own_funds_pct, gain))
        shocked = standpoint.what_if([event_from(envelope | each) for each in changes], revalued.amendments)
        return Stressed(
            name=scenario.name,
            description=Phrase.of(scenario.description) if scenario.description else None,
            result=shocked.after,
            liquidity=shocked.liquidity.after if shocked.liquidity else None,
            trading_gain=gain,
        )

    kept, stressed = standpoint.kept.get(LIQUIDITY), [run(scenario) for scenario in scenarios]
    return Stress(
        before=standpoint.result,
        scenarios=stressed,
        warnings=[*listed(unreached, Doubt), *([] if kept is None else [_ONLY_RATES])],
        liquidity=None if kept is None else LIQUIDITY.result(day, kept),
    )
