"""§§ 312(5), 318(1): the exceptions that a bank's close must notify."""

from collections.abc import Iterator, Sequence

from core.engine.backtest import Backtest, Baseline, ModelException
from core.engine.day import Day
from core.events.bank.risk_model import ModelBacktest, ModelledRisk
from core.law.common.market.portfolio_backtest import portfolio_backtest, valued_portfolios
from core.law.solvv.market import MARKET_RISK
from core.law.solvv.risk_model.exceptions import exceptions_of


def _known(day: Day) -> list[ModelException]:
    tests = day.book.records.newest_first(ModelBacktest, up_to=day.ordinal)
    return [exception for test in reversed(list(tests)) for exception in exceptions_of(test)]


def _news(yesterday: Sequence[ModelException] | None, today: Day) -> Iterator[ModelException]:
    """A day's result often arrives after its close, so each close notifies what the one before lacked."""
    if yesterday is None:
        # The model's first close: what is older than the last business day is history.
        previous = today.calendar.shifted(today.date, -1)
        yield from (each for each in _known(today) if each.date >= previous)
        return
    before = {(each.date, each.change): each for each in yesterday}
    for exception in _known(today):
        earlier = before.pop((exception.date, exception.change), None)
        if earlier != exception:
            yield exception.model_copy(update={"state": "altered"}) if earlier else exception
    yield from (each.model_copy(update={"state": "withdrawn"}) for each in before.values())


def baseline(day: Day) -> Baseline:
    model = day.options.model_on(day.date)
    modelled = model is not None and model.replaces(ModelledRisk.OTHER_MARKET)
    return Baseline({} if modelled else valued_portfolios(day, MARKET_RISK), _known(day) if model else None)


def backtest(yesterday: Baseline, today: Day) -> Backtest:
    portfolios = portfolio_backtest(yesterday, today)
    had_or_has_model = (
        yesterday.model_exceptions is not None or today.options.model_on(today.date) is not None
    )
    news = _news(yesterday.model_exceptions, today) if had_or_has_model else ()
    return Backtest(exceptions=[*news, *portfolios.exceptions], untested=portfolios.untested)
