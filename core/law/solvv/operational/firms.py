"""§§ 269(3), 339(7): the amounts that only investment firms may use."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Iterator
from fractions import Fraction

from core.basics.exact import to_cents
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Doubt
from core.engine.regime import Outcome, Part
from core.engine.treatments import Step
from core.events.bank.operational import OperationalOptions, Transition
from core.law.solvv.form import Row

# § 339(7)
TRANSITION_UNTIL = dt.date(2011, 12, 31)
MAX_TRADING_BOOK_EUROS, MAX_TRADING_STAFF = 50_000_000, 100
TRANSITION_SHARE = Fraction(12, 88)


def _overheads(options: OperationalOptions) -> Fraction:
    assert options.overheads_amount is not None
    return Fraction(to_cents(options.overheads_amount))


def overheads_part(day: Day, options: OperationalOptions) -> Part:
    """§ 269(3)."""
    reason = Phrase("the requirement of KWG § 10(9) as stated")
    step = Step(Row.OPERATIONAL_BY_OVERHEADS, _overheads(options), 100, "§ 269(3)", reason)
    return Part.of(step, day.statement)


def _obstacle(date: dt.date, firm: Transition) -> str | None:
    if date > TRANSITION_UNTIL:
        return Phrase("it ended on {transition_until}", transition_until=TRANSITION_UNTIL)
    if firm.peak_trading_book > MAX_TRADING_BOOK_EUROS:
        return Phrase(
            "the trading book has exceeded EUR {max_trading_book_euros:,}",
            max_trading_book_euros=MAX_TRADING_BOOK_EUROS,
        )
    if firm.trading_staff > MAX_TRADING_STAFF:
        return Phrase(
            "more than {max_trading_staff} employees work in trading", max_trading_staff=MAX_TRADING_STAFF
        )
    return None


def transitional_amount(firm: Transition, regular: Fraction, overheads: Fraction, others: int) -> Fraction:
    """Sentences 2 to 4, in cents. `others` is the requirement for credit and market risk."""
    lower = TRANSITION_SHARE * max(Fraction(others), overheads)
    phased = lower + (regular - lower) * Fraction(firm.phase_in_pct) / 100
    return min(regular, max(phased, Fraction(to_cents(firm.requirement_2006) - others)))


def transition_parts(
    day: Day, options: OperationalOptions, regular: Iterable[Outcome], credit_and_market: int
) -> Iterator[Outcome]:
    """§ 339(7): each row of the regular amount gives up the same share."""
    if options.transition is None:
        return
    if why := _obstacle(day.date, options.transition):
        yield Doubt(
            "transition",
            Phrase("The lower amount of § 339(7) is not used: {why}.", why=why),
            "relief_not_available",
        )
        return
    rows = defaultdict[str, Fraction](Fraction)
    for part in regular:
        if isinstance(part, Part) and part.cents:
            rows[part.row] += part.cents
    whole = sum(rows.values(), Fraction(0))
    relief = whole - transitional_amount(options.transition, whole, _overheads(options), credit_and_market)
    if relief:
        reason = Phrase(
            "relief of a small trading firm, towards 12/88 of its other requirements or overheads"
        )
        for row, cents in rows.items():
            yield Part.of(Step(row, -cents, relief / whole * 100, "§ 339(7)", reason), day.statement)
