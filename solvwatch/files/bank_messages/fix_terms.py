"""The terms of a trade from a FIX report, completed by the mapping file."""

import datetime as dt
import re
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import Field

from core.basics.calendars import CALENDAR_NAMES, calendar_named
from core.basics.dates import BERLIN
from core.basics.errors import Refused
from core.basics.exact import PLACES, WIDE
from core.basics.language import Phrase
from core.events.fields import Currency, Flag, Id, Unsigned, quoted
from core.events.iso_codes import CURRENCY_CODES
from solvwatch.files.bank_messages.fix_messages import Message, Tag
from solvwatch.files.bank_messages.sections import Party, Section

_SIDES = {"1": "buy", "3": "buy", "2": "sell", "4": "sell", "5": "sell", "6": "sell"}
_DAYS_BY_SETTL_TYPE = {"1": 0, "2": 1, "3": 2, "4": 3, "5": 4, "9": 5}
_PRICE_TYPES = {"1": "percent", "2": "unit"}
_FX_TYPES = {"FOR", "FXSPOT"}
_SHARE_TYPES = {"CS", "PS", "MF", "ETF", "NONE"}
_BOND_TYPES = set(
    "ABS BRADY CB CD CMBS CMO CORP CP DUAL EUCD EUCORP EUCP EUFRN EUSOV EUSUPRA FAC FADN FRN GO MBS MTN "  # noqa: SIM905
    "PFAND REV STRUCT SUPRA TBILL TBOND TIPS TNOTE UST USTB XLINKD YANK".split()
)
_BOND_PRODUCTS = {"1", "3", "6", "9", "10", "11"}
_COMMODITY, _CURRENCY = "2", "4"
_CONTRA_FIRM, _EXECUTING_FIRM = "17", "1"
_LONGEST_SPOT_DAYS = 5

SettlementDays = Annotated[int, Field(ge=0, le=365, strict=True)]


class Instrument(Section):
    id: Id | None = None
    position: Id | None = None
    currency: Currency | None = None
    price_type: Literal["percent", "unit"] | None = None
    book_price: Unsigned | None = None
    settlement_days: SettlementDays | None = None
    cross_border: Flag | None = None


class FixSection(Section):
    own: tuple[str, ...] = ()
    currency: Currency | None = None
    settlement_days: SettlementDays | None = None
    calendar: Literal[CALENDAR_NAMES] = "TARGET"  # type: ignore[valid-type]
    entities: dict[str, Id] = Field(default_factory=dict)
    accounts: dict[Currency, Id] = Field(default_factory=dict)
    parties: dict[str, Party] = Field(default_factory=dict)
    instruments: dict[str, Instrument] = Field(default_factory=dict)
    prefixes: dict[str, Id] = Field(default_factory=dict)
    refers_to: dict[str, Id] = Field(default_factory=dict)


def entity_of(message: Message, section: FixSection) -> str | None:
    names = [*message.all(Tag.Account), *message.all(Tag.TargetCompID)]
    return next((section.entities[name] for name in names if name in section.entities), None)


def terms_of(message: Message, executed: dt.datetime, section: FixSection) -> dict[str, Any]:
    """`counterparty` is named as in the message. `settlement_date` is None where nothing tells it."""
    ours, theirs = _sides(message, section)
    side = _SIDES.get(ours.required(Tag.Side))
    if side is None:
        raise ours.unsupported(Tag.Side)
    names = [
        name for name in (message.get(Tag.SecurityID), message.get(Tag.Symbol)) if name and name != "[N/A]"
    ]
    if not names:
        raise Refused(
            Phrase(
                "{label} and {label_2} are both missing", label=Tag.SecurityID.label, label_2=Tag.Symbol.label
            )
        )
    mapped = next((section.instruments[name] for name in names if name in section.instruments), Instrument())
    _refuse_other_products(message)
    currency = ours.get(Tag.Currency) or message.get(Tag.Currency)
    pair = _currency_pair(message)
    terms = _fx(message, pair, currency, section) if pair else _security(message, currency, mapped, section)
    trade_date = message.date(Tag.TradeDate) or executed.astimezone(BERLIN).date()
    due = _settlement_date(message, trade_date, mapped, section)
    if pair and due and due > calendar_named(section.calendar).shifted(trade_date, _LONGEST_SPOT_DAYS):
        raise Refused(
            Phrase("an fx forward, due on {due}, is not supported; state it as a derivative", due=due)
        )
    return {
        "type": "trade",
        "counterparty": _counterparty(message, ours, theirs, section),
        "side": side,
        "instrument": mapped.id or names[0],
        "quantity": message.number(Tag.LastQty),
        "trade_date": trade_date,
        "settlement_date": due,
        "cross_border": mapped.cross_border,
        "account": section.accounts.get(terms["currency"]),
    } | terms


def _sides(message: Message, section: FixSection) -> tuple[Message, Message | None]:
    if message.get(Tag.MsgType) == "8":
        if message.get(Tag.SenderCompID) in section.own:
            raise Refused(
                Phrase("an execution report that we sent states the other party's side and is not supported")
            )
        return message, None
    sides = message.sides()
    if len(sides) < 2:
        return (sides[0] if sides else message), None
    own = section.own or message.all(Tag.TargetCompID)

    def is_ours(side: Message) -> bool:
        named = [name for name, role in side.parties() if role != _CONTRA_FIRM]
        return any(name in own for name in (*named, *side.all(Tag.Account)))

    if len(sides) > 2 or is_ours(sides[0]) == is_ours(sides[1]):
        raise Refused(
            Phrase("it is not clear which side is ours; list our PartyID or Account as own under [fix]")
        )
    return (sides[0], sides[1]) if is_ours(sides[0]) else (sides[1], sides[0])


