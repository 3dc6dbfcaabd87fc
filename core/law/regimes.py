"""The bodies of rules that an entity can choose. One that nobody uses is never loaded."""

from functools import cache
from importlib import import_module

from core.engine.day import Day
from core.engine.regime import Regime


@cache
def regime_named(name: str) -> Regime:
    regime: Regime = import_module(f"core.law.{name}.calculation").REGIME
    return regime


def regime_of(day: Day) -> Regime:
    return regime_named(day.options.regime)
