"""§ 299(2): a derivative as one long and one short interest position, or as the financing of a security."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from core.basics.dates import NO_DATE
from core.basics.exact import SCALE, Array, Mask, value_in_cents
from core.basics.language import Phrase
from core.book.columns import given
from core.book.rows import Rows, among
from core.engine.choice import Choice, decide
from core.engine.lines import Doubt, Gap, Lines, noted_by_id, noted_once
from core.events.iso_codes import CURRENCY_CODES, GOLD
from core.events.vocabulary import EXCHANGED, Form, RiskClass
from core.law.common.ledger.derivatives import Derivatives
from core.law.solvv.form import Row
from core.law.solvv.trading.grouping import by_terms, named
from core.law.solvv.trading.holdings import is_on_security
from core.law.solvv.trading.offsetting import LegItem
from core.law.solvv.trading.slots import Interest, Slot

_AT_NOMINAL = Doubt(
    "present_value",
    Phrase("Legs of trading-book derivatives that state no present_value count at their nominal amount."),
    "leg_at_nominal",
)


def _is_on_rates(rows: Rows) -> Mask:
    return np.asarray((rows.risk_class == RiskClass.INTEREST_RATE.code) & ~is_on_security(rows))


def _is_money(rows: Rows, side: str) -> Mask:
    return np.asarray(getattr(rows, side) & (getattr(rows, f"{side}_currency") != CURRENCY_CODES[GOLD]))


def _finances_security(rows: Rows, side: str) -> Mask:
    quantity = np.where(is_on_security(rows), rows.quantity, 0)
    return np.asarray(quantity > 0 if side == "pay" else quantity < 0)


def _due(derivatives: Derivatives, side: str) -> Array:
    """A stated leg of a contract on rates runs to the end of its term; a payment is due at maturity."""
    rows, fixed_until = derivatives.rows, getattr(derivatives.rows, f"{side}_leg_fixed_until")
    end = np.where(
        getattr(rows, f"{side}_leg") & _is_on_rates(rows), derivatives.term_date, rows.maturity_date
    )
    return np.where(fixed_until == NO_DATE, end, fixed_until)


def _lacking(derivatives: Derivatives, general: Mask) -> Choice[str]:
    rows = derivatives.rows
    on_rates, on_security, swap = _is_on_rates(rows), is_on_security(rows), rows.form == Form.SWAP.code
    both, neither = rows.receive_leg & rows.pay_leg, ~rows.receive_leg & ~rows.pay_leg
    end = np.where(rows.receive_leg, _due(derivatives, "receive"), _due(derivatives, "pay"))
    of_issuer = (rows.risk_class == RiskClass.EQUITY.code) | (on_rates & rows.underlying)
    return decide(
        rows,
        (of_issuer & ~on_security, Phrase("instrument and quantity")),
        (~general, ""),
        (on_rates & swap & ~both, Phrase("receive_leg and pay_leg")),
        (on_rates & neither, Phrase("receive_leg or pay_leg, or instrument and quantity")),
        (on_rates & ~both & (end <= rows.maturity_date), Phrase("a term_date after its maturity_date")),
        (on_security & swap & neither, Phrase("its interest as receive_leg or pay_leg")),
        (among(rows.risk_class, EXCHANGED) & ~(rows.receive & rows.pay), Phrase("receive and pay")),
        otherwise="",
    )


def _categories(rows: Rows) -> Choice[str]:
    """§ 299(1) no. 2."""
    swap, forward, on_rates = rows.form == Form.SWAP.code, rows.form == Form.FORWARD.code, _is_on_rates(rows)
    return decide(
        rows,
        (swap & (rows.receive_leg | rows.pay_leg), "swap"),
        (forward & is_on_security(rows), "securities forward"),
        (forward & on_rates & rows.trading_terms_exchange_traded, "interest rate future"),
        (forward & on_rates, "forward rate agreement"),
        ((swap | forward) & (rows.risk_class == RiskClass.FX.code), "currency forward"),
        otherwise="",
    )


def _has_leg(rows: Rows, side: str) -> Mask:
    exchanged = _is_money(rows, side) & ~is_on_security(rows) & (rows.risk_class != RiskClass.CREDIT.code)
    return np.asarray(
        getattr(rows, f"{side}_leg") | _is_on_rates(rows) | _finances_security(rows, side) | exchanged
    )


def _item(
    side: str, slot: Slot, trade: str, category: str, nominal: int, rate: str | None, coupon: int, due: int
) -> LegItem:
    leg = Phrase("leg to receive") if side == "receive" else Phrase("leg to pay")
    reason = Phrase("{leg}, × delta: {reason}", leg=leg, reason=slot.reason)
    paragraph = f"§ 299(2), {slot.paragraph}"
    return LegItem(
        Row.INTEREST_GENERAL, paragraph, reason, slot, trade, category, nominal, rate or "", coupon, due
    )


def _leg_lines(derivatives: Derivatives, side: str, sign: int) -> Iterator[Lines]:
    day, rows = derivatives.day, derivatives.rows

    def leg(field: str) -> Array:
        return np.asarray(getattr(rows, f"{side}_leg_{field}"))

    money = _is_money(rows, side)
    flow = value_in_cents(np.where(money, getattr(rows, f"{side}_amount"), 0), SCALE)
    nominal = np.where(money, flow, derivatives.notional)
    currency = np.where(money, getattr(rows, f"{side}_currency"), rows.currency)
    coupon, due = np.where(given(leg("coupon_pct")), leg("coupon_pct"), 0), _due(derivatives, side)
    interest = Interest(day, rows, currency, due, coupon, leg("yield_pct"), leg("modified_duration"))
    trades = named(day, "trade", rows.index)
    terms = (interest.slots(), trades, _categories(rows), nominal, leg("reference_rate"), coupon, due)
    discounted = given(leg("present_value"))
    cents = np.where(discounted, leg("present_value"), nominal) * derivatives.delta * sign
    yield Lines(rows, by_terms(partial(_item, side), *terms), cents, currency, SCALE)
    yield from interest.findings(rows)
    yield from noted_once(rows.where(~discounted), _AT_NOMINAL)


def _incomplete(needed: str, name: str) -> Phrase:
    return Phrase(
        "Derivative {name} needs {needed} for the trading book's net positions.", name=name, needed=needed
    )


def leg_lines(derivatives: Derivatives, general: Mask) -> Iterator[Lines]:
    """Those outside `general` have no legs here, but must still name their security."""
    lacking = _lacking(derivatives, general)
    for code, needed in enumerate(lacking.options):
        if needed:
            rows = derivatives.rows.where(lacking.codes == code)
            yield from noted_by_id(rows, Gap, "trading_input_missing", partial(_incomplete, needed))
    complete = derivatives.where(general & ~lacking.array(bool))
    for side, sign in (("receive", 1), ("pay", -1)):
        if len(having := complete.where(_has_leg(complete.rows, side))):
            yield from _leg_lines(having, side, sign)
