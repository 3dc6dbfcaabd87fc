import json

from tests.support.cases import case_lines
from tests.support.monitors import eventually


async def test_the_breach_is_forecast_once_and_its_alert_names_the_trade(site):
    site.set_time("2026-03-31T20:00:00+02:00")
    known = [line for line in case_lines("cooperative") if json.loads(line)["at"] < "2026-04"]

    async def alerts(monitor, kind):
        return [alert for alert, _ in await monitor.alerts("nord-eg") if alert.kind == kind]

    async with site.monitor() as monitor:
        await monitor.submit(b"\n".join(known))
        (ahead,) = await eventually(lambda: alerts(monitor, "forecast_breach"))
        assert str(ahead.date) == "2026-04-02"
        assert "EUR 2,058,880.00" in ahead.message
        assert "trade:T1" in ahead.message
        site.set_time("2026-04-02T08:00:00+02:00")
        (breach,) = await eventually(lambda: alerts(monitor, "intraday_breach"))
        assert [cause.subject for cause in breach.causes] == ["trade:T1"]
        assert await alerts(monitor, "forecast_breach") == [ahead]
