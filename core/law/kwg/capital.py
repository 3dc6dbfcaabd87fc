"""What stands for the CRR's capital in a cooperative, and KWG § 24(1) no. 9."""

from decimal import Decimal

from core.basics.exact import from_cents
from core.basics.language import Phrase
from core.engine.day import Day
from core.events.institution import OwnFunds
from core.law.capital import CAPITAL
from core.law.kwg.models import Name, State, Threshold
from core.law.wusolvv.form import TOTALS
from core.law.wusolvv.own_funds import own_funds_rows

LEAST_INITIAL_CAPITAL = Decimal("5000000.00")  # KWG § 51c(5)
_OWN_FUNDS = "0120"


def liable_capital(day: Day, funds: OwnFunds) -> Decimal | None:
    """KWG § 51a(6), as in form EUEBW. Only deducted securitisations make it depend on the positions."""
    if day.book.tables["position"].uses("deduct") and day.book.rows("position").deduct.any():
        return CAPITAL.of(day).rows[_OWN_FUNDS]
    cents = own_funds_rows(funds)
    return from_cents(sum(sign * cents.get(row, 0) for row, sign in TOTALS[_OWN_FUNDS].items()))


def initial_capital(capital: Decimal, own_floor: Decimal | None) -> Threshold:
    """§ 64r(19) only lowers the minimum: its floor binds those who make do with less than 5 million."""
    floor = LEAST_INITIAL_CAPITAL if own_floor is None else min(own_floor, LEAST_INITIAL_CAPITAL)
    message = Phrase("The initial capital is EUR {capital:,.2f}.", capital=capital) + " "
    if floor < LEAST_INITIAL_CAPITAL:
        message += Phrase(
            "It must not fall below that of 31 December 2013, EUR {floor:,.2f} (KWG § 64r(19)).", floor=floor
        )
    else:
        message += Phrase("It must be at least EUR {floor:,.2f} (KWG § 51c(5)).", floor=floor)
    if capital < floor and own_floor is None:
        message += " " + Phrase(
            "If you held your licence on 31 December 2013 and had less then, state that amount as "
            "initial_capital_floor (KWG § 64r(19))."
        )
    state = State.CROSSED if capital < floor else State.CLEAR
    return Threshold.of(Name.INITIAL_CAPITAL, state, message, amount=capital, limit=floor)
