"""Conversion into the result's currency, and what was found missing or doubtful on the way."""

from decimal import Decimal
from fractions import Fraction

from core.basics.exact import WIDE, money, round_half_up, to_cents
from core.basics.language import Phrase, cited
from core.engine.day import Day
from core.engine.lines import Doubt, Gap
from core.engine.result import Finding
from core.law.margin.models import MarginLine

Cents = Fraction | int


def total(*amounts: int | None) -> int | None:
    return None if None in amounts else sum(amount or 0 for amount in amounts)


def less(amount: int | None, deduction: int | None) -> int | None:
    return None if amount is None or deduction is None else amount - deduction


def line(
    part: str,
    subject: str,
    requirement: str,
    reason: Phrase,
    amount: Cents | None = None,
    base: Cents | None = None,
    pct: Cents | None = None,
) -> MarginLine:
    return MarginLine(
        part=part,
        subject=subject,
        requirement=cited(requirement),
        reason=reason,
        base=money(base),
        pct=None if pct is None else WIDE.divide(round_half_up(pct * 10**6), 10**6),
        amount=money(amount),
    )


class Ledger:
    def __init__(self, day: Day, currency: str) -> None:
        self.day = day
        self.currency = currency
        self.findings: set[Gap | Doubt] = set()

    def gap(self, subject: str, message: Phrase, code: str) -> None:
        self.findings.add(Gap(subject, message, code))

    def warn(self, subject: str, message: Phrase, code: str) -> None:
        self.findings.add(Doubt(subject, message, code))

    def listed(self, kind: type[Gap | Doubt]) -> list[Finding]:
        found = sorted(
            (each.subject, each.message, each.code) for each in self.findings if type(each) is kind
        )
        return [Finding(subject=subject, message=text, code=code) for subject, text, code in found]

    def rate(self, currency: str) -> Fraction | None:
        if currency == self.currency:
            return Fraction(1)
        market = self.day.market
        self.findings.update(filter(None, map(market.rate_finding, (currency, self.currency))))
        source, target = market.in_euros(1, currency), market.in_euros(1, self.currency)
        return source / target if source and target else None

    def exact(self, amount: Decimal, currency: str) -> Fraction | None:
        rate = self.rate(currency) if amount else Fraction(1)
        return None if rate is None else rate * to_cents(amount)

    def cents(self, amount: Decimal, currency: str = "EUR") -> int | None:
        exact = self.exact(amount, currency)
        return None if exact is None else round_half_up(exact)
