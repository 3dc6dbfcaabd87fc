"""The credit equivalent of each netting set on one day."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction

from core.basics.exact import money, round_half_up
from core.engine.day import Day
from core.engine.findings import listed
from core.engine.lines import Doubt, Gap
from core.engine.measure import Measure
from core.events.netting import NettingMethod, NettingRatio
from core.law.common.credit.net_to_gross import net_add_on, net_to_gross_ratio
from core.law.common.ledger.derivatives import running_derivatives
from core.law.netting import parameters
from core.law.netting.findings import findings_of
from core.law.netting.lines import flow_lines, trade_lines
from core.law.netting.measures import Measures, Sums, total
from core.law.netting.membership import OUTSIDE
from core.law.netting.result import Exposure, Netting, NettingSet

_RATIO_PLACES = 6


def _ratio(sets: Sequence[Sums]) -> Fraction | None:
    net, gross = total(*(each.net_cost for each in sets)), total(*(each.gross_cost for each in sets))
    return None if not sets or net is None or gross is None else net_to_gross_ratio(net, gross)


def _shown(ratio: Fraction | None) -> Decimal | None:
    return None if ratio is None else Decimal(round_half_up(ratio * 10**_RATIO_PLACES)).scaleb(-_RATIO_PLACES)


def netting(day: Day, *, with_lines: bool = True) -> Netting:
    """Without lines, `trades` and `flows` stay empty, which is far cheaper for a large book."""
    measures = Measures(running_derivatives(day, day.book.rows("trade")))
    groups, sums, options = measures.members.groups, measures.sums(), day.options
    trades, flows = (trade_lines(measures), flow_lines(measures)) if with_lines else ({}, {})
    marked = measures.method is NettingMethod.MARK_TO_MARKET

    recognised: defaultdict[str | None, list[Sums]] = defaultdict(list)
    for group, own in zip(groups, sums, strict=True):
        if group.recognition.counts:
            recognised[group.counterparty].append(own)
    aggregate = _ratio([own for sets in recognised.values() for own in sets])
    ratios = {
        party: aggregate if options.netting_ratio is NettingRatio.AGGREGATE else _ratio(sets)
        for party, sets in recognised.items()
    }

    exposures, equivalents, sets = [], [], []
    for place, (group, own) in enumerate(zip(groups, sums, strict=True)):
        counts, add_on, applied = group.recognition.counts, own.gross_add_on, None
        if counts and marked:
            applied, weights = ratios[group.counterparty], parameters.WEIGHTS[options.netting_weights]
            add_on = None if add_on is None or applied is None else net_add_on(add_on, applied, weights)
        # The original exposure factors stand for the replacement cost too.
        equivalents.append(total(own.net_cost, add_on) if marked else add_on)
        exposures.append(
            Exposure(
                gross_replacement_cost=money(own.gross_cost),
                net_replacement_cost=money(own.net_cost),
                gross_add_on=money(own.gross_add_on),
                net_add_on=money(add_on),
                credit_equivalent=money(equivalents[place]),
                trades=trades.get(place, []),
            )
        )
        if place != OUTSIDE:
            sets.append(
                NettingSet(
                    **dict(exposures[place]),
                    id=group.id,
                    counterparty=group.counterparty,
                    recognised=counts,
                    reason=group.recognition.reason,
                    ngr=_shown(_ratio([own])) if counts else None,
                    applied_ngr=_shown(applied),
                    flows=flows.get(place, []),
                )
            )
    findings = list(findings_of(measures))
    return Netting(
        entity=day.entity,
        date=day.date,
        method=measures.method,
        ratio=options.netting_ratio,
        weights=options.netting_weights,
        sets=sets,
        outside=exposures[OUTSIDE],
        aggregate_ngr=_shown(aggregate),
        credit_equivalent=money(total(*equivalents)),
        gaps=listed(findings, Gap),
        warnings=listed(findings, Doubt),
    )


class _Netting(Measure[Netting]):
    """It is only asked for, since capital already counts its result."""

    name = "netting"
    model = Netting

    def of(self, day: Day) -> Netting:
        return netting(day)


NETTING = _Netting()
