"""§ 309(5): options on like underlyings form a class. The methods' steps say which risk they belong to."""

from dataclasses import dataclass
from enum import StrEnum, auto

from core.basics.language import Phrase
from core.engine.treatments import Step
from core.events.bank.risk_model import ModelledRisk


class Risk(StrEnum):
    CURRENCY = auto()
    COMMODITY = auto()
    OTHER = auto()
    EQUITY = auto()
    INTEREST_RATE = auto()


# In an own model, options go with the general risk of their underlying.
MODELLED_AS = {
    Risk.CURRENCY: ModelledRisk.CURRENCY,
    Risk.COMMODITY: ModelledRisk.COMMODITY,
    Risk.OTHER: ModelledRisk.OTHER_MARKET,
    Risk.EQUITY: ModelledRisk.EQUITY_GENERAL,
    Risk.INTEREST_RATE: ModelledRisk.INTEREST_GENERAL,
}
# §§ 309(1), (2), 311(2): the assumed change in the underlying's price. For interest rates it goes by band.
PRICE_CHANGE_PCT = {Risk.CURRENCY: 8, Risk.EQUITY: 8, Risk.COMMODITY: 15, Risk.OTHER: 15}
VOLATILITY_CHANGE_PCT = 25  # §§ 310, 311(2)


@dataclass(frozen=True, order=True)
class OptionClass:
    risk: Risk
    name: str
    """The pair of currencies, the goods, the national market, or the currency of an interest rate."""
    band: int = -1

    @property
    def label(self) -> Phrase:
        if self.risk is Risk.INTEREST_RATE:
            return Phrase("interest rates in {name}, band {band}", name=self.name, band=self.band + 1)
        return (
            Phrase("equities in {name}", name=self.name) if self.risk is Risk.EQUITY else Phrase.of(self.name)
        )

    def __str__(self) -> str:
        return self.label


@dataclass(frozen=True)
class OptionStep(Step):
    risk: Risk
    """An own model replaces the steps of the risks that it covers."""
