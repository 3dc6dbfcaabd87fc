"""The trades and net flows behind each group's figures, as they are shown."""

import datetime as dt
from collections import defaultdict
from decimal import Decimal

from core.basics.exact import WIDE, from_cents, money
from core.basics.language import Phrase, cited
from core.engine.treatments import Factor
from core.events.iso_codes import CURRENCIES
from core.law.netting.measures import Measures
from core.law.netting.result import FlowLine, TradeLine


def _pct(factor: Factor) -> Decimal:
    return WIDE.divide(factor.pct.numerator, factor.pct.denominator)


def trade_lines(measures: Measures) -> dict[int, list[TradeLine]]:
    rows, parties = measures.derivatives.rows, measures.derivatives.day.book.names["counterparty"]
    lines = defaultdict(list)
    for place in sorted(range(len(rows)), key=rows.id_at):
        factor = measures.factors[place]
        lines[int(measures.members.group[place])].append(
            TradeLine(
                id=rows.id_at(place),
                counterparty=parties[rows.counterparty[place]],
                notional=money(measures.notional.at(place)),
                market_value=money(measures.market_value.at(place)),
                factor_pct=_pct(factor),
                add_on=money(measures.add_on.at(place)),
                paragraph=cited(factor.paragraph),
                reason=factor.reason,
            )
        )
    return lines


def flow_lines(measures: Measures) -> dict[int, list[FlowLine]]:
    flows, lines = measures.flows, defaultdict(list)
    for place, cents in enumerate(flows.cents.tolist()):
        factor = measures.flow_factors[place]
        lines[int(flows.group[place])].append(
            FlowLine(
                currency=CURRENCIES[flows.currency[place]],
                value_date=dt.date.fromordinal(int(flows.value_date[place])),
                net_amount=from_cents(cents),
                factor_pct=_pct(factor) if cents > 0 else Decimal(0),
                add_on=money(measures.flow_add_on.at(place)),
                paragraph=cited(factor.paragraph),
                reason=factor.reason if cents > 0 else Phrase("no add-on without a net receipt"),
            )
        )
    return lines
