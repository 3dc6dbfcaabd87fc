"""The margin of every netting set: due, held, and to move."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction

from core.basics.errors import Refused
from core.basics.exact import money
from core.basics.language import Phrase
from core.engine.day import Day
from core.engine.lines import Doubt, Gap
from core.events.fields import check_currency
from core.law.margin.amounts import (
    COLLECT,
    DIRECTIONS,
    POST,
    Direction,
    by_schedule,
    explain_trades,
    initial_requirement,
    variation_due,
)
from core.law.margin.collateral import held
from core.law.margin.ledger import Ledger, less, line, total
from core.law.margin.models import Balance, GroupThreshold, Margin, MarginScope, NettingSetMargin
from core.law.margin.netting_sets import NettingSet, netting_sets
from core.law.margin.scope import Groups
from core.law.margin.thresholds import Allotment, above, allot

Both = Mapping[Direction, int | None]


def margin(day: Day, currency: str = "EUR") -> Margin:
    try:
        check_currency(currency)
    except ValueError as error:
        raise Refused(Phrase("currency: {error}", error=error)) from None
    ledger = Ledger(day, currency)
    groups = Groups(ledger)
    sets = list(netting_sets(ledger, groups))
    schedule = {each.id: _schedule(each) for each in sets}
    required = {each.id: initial_requirement(ledger, each, groups) for each in sets}

    by_group: defaultdict[str, list[NettingSet]] = defaultdict(list)
    shares: dict[str, Both] = {each.id: dict.fromkeys(DIRECTIONS) for each in sets}
    for each in sets:
        if each.group and each.group in groups.stated and each.coverage.initial is not False:
            by_group[each.group].append(each)
    thresholds = []
    for id, own in sorted(by_group.items()):
        group = groups.stated[id]
        allotted = {
            way: allot(ledger, group, own, way, {each.id: required[each.id][way] for each in own})
            for way in DIRECTIONS
        }
        shares |= {each.id: {way: allotted[way].shares[each.id] for way in DIRECTIONS} for each in own}
        thresholds.append(_threshold(id, ledger.cents(group.threshold), allotted))

    results = [
        _result(ledger, groups, each, schedule[each.id], required[each.id], shares[each.id]) for each in sets
    ]
    return Margin(
        entity=day.entity,
        date=day.date,
        currency=currency,
        netting_sets=results,
        groups=thresholds,
        gaps=ledger.listed(Gap),
        warnings=ledger.listed(Doubt),
    )


def _schedule(each: NettingSet) -> Both:
    each.lines.append(line("scope", each.subject, each.coverage.requirement, each.coverage.reason))
    explain_trades(each)
    return {way: by_schedule(each, way, f"schedule_{way.name}", each.trades.scheduled) for way in DIRECTIONS}


def _threshold(id: str, threshold: int | None, allotted: Mapping[Direction, Allotment]) -> GroupThreshold:
    collect, post = allotted[COLLECT].used, allotted[POST].used
    used = None if collect is None or post is None else max(collect, post)
    return GroupThreshold(
        id=id,
        threshold=money(threshold),
        used=money(used),
        used_pct=money(Fraction(100 * 100 * used, threshold)) if threshold and used is not None else None,
        used_collect=money(collect),
        used_post=money(post),
    )


def _shortfall(applies: bool | None, due: int | None, holding: int | None) -> int | None:
    """Collateral under a bilateral arrangement outside the requirements is neither called nor returned."""
    return 0 if applies is False else less(due, holding)


def _balance(due: int | None, holding: int | None, transfer: int | None) -> Balance:
    return Balance(due=money(due), held=money(holding), transfer=money(transfer))


def _moving(ledger: Ledger, each: NettingSet, legs: Sequence[int | None], sign: int) -> int | None:
    """All that is to move one way, in full once it exceeds the minimum transfer, 2.3."""
    if each.coverage.scope is MarginScope.EXEMPT:
        return 0
    if each.terms is None:
        ledger.gap(
            f"margin_terms:{each.id}",
            Phrase("No margin_terms are known for {id}.", id=each.id),
            "no_margin_terms",
        )
        return None
    minimum = ledger.cents(each.terms.minimum_transfer)
    amount = total(*(None if leg is None else max(sign * leg, 0) for leg in legs))
    if amount is None or minimum is None:
        return None
    moving = amount if amount > minimum else 0
    way = Phrase("to receive") if sign > 0 else Phrase("to deliver")
    reason = (
        Phrase("{way}, above the minimum of {minimum}", way=way, minimum=money(minimum))
        if moving
        else Phrase("{way}, not above the minimum of {minimum}", way=way, minimum=money(minimum))
    )
    each.lines.append(line("call", each.subject, "2.3", reason, moving, amount))
    return moving


def _result(
    ledger: Ledger, groups: Groups, each: NettingSet, schedule: Both, required: Both, shares: Both
) -> NettingSetMargin:
    coverage = each.coverage
    initial, short = {}, {}
    for way in DIRECTIONS:
        part, due = f"initial_{way.name}", above(required[way], shares[way])
        if coverage.initial:
            reason = (
                Phrase("less {shares} of the threshold", shares=money(shares[way]))
                if shares[way] is not None
                else Phrase("less an unknown threshold")
            )
            each.lines.append(line(part, each.subject, "2.2", reason, due, required[way]))
        holding = held(ledger, each, groups, "initial", way.collateral, part)
        short[way] = _shortfall(coverage.initial, due, holding)
        initial[way] = _balance(due, holding, short[way])

    owed = variation_due(each)
    given = {way: held(ledger, each, groups, "variation", way.collateral, "variation") for way in DIRECTIONS}
    theirs, ours = (_shortfall(coverage.variation, owed[way], given[way]) for way in DIRECTIONS)
    # Each leg is positive where it moves towards us.
    legs = [less(theirs, ours)] if each.netted else [theirs, less(0, ours)]
    legs += [short[COLLECT], less(0, short[POST])]
    to_receive, to_deliver = (_moving(ledger, each, legs, way.sign) for way in DIRECTIONS)
    due_by = None
    if each.terms and (to_receive or to_deliver):
        due_by = max(
            ledger.day.calendar.shifted(ledger.day.date, each.terms.settlement_days), ledger.day.date
        )
    return NettingSetMargin(
        id=each.id,
        counterparty=each.counterparty,
        group=each.group,
        collect=money(schedule[COLLECT]),
        post=money(schedule[POST]),
        scope=coverage.scope,
        scope_reason=coverage.reason,
        netted=each.netted,
        variation=_balance(
            less(owed[COLLECT], owed[POST]), less(given[COLLECT], given[POST]), less(theirs, ours)
        ),
        initial_collect=initial[COLLECT],
        initial_post=initial[POST],
        threshold_collect=money(shares[COLLECT]),
        threshold_post=money(shares[POST]),
        to_receive=money(to_receive),
        to_deliver=money(to_deliver),
        call=money(less(to_receive, to_deliver)),
        call_due_by=due_by,
        lines=each.lines,
    )
