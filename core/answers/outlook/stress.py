"""§ 67(6): named shocks to rates, prices and own funds, each run as a what-if."""

from collections.abc import Iterator, Mapping, Sequence
from decimal import Context, Decimal
from typing import Annotated, Any

from pydantic import Field, ValidatorFunctionWrapHandler, WrapValidator

from core.answers.outlook.what_if import Standpoint
from core.basics.errors import Refused
from core.basics.exact import PLACES, WIDE
from core.basics.language import Phrase
from core.engine.result import UNLESS_NONE, Finding, Result, Value
from core.events import Event, event_from
from core.events.envelope import Part
from core.events.fields import Id, Number, Text
from core.events.institution import OwnFunds
from core.events.reference import FxRates, Price
from core.law.liqv.measure import LIQUIDITY
from core.law.liqv.result import LiquidityResult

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


def _factors(changes: Mapping[str, Decimal], known: Mapping[str, object], what: Phrase) -> dict[str, Decimal]:
    if unknown := sorted(changes.keys() - known.keys() - {ALL}):
        raise Refused(
            Phrase(
                "no {what} is known for {unknown}, so it cannot be shocked",
                what=what,
                unknown=", ".join(unknown),
            )
        )
    pcts = {name: changes.get(name, changes.get(ALL, Decimal(0))) for name in known}
    return {name: WIDE.divide(WIDE.add(pct, 100), 100) for name, pct in pcts.items() if pct}


def _shocks(standpoint: Standpoint, scenario: Scenario) -> Iterator[dict[str, Any]]:
    def rounded(value: Decimal) -> str:
        return format(_DIGITS.plus(value), f".{PLACES}f")

    day, records = standpoint.day, standpoint.day.book.records
    rates, prices = records.every(FxRates, day.ordinal), records.every(Price, day.ordinal)
    rates.pop("EUR", None)
    for currency, factor in _factors(scenario.currencies_pct, rates, Phrase("rate")).items():
        rate = rounded(WIDE.divide(rates[currency].rates[currency], factor))
        yield {"type": "fx_rates", "date": day.date, "rates": {currency: rate}}
    for name, factor in _factors(scenario.prices_pct, prices, Phrase("price")).items():
        price = rounded(WIDE.multiply(prices[name].price, factor))
        yield {
            "type": "price",
            "id": name,
            "date": day.date,
            "price": price,
            "currency": prices[name].currency,
        }
    funds, amount = records.latest(OwnFunds), standpoint.result.own_funds
    if scenario.own_funds_pct and funds and amount is not None:
        change = WIDE.divide(WIDE.multiply(abs(amount), scenario.own_funds_pct), 100)
        field = "interim_loss" if change < 0 else "interim_profit"
        stated = funds.model_dump(exclude=Event.model_fields.keys() - {"type"}, exclude_defaults=True)
        yield stated | {field: WIDE.add(getattr(funds, field), change.copy_abs())}


def _unreached(standpoint: Standpoint, scenarios: Sequence[Scenario]) -> list[Finding]:
    positions = standpoint.day.book.rows("position")
    shocks_prices = any(any(scenario.prices_pct.values()) for scenario in scenarios)
    if not (shocks_prices and positions.live[positions.stating("book")].any()):
        return []
    message = Phrase(
        "Trading-book positions keep their stated amounts under a price shock; restate them in a what-if."
    )
    return [Finding(subject="trading_book", message=message, code="not_stressed")]


def stress(standpoint: Standpoint, scenarios: Sequence[Scenario] = EXAMPLES) -> Stress:
    envelope = {"event_id": "stress", "entity": standpoint.day.entity, "at": standpoint.now}

    def run(scenario: Scenario) -> Stressed:
        events = [event_from(envelope | fields) for fields in _shocks(standpoint, scenario)]
        shocked = standpoint.what_if(events)
        return Stressed(
            name=scenario.name,
            description=Phrase.of(scenario.description) if scenario.description else None,
            result=shocked.after,
            liquidity=shocked.liquidity.after if shocked.liquidity else None,
        )

    kept = standpoint.kept.get(LIQUIDITY)
    return Stress(
        before=standpoint.result,
        scenarios=[run(scenario) for scenario in scenarios],
        warnings=[*_unreached(standpoint, scenarios), *([] if kept is None else [_ONLY_RATES])],
        liquidity=None if kept is None else LIQUIDITY.result(standpoint.day, kept),
    )
