"""Lines and parts of the calculation, as an explanation shows them."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from core.answers.explanation.models import Line, LineKind
from core.answers.explanation.ranking import Entry
from core.answers.explanation.sources import Origin, origins, rate_event, sources
from core.answers.explanation.wording import decimal, money, phrase
from core.basics.exact import PLACES, from_cents, round_half_up
from core.basics.language import Phrase, cited
from core.book.rows import Rows
from core.engine.day import Day
from core.engine.measure import Alike
from core.engine.regime import Exemption, Part, Regime
from core.engine.treatments import Charged, Item, Weighted
from core.law.common.market.commodities import CommodityItem
from core.law.common.market.currency_position import CurrencyItem
from core.law.common.market.other_market import PortfolioItem

Input = Item | CurrencyItem | CommodityItem | PortfolioItem
Fields = dict[str, Any]


def part_line(part: Part) -> Line:
    base = None if part.base is None else money(part.base)
    figure = None if part.cents is None else from_cents(round_half_up(part.cents))
    kind = LineKind.ROW if part.from_row else LineKind.STEP
    type, id = "row" if part.from_row else part.event and part.event.type, part.from_row
    fields: Fields = {"kind": kind, "contribution": figure}
    if part.input_of:
        type, _, id = part.input_of.partition(":")
        fields = {"kind": LineKind.INPUT, "amount": figure, "amount_currency": "EUR"}
    return Line(
        row=part.row,
        subject_type=type,
        subject=id,
        base=base,
        currency="EUR",
        base_eur=base,
        charge_pct=None if part.pct is None else decimal(part.pct),
        events=tuple(sources(part.event)),
        **fields,
        **_reasons(part.reason, part.paragraph, part.pct),
    )


def rounding_line(row: str, cents: int) -> Line:
    reason = Phrase("rounding: each line is shown to the cent, but the row is rounded only once")
    return Line(kind=LineKind.ROUNDING, row=row, contribution=from_cents(cents), reason=reason, why=reason)


def exempt_line(day: Day, subject: Rows, exemption: Exemption, alike: Alike) -> Line:
    (origin,), (paragraph, reason) = origins(day, subject, alike), exemption
    events = tuple(dict.fromkeys(origin.events))
    return Line(kind=LineKind.EXEMPT, events=events, **_subject(origin), **_reasons(reason, paragraph))


def entry_lines(day: Day, regime: Regime, entries: Sequence[Entry], alike: Alike) -> list[Line]:
    known: dict[tuple[str, int], Origin] = {}
    for table in {entry.table for entry in entries}:
        numbers = sorted({entry.number for entry in entries if entry.table == table})
        found = origins(day, day.book.rows(table, np.array(numbers)), alike)
        known |= {(table, number): origin for number, origin in zip(numbers, found, strict=True)}
    return [_entry_line(day, regime, entry, known[entry.table, entry.number]) for entry in entries]


def _entry_line(day: Day, regime: Regime, entry: Entry, origin: Origin) -> Line:
    treatment = entry.treatment
    if isinstance(treatment, Weighted | Charged):
        fields = _charge(day, regime, entry, treatment, origin)
    else:
        assert isinstance(treatment, Input)
        fields = _input(day, entry, treatment)
    weighing = origin.weighing_events if isinstance(treatment, Weighted) else []
    events = dict.fromkeys([*origin.events, *weighing, *sources(rate_event(day, entry.currency))])
    return Line(events=tuple(events), **_subject(origin), **fields)


def _charge(day: Day, regime: Regime, entry: Entry, treatment: Weighted | Charged, origin: Origin) -> Fields:
    fields = _base(day, entry.cents, entry.currency)
    if rate := origin.historical_rate:
        # The calculation folds this rate into the percentage; here it is shown as a rate again.
        fields |= {"currency": origin.currency, "rate": decimal(rate), "base_eur": money(entry.cents / rate)}
        if isinstance(treatment, Weighted):
            treatment = replace(treatment, factor=replace(treatment.factor, pct=treatment.factor.pct * rate))
        else:
            treatment = replace(treatment, pct=treatment.pct * rate)
    row, share = regime.share_to_hold(treatment)
    fields |= {"kind": LineKind.CHARGE, "row": row, "charge_pct": decimal(share * 100)}
    if isinstance(treatment, Weighted):
        weight, factor = treatment.weight, treatment.factor
        fields |= _reasons(weight.reason, weight.paragraph, weight.pct) | {
            "weight_pct": decimal(weight.pct),
            "factor_pct": decimal(factor.pct),
            "why_factor": phrase(factor.reason, factor.paragraph, factor.pct),
        }
    else:
        fields |= _reasons(treatment.reason, treatment.paragraph, treatment.pct)
    if fields["base_eur"] is None:
        return fields | {
            "why": Phrase(
                "{why}; left out, as no rate for {currency} is known",
                why=fields["why"],
                currency=entry.currency,
            )
        }
    return fields | {"contribution": from_cents(entry.contribution)}


def _input(day: Day, entry: Entry, item: Input) -> Fields:
    fields: Fields = {"kind": LineKind.INPUT, "row": item.row}
    if isinstance(item, Item):
        return fields | _base(day, entry.cents, entry.currency) | _reasons(item.reason, item.paragraph)
    if isinstance(item, CurrencyItem):
        side = Phrase("asset") if item.asset else Phrase("liability")
        fields |= _base(day, entry.cents, entry.currency) | {"factor_pct": decimal(item.pct)}
        return fields | _reasons(
            Phrase(
                "{side} in {exposed_to}: {reason}", side=side, exposed_to=item.exposed_to, reason=item.reason
            ),
            item.paragraph,
        )
    if isinstance(item, PortfolioItem):
        return fields | _reasons(
            Phrase(
                "{instrument} in {portfolio}: {reason}",
                instrument=item.instrument,
                portfolio=item.portfolio,
                reason=item.reason,
            ),
            item.paragraph,
        )
    if day.market.price_of(item.instrument) is None:
        return fields | _reasons(
            Phrase("{instrument}: left out, as no price is known", instrument=item.instrument), item.paragraph
        )
    fields |= _base(day, entry.cents, entry.currency)
    return fields | _reasons(f"{item.instrument}: " + item.reason, item.paragraph)


def _base(day: Day, cents: Fraction, currency: str) -> Fields:
    euros_per_unit = day.market.in_euros(1, currency)
    return {
        "base": money(cents),
        "currency": currency,
        "rate": decimal(1 / euros_per_unit, PLACES) if euros_per_unit else None,
        "base_eur": money(cents * euros_per_unit) if euros_per_unit else None,
    }


def _subject(origin: Origin) -> Fields:
    return {
        "subject_type": origin.type,
        "subject": origin.id,
        "note": Phrase.joined("; ", origin.notes) or None,
        "counterparty": origin.counterparty,
        "amount": None if origin.cents is None else from_cents(origin.cents),
        "amount_currency": origin.currency,
        "quantity": None if origin.quantity is None else decimal(origin.quantity, PLACES),
    }


def _reasons(reason: Phrase, paragraph: str, pct: Fraction | int | None = None) -> Fields:
    return {"reason": reason, "paragraph": cited(paragraph), "why": phrase(reason, paragraph, pct)}
