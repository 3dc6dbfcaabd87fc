"""KWG § 24(1) no. 4 and § 35(2) no. 4: losses against the capital before them."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import ROUND_CEILING, Decimal

from core.basics.dates import BERLIN
from core.basics.language import Phrase
from core.events.institution import OperatingYear, OwnFunds
from core.law.kwg.models import Name, State, Threshold

PCT = {Name.LOSS: 5, Name.HALF_LOST: 50}  # "in Höhe von": reaching it is enough
YEARLY_PCT, YEARS_RUNNING = 10, 3  # "mehr als": reaching it is not
_CENT = Decimal("0.01")

Years = Mapping[int, OperatingYear]


@dataclass(frozen=True)
class Loss:
    amount: Decimal
    capital: Decimal
    """Before the loss."""
    message: Phrase

    def least_reaching(self, pct: int) -> Decimal:
        return max((self.capital * pct / 100).quantize(_CENT, ROUND_CEILING), _CENT)

    def against(self, name: Name, year: int | None) -> Threshold:
        limit = self.least_reaching(PCT[name])
        said = Phrase(
            "{pct} % of the capital before the loss, EUR {capital:,.2f}, is EUR {limit:,.2f}.",
            pct=PCT[name],
            capital=self.capital,
            limit=limit,
        )
        if self.capital <= 0:
            said = Phrase("There was no capital left to bear a loss.")
        return Threshold.of(
            name,
            State.CROSSED if self.amount >= limit else State.CLEAR,
            self.message + " " + said,
            amount=self.amount.quantize(_CENT),
            limit=limit,
            capital=self.capital.quantize(_CENT),
            year=year,
        )


def stated_loss(name: Name, funds: OwnFunds, capital: Decimal) -> Threshold:
    """The balance sheet loss and the interim loss together, since both are still to be made good."""
    amount, stated_on = funds.balance_sheet_loss + funds.interim_loss, funds.at.astimezone(BERLIN).date()
    message = Phrase(
        "The own funds of {date} show a loss of EUR {amount:,.2f}.", date=stated_on, amount=amount
    )
    loss = Loss(amount, capital + amount, message)
    return loss.against(
        name, stated_on.year if funds.interim_loss >= loss.least_reaching(PCT[name]) else None
    )


def last_years_loss(name: Name, year: OperatingYear | None) -> Threshold | None:
    """A loss that was covered from the reserves leaves no trace in the own funds."""
    if year is None or not year.net_loss or year.opening_own_funds is None:
        return None
    message = Phrase(
        "The year {year} ended with a loss of EUR {amount:,.2f}.", year=year.year, amount=year.net_loss
    )
    return Loss(year.net_loss, year.opening_own_funds, message).against(name, year.year)


def single_loss(stated: Threshold, of_last_year: Threshold | None) -> Threshold:
    """Of two that cross it, that of the later year."""
    crossed = [each for each in (stated, of_last_year) if each and each.is_crossed]
    return max(crossed, key=lambda each: each.year or 0, default=stated)


def _is_heavy(year: OperatingYear | None) -> bool | None:
    if year is None or year.net_loss is None:
        return None
    return year.net_loss > 0 and 100 * year.net_loss > YEARLY_PCT * (year.opening_own_funds or 0)


def _run_to(last: int) -> range:
    return range(last - YEARS_RUNNING + 1, last + 1)


def three_years(years: Years, last: int) -> Threshold:
    """One lighter year breaks the run. Until the last year's accounts are in, the run before still counts."""
    heavy = {number: _is_heavy(years.get(number)) for number in (last - YEARS_RUNNING, *_run_to(last))}
    end = last - 1 if heavy[last] is None else last
    if all(heavy[number] for number in _run_to(end)):
        losses = (
            Phrase(
                "{year}: EUR {loss:,.2f} of EUR {capital:,.2f}",
                year=number,
                loss=years[number].net_loss,
                capital=years[number].opening_own_funds,
            )
            for number in _run_to(end)
        )
        message = Phrase(
            "Each of three years lost more than 10 % of the capital at its start ({losses}).",
            losses=Phrase.joined("; ", losses),
        )
        return Threshold.of(Name.THREE_YEARS, State.CROSSED, message, year=end)
    if lighter := [number for number in _run_to(last) if heavy[number] is False]:
        message = Phrase("The year {year} had no loss above 10 % of the capital.", year=lighter[-1])
        return Threshold.of(Name.THREE_YEARS, State.CLEAR, message)
    message = Phrase(
        "The result of {years} is not known. State net_loss for the operating year, as 0 if it had no loss.",
        years=", ".join(str(number) for number in _run_to(last) if heavy[number] is None),
    )
    return Threshold.of(Name.THREE_YEARS, State.NOT_KNOWN, message)
