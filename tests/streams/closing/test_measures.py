from decimal import Decimal

from core.law.margin.measure import MarginIn
from streams.closing.verifying import verify
from tests.support.margined import PARTIES, cash, lines, swap
from tests.support.monitors import date, eventually

DAY, NEXT_MORNING = date("2026-03-02"), "2026-03-03T09:00:00+01:00"
POOR = (*PARTIES[:1], {"type": "own_funds", "member_capital": "1", "reserves": "0"}, *PARTIES[2:], swap())


def faults(site):
    return [fault for verdict in verify(site.archive) for fault in verdict.faults]


async def test_a_measure_restates_a_close_without_a_letter_and_is_verified(site, monkeypatch):
    monkeypatch.setattr(MarginIn, "restates", True)
    async with site.monitor() as monitor:
        await monitor.submit(lines("nord", *POOR))
        site.set_time(NEXT_MORNING)
        assert (await monitor.seal("nord", DAY)).status == "breach"
        await monitor.submit(lines("nord", cash("1200000"), at="2026-03-02T15:00:00+01:00"))
        close = await monitor.seal("nord", DAY)
        (moved,) = close.restatement.measures["margin"]
        assert (close.revision, close.restatement.differences) == (2, [])
        assert (moved.field, moved.before, moved.after) == ("to_receive:ISDA-1", "2000000.00", "800000.00")
        assert [notice.revision for notice, _ in await monitor.notices("nord")] == [1]
    assert faults(site) == []
    monkeypatch.setattr(MarginIn, "figures", lambda *_: {"to_receive:ISDA-1": Decimal("800000.00")})
    assert any("margin:to_receive:ISDA-1 was sealed as 2000000.00" in fault for fault in faults(site))


async def test_a_failing_measure_is_announced_and_holds_up_no_close(site, monkeypatch):
    async def failures():
        return [alert for alert, _ in await monitor.alerts("nord") if alert.kind == "margin_failed"]

    with monkeypatch.context() as broken:
        broken.setattr(MarginIn, "of", lambda *_: 1 / 0)
        async with site.monitor() as monitor:
            await monitor.submit(lines("nord", *POOR))
            site.set_time(NEXT_MORNING)
            close = await monitor.seal("nord", DAY)
            assert (close.status, close.measures) == ("breach", {})
            assert len(await eventually(failures)) == 1
    assert faults(site) == []
