from functools import partial

from alerts.policy.margin import MARGIN_ALERTS
from core.law.margin.calculation import margin
from streams.queries import measures
from streams.queries.book_at import look_at
from tests.support.margined import PARTIES, cash, lines, swap
from tests.support.monitors import date, eventually


async def announced(monitor, count):
    async def enough():
        found = [alert for alert, _ in await monitor.alerts("nord") if alert.kind.startswith("margin")]
        return len(found) >= count and found

    return await eventually(enough)


async def test_a_call_its_lateness_and_a_used_threshold_are_each_announced_once_across_a_restart(site):
    async with site.monitor() as monitor:
        await monitor.submit(lines("nord", *PARTIES, swap()))
        (call,) = await announced(monitor, 1)
        assert call.kind == "margin_call"
        assert "EUR 2,000,000.00 to receive from bank, due by 2026-03-03" in call.message
    site.set_time("2026-03-04T09:00:00+01:00")
    async with site.monitor() as monitor:
        _, overdue = await announced(monitor, 2)
        assert overdue.kind == "margin_overdue"
        assert "was due by 2026-03-03" in overdue.message
        # 4 % of 1,125 million is 45 million, which is 90 % of the threshold.
        await monitor.submit(
            lines("nord", swap("1125000000"), cash("2000000"), at="2026-03-04T08:00:00+01:00")
        )
        *earlier, threshold = await announced(monitor, 3)
        assert earlier == [call, overdue]
        assert "EUR 45,000,000.00 of EUR 50,000,000.00" in threshold.message
        assert (await measures.announced(monitor, "nord", MARGIN_ALERTS)).calls == []


async def test_a_call_that_was_met_is_not_overdue_although_the_market_has_made_another(site):
    async with site.monitor() as monitor:
        await monitor.submit(lines("nord", *PARTIES, swap()))
        await announced(monitor, 1)
        moved = swap(market_value="3000000")
        await monitor.submit(lines("nord", moved, cash("2000000"), at="2026-03-03T12:00:00+01:00"))
        site.set_time("2026-03-04T09:00:00+01:00")
        _, second = await announced(monitor, 2)
        assert second.kind == "margin_call"
        assert "EUR 1,000,000.00 to receive from bank, due by 2026-03-05" in second.message


async def test_late_collateral_changes_the_margin_of_a_close_and_restates_nothing(site):
    day = date("2026-03-02")

    async def call(monitor, revision):
        found, _ = await look_at(monitor, "nord", day, revision, partial(margin, currency="EUR"))
        return found.netting_sets[0].call

    async with site.monitor() as monitor:
        await monitor.submit(lines("nord", *PARTIES, swap()))
        site.set_time("2026-03-03T09:00:00+01:00")
        await monitor.seal("nord", day)
        await monitor.submit(lines("nord", cash("1200000"), at="2026-03-02T15:00:00+01:00"))
        await monitor.submit(lines("nord", cash("2000000"), at="2026-03-03T08:00:00+01:00"))
        close = await monitor.seal("nord", day)
        assert (close.revision, close.measures["margin"]["to_receive:ISDA-1"]) == (1, 2_000_000)
        assert (await call(monitor, None), await call(monitor, 1)) == (800_000, 2_000_000)
        assert await monitor.notices("nord") == []
