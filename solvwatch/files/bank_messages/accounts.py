"""Bank accounts: their numbers, and what the mapping file says about them."""

import re

from pydantic import Field, field_validator

from core.events.fields import Count, Date, Flag, Id
from solvwatch.files.bank_messages.sections import CloseTime, Party, Section

_GERMAN_IBAN = re.compile(r"DE\d\d(\d{8})(\d{10})", re.ASCII)
_GERMAN_NUMBER = re.compile(r"(\d{8})/0*(\d{1,10})", re.ASCII)
_IBAN = re.compile(r"[A-Z]{2}\d\d[A-Z0-9]{4,30}", re.ASCII)


def compact(number: str) -> str:
    return "".join(number.split()).upper()


def is_iban(number: str) -> bool:
    return _IBAN.fullmatch(number) is not None


def identity(number: str) -> str:
    """The same for a German IBAN and for its bank code and account number, as MT940 gives them."""
    found = _GERMAN_IBAN.fullmatch(number) or _GERMAN_NUMBER.fullmatch(number)
    return f"{found[1]}/{found[2]:0>10}" if found else number


def as_iban(number: str) -> str:
    """ISO 13616, so that an account keeps its position when its bank goes from MT940 to camt."""
    if not (found := _GERMAN_NUMBER.fullmatch(number)):
        return number
    digits = f"{found[1]}{found[2]:0>10}"
    return f"DE{98 - int(f'{digits}131400') % 97:02}{digits}"


def _key(name: str) -> str:
    number, currency = re.findall(r"^(.*?)(/[A-Z]{3})?$", compact(name))[0]
    return identity(number) + str(currency)


class Account(Section):
    entity: Id | None = None
    position: Id | None = None
    counterparty: Id | None = None
    start_date: Date | None = None
    maturity_date: Date | None = None
    on_demand: Flag | None = None
    notice_days: Count | None = None
    funded_in_currency: Flag | None = None
    structural: Flag | None = None
    cleared: Flag | None = None


class StatementSection(Section):
    close_time: CloseTime
    accounts: dict[str, Account] = Field(default_factory=dict)
    banks: dict[str, Party] = Field(default_factory=dict)

    @field_validator("accounts")
    @classmethod
    def _by_identity(cls, accounts: dict[str, Account]) -> dict[str, Account]:
        return {_key(name): account for name, account in accounts.items()}

    def account(self, number: str, currency: str, bank: str | None) -> Account:
        """One number may hold several currencies, and may exist at several banks."""
        at_bank = [f"{name}/{number}" for name in (bank, bank.removesuffix("XXX"))] if bank else []
        keys = (_key(name) + suffix for name in (*at_bank, number) for suffix in (f"/{currency}", ""))
        return next((self.accounts[key] for key in keys if key in self.accounts), Account())

    def is_shared(self, account: Account) -> bool:
        """Whether another account is mapped to the same position."""
        alike = {
            key.removesuffix("/EUR")
            for key, other in self.accounts.items()
            if (other.entity, other.position) == (account.entity, account.position)
        }
        return account.position is not None and len(alike) > 1

    def bank(self, name: str) -> Party:
        return self.banks.get(name) or self.banks.get(name.removesuffix("XXX")) or Party()