def _counterparty(message: Message, ours: Message, theirs: Message | None, section: FixSection) -> str:
    def firms(side: Message | None, wanted: str) -> list[str]:
        return [name for name, role in side.parties() if role == wanted] if side else []

    own = section.own or message.all(Tag.TargetCompID)
    names = [
        *firms(ours, _CONTRA_FIRM),
        *firms(theirs or ours, _EXECUTING_FIRM),
        *message.all(Tag.SenderCompID),
        *message.all(Tag.TargetCompID),
    ]
    others = [name for name in names if name and name not in own]
    if not others:
        raise Refused(
            Phrase(
                "neither {label} nor {label_2} names a counterparty",
                label=Tag.PartyID.label,
                label_2=Tag.SenderCompID.label,
            )
        )
    return next((name for name in others if name in section.parties), others[0])


def _refuse_other_products(message: Message) -> None:
    advice = Phrase("only spot trades in securities and currencies are read")
    if message.get(Tag.SecurityType) not in {None, *_FX_TYPES, *_SHARE_TYPES, *_BOND_TYPES}:
        raise message.unsupported(Tag.SecurityType, advice)
    if message.get(Tag.NoLegs) not in (None, "0"):
        raise message.unsupported(Tag.NoLegs, advice)
    if message.get(Tag.Product) == _COMMODITY:
        raise message.unsupported(Tag.Product, advice)
    if (message.get(Tag.CFICode) or "").startswith(("O", "F", "S", "H", "J")):
        raise message.unsupported(Tag.CFICode, advice)
    for tag in (Tag.Factor, Tag.ContractMultiplier):
        if message.get(tag) and message.number(tag) != 1:
            raise message.unsupported(tag)


def _currency_pair(message: Message) -> tuple[str, str] | None:
    symbol = message.get(Tag.Symbol) or ""
    pair = re.fullmatch(r"([A-Z]{3})[/.-]?([A-Z]{3})", symbol)
    kind = message.get(Tag.SecurityType)
    if pair and all(name in CURRENCY_CODES for name in pair.groups()) and kind in {None, "NONE", *_FX_TYPES}:
        return pair[1], pair[2]
    if kind in _FX_TYPES or message.get(Tag.Product) == _CURRENCY:
        raise Refused(
            Phrase(
                "{label}: {symbol} is not a currency pair such as EUR/USD",
                label=Tag.Symbol.label,
                symbol=quoted(symbol),
            )
        )
    return None


def _fx(message: Message, pair: tuple[str, str], dealt: str | None, section: FixSection) -> dict[str, Any]:
    """Side and LastQty are those of the dealt currency; LastPx is the price of the pair's first."""
    if dealt not in pair:
        raise Refused(
            Phrase(
                "{label} must say whether {label_2} is in {pair}",
                label=Tag.Currency.label,
                label_2=Tag.LastQty.label,
                pair=Phrase.joined(Phrase(" or "), pair),
            )
        )
    rate = message.number(Tag.LastPx)
    if not rate:
        raise Refused(Phrase("{label}: an exchange rate cannot be 0", label=Tag.LastPx.label))
    if dealt == pair[1]:
        # Rounded up, so that an amount of exactly half a cent still rounds up.
        rate = WIDE.divide(1, rate).quantize(Decimal(1).scaleb(-PLACES), "ROUND_UP", WIDE)
    return {
        "product": "fx",
        "instrument": dealt,
        "price": rate,
        "currency": pair[1] if dealt == pair[0] else pair[0],
        "position": section.accounts.get(dealt or ""),
    }


def _security(
    message: Message, stated: str | None, mapped: Instrument, section: FixSection
) -> dict[str, Any]:
    currency = stated or mapped.currency or section.currency
    if currency is None:
        raise Refused(
            Phrase(
                "{label} is missing; set currency under [fix] in the mapping file", label=Tag.Currency.label
            )
        )
    if message.get(Tag.SettlCurrency) not in (None, currency):
        raise message.unsupported(
            Tag.SettlCurrency, Phrase("the price is in {currency}", currency=quoted(currency))
        )
    code = message.get(Tag.PriceType)
    if code is not None and code not in _PRICE_TYPES:
        raise message.unsupported(Tag.PriceType, Phrase("a price is per unit or in percent of par"))
    price_type = _PRICE_TYPES[code] if code else mapped.price_type
    is_bond = message.get(Tag.SecurityType) in _BOND_TYPES or message.get(Tag.Product) in _BOND_PRODUCTS
    if price_type is None and (is_bond or (message.get(Tag.CFICode) or "").startswith("D")):
        raise Refused(
            Phrase(
                "{label} is missing for a bond; set price_type in [fix.instruments]",
                label=Tag.PriceType.label,
            )
        )
    price = message.number(Tag.LastPx)
    return {
        "product": "security",
        "price": price.scaleb(-2, WIDE) if price_type == "percent" else price,
        "currency": currency,
        "position": mapped.position,
        "book_price": mapped.book_price,
    }


def _settlement_date(
    message: Message, traded: dt.date, mapped: Instrument, section: FixSection
) -> dt.date | None:
    if stated := message.date(Tag.SettlDate):
        return stated
    code = message.get(Tag.SettlType) or "0"
    if code != "0" and code not in _DAYS_BY_SETTL_TYPE:
        raise message.unsupported(Tag.SettlType, Phrase("it needs {label}", label=Tag.SettlDate.label))
    choices = (_DAYS_BY_SETTL_TYPE.get(code), mapped.settlement_days, section.settlement_days)
    days = next((days for days in choices if days is not None), None)
    return None if days is None else max(traded, calendar_named(section.calendar).shifted(traded, days))
