"""The closed lists of values that events choose from."""

from enum import StrEnum, auto
from functools import cached_property


class Term(StrEnum):
    @cached_property
    def code(self) -> int:
        """How a column holds it. 0 stands for an absent value; codes are never stored outside memory."""
        return list(type(self)).index(self) + 1


class Sector(Term):
    CENTRAL_GOVERNMENT = auto()
    ECB = auto()
    REGIONAL_GOVERNMENT = auto()
    CHURCH = auto()
    PUBLIC_BODY = auto()
    LISTED_DEVELOPMENT_BANK = auto()
    DEVELOPMENT_BANK = auto()
    INTERNATIONAL_ORGANISATION = auto()
    INSTITUTION = auto()
    CENTRAL_COUNTERPARTY = auto()
    CORPORATE = auto()
    SME = auto()
    NATURAL_PERSON = auto()


class TreatedAs(Term):
    CENTRAL_GOVERNMENT = auto()
    INSTITUTION = auto()


class Kind(Term):
    DEPOSIT = auto()
    LOAN = auto()
    RECEIVABLE = auto()
    BOND = auto()
    COVERED_BOND = auto()
    COMMITMENT = auto()
    GUARANTEE = auto()
    PERFORMANCE_GUARANTEE = auto()
    DOCUMENTARY_CREDIT = auto()
    UNDERWRITING_FACILITY = auto()
    SECURED_DOCUMENTARY_CREDIT = auto()
    PROPERTY = auto()
    INVENTORY = auto()
    PREPAID_EXPENSE = auto()
    OTHER_ASSET = auto()
    ITEMS_IN_COLLECTION = auto()
    CASH = auto()
    EQUITY = auto()
    FUND_SHARE = auto()
    SECURITISATION = auto()
    UNBILLED_SERVICE_CHARGES = auto()
    LIABILITY = auto()
    GOLD = auto()
    COMMODITY = auto()
    OTHER_MARKET = auto()
    LEASE = auto()
    LEASE_RESIDUAL = auto()
    GUARANTEE_RECEIVED = auto()
    CREDIT_LINE_RECEIVED = auto()


CLAIMS = frozenset({Kind.DEPOSIT, Kind.LOAN, Kind.RECEIVABLE, Kind.BOND, Kind.COVERED_BOND, Kind.LEASE})
OFF_BALANCE = frozenset(
    {
        Kind.COMMITMENT,
        Kind.GUARANTEE,
        Kind.PERFORMANCE_GUARANTEE,
        Kind.DOCUMENTARY_CREDIT,
        Kind.UNDERWRITING_FACILITY,
        Kind.SECURED_DOCUMENTARY_CREDIT,
    }
)
OWED_BY_COUNTERPARTY = CLAIMS | OFF_BALANCE
SECURITIES = frozenset({Kind.BOND, Kind.COVERED_BOND, Kind.EQUITY, Kind.FUND_SHARE})
PROMISED_TO_US = frozenset({Kind.GUARANTEE_RECEIVED, Kind.CREDIT_LINE_RECEIVED})
COUNTED_IN_UNITS = frozenset({Kind.GOLD, Kind.COMMODITY, Kind.OTHER_MARKET})
WITHOUT_CREDIT_RISK = frozenset(
    {Kind.UNBILLED_SERVICE_CHARGES, Kind.LIABILITY, Kind.OTHER_MARKET, *PROMISED_TO_US}
)


class Repo(Term):
    GIVEN = auto()
    RECEIVED = auto()


class Direction(Term):
    LONG = auto()
    SHORT = auto()


class Role(Term):
    INVESTOR = auto()
    ORIGINATOR = auto()
    SPONSOR = auto()


class RiskClass(Term):
    INTEREST_RATE = auto()
    FX = auto()
    GOLD = auto()
    EQUITY = auto()
    PRECIOUS_METAL = auto()
    COMMODITY = auto()
    CREDIT = auto()
    OTHER = auto()


GOODS = frozenset({RiskClass.PRECIOUS_METAL, RiskClass.COMMODITY})
EXCHANGED = frozenset({RiskClass.FX, RiskClass.GOLD})


class Form(Term):
    SWAP = auto()
    FORWARD = auto()
    BOUGHT_OPTION = auto()
    WRITTEN_OPTION = auto()


OPTIONS = frozenset({Form.BOUGHT_OPTION, Form.WRITTEN_OPTION})


class Product(Term):
    SECURITY = auto()
    FX = auto()
    COMMODITY = auto()
    DERIVATIVE = auto()


class Side(Term):
    BUY = auto()
    SELL = auto()


class Leg(Term):
    ASSET = auto()
    CASH = auto()
    BOTH = auto()


class DerivativeMethod(Term):
    MARK_TO_MARKET = auto()
    ORIGINAL_EXPOSURE = auto()


class CommodityMethod(Term):
    SIMPLIFIED = auto()
    LADDER = auto()
