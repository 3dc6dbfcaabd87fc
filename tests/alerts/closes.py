"""Sealed closes to test with. The default is the example cooperative's breach of Thursday 2026-04-02."""

import datetime as dt
from decimal import ROUND_HALF_UP, Decimal
from zoneinfo import ZoneInfo

from alerts.basics.messages import InternalAlert, Notice
from alerts.policy.internal import mismatch
from alerts.policy.notices import notice_due
from core.engine.result import Close, Components, Finding, Institution, Status

NOW = dt.datetime(2026, 4, 2, 22, 1, tzinfo=dt.UTC)
COOPERATIVE = Institution(name="Spar- und Bauverein Nord eG", address="Musterstraße 1, 20095 Hamburg")
AMPLE = "30000000.00"
THIN = "23000000.00"


def close(
    own_funds: str | None = "20800000.00",
    *,
    day: int = 2,
    gaps: tuple[str, ...] = (),
    operational: str = "180000.00",
    ordered: str | None = None,
    **fields,
) -> Close:
    date = dt.date(2026, 4, day)
    risks = Components(credit="22678880.00", operational=operational, market="0.00")
    computed = risks.credit + risks.operational
    requirement = max(computed, Decimal(ordered or 0))
    funds = None if own_funds is None else Decimal(own_funds)
    ratio = None if funds is None else funds * 8 / requirement
    if funds is None:
        gaps = (*gaps, "own_funds")
    if funds is not None and funds < requirement:
        status = Status.BREACH
    elif gaps:
        status = Status.INCOMPLETE
    else:
        status = Status.WARNING if ratio < Decimal("8.4") else Status.COMPLIANT
    defaults = {
        "entity": "nord-eg",
        "date": date,
        "regime": "wusolvv",
        "status": status,
        "own_funds": funds,
        "requirement": requirement,
        "surplus": None if funds is None else funds - requirement,
        "shortfall": requirement - funds if status is Status.BREACH else "0.00",
        "ratio_pct": None if ratio is None else ratio.quantize(Decimal("0.01"), ROUND_HALF_UP),
        "components": risks,
        "rows": {"0360": ordered, "0390": computed},
        "gaps": [Finding(subject=subject, message="is missing") for subject in gaps],
        "warnings": [],
        "revision": 1,
        "cutoff": dt.datetime(2026, 4, day + 1, tzinfo=ZoneInfo("Europe/Berlin")),
        "sealed_at": NOW,
        "business_day": date.weekday() < 5 and day not in (3, 6),  # Easter
        "institution": COOPERATIVE,
    }
    return Close(**defaults | fields)


def notices_for(*closes: Close) -> list[Notice]:
    """Seal the closes in turn, as the monitor does."""
    notices: list[Notice] = []
    sealed: dict[dt.date, Close] = {}
    for each in closes:
        day_before = sealed.get(max((date for date in sealed if date < each.date), default=None))
        if due := notice_due(each, notices, day_before, NOW):
            notices.append(due)
        assert notice_due(each, notices, day_before, NOW) is None, "asking again must change nothing"
        sealed[each.date] = each
    return notices


def notice(*args, **fields) -> Notice:
    return notices_for(close(*args, **fields))[0]


def alert(entity: str = "nord-eg") -> InternalAlert:
    return mismatch(dt.date(2026, 4, 2), ["0140: 1.00 against 2.00"]).alert(entity, NOW.date(), 1, NOW)
