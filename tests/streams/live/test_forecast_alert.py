import asyncio
import json
import threading

import pytest

from core.answers.outlook.forecast import forecast
from core.answers.outlook.what_if import Standpoint
from tests.support.books import Books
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


@pytest.mark.parametrize("whose", ["the monitor's", "a caller's"])
async def test_an_event_reaches_the_status_while_a_forecast_runs_on_the_state_before(
    site, monkeypatch, whose
):
    site.set_time("2026-03-02T12:00:00+01:00")
    books = Books().position("house", "property", 1000, at="2026-03-02T08:00:00+01:00")
    has_begun, may_go_on, found = threading.Event(), threading.Event(), []

    def held_forecast(standpoint):
        has_begun.set()
        may_go_on.wait(60)
        house = standpoint.day.book.rows("position").amount.tolist()
        found.append((house, {day.requirement for day in forecast(standpoint).days}))

    async with site.monitor() as monitor, asyncio.TaskGroup() as callers:
        if whose == "the monitor's":
            monkeypatch.setattr("streams.live.forecast_alerts.forecast", held_forecast)
        await monitor.submit(books.news())
        if whose == "a caller's":
            look = monitor.look_aside(books.entity, lambda live: held_forecast(Standpoint.of_live(live)))
            callers.create_task(look)
        try:
            await eventually(has_begun.is_set)
            for id in ("house", "lot"):
                books.position(id, "property", 5000, at="2026-03-02T09:00:00+01:00")
            await monitor.submit(books.news())
            assert ((await monitor.status(books.entity)).requirement, found) == (800, [])
        finally:
            may_go_on.set()
        assert (await eventually(lambda: found))[0] == ([100_000], {80})
