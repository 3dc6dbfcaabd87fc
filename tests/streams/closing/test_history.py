import datetime as dt

import pytest
from redis.asyncio import Redis

from streams.basics.errors import MonitorError
from streams.closing.verifying import verify
from streams.store import keys
from tests.support.books import Books
from tests.support.monitors import date, eventually

ENTITY = "test-eg"


async def test_history_that_left_redis_still_answers_restates_and_tells_repeats(site, tmp_path):
    books = (
        Books()
        .counterparty("broker", "corporate")
        .position("giro", "cash", 5000)
        .position("depot", "equity", 0)
    )
    opening = books.trade("T", position="depot", account="giro").settle("T", "both").news()
    async with site.monitor(history_days=3) as monitor:
        await monitor.submit(opening)
        for day in range(2, 14):
            books.at = f"2026-03-{day:02}T08:00:00+01:00"
            await monitor.submit(
                books.position("giro", "cash", day).position("depot", "equity", 1000 * day).news()
            )
            site.clock.set(site.clock.now() + dt.timedelta(days=1))
            await eventually(lambda day=day: monitor.close(ENTITY, date(f"2026-03-{day:02}")))
    own = keys.EntityKeys(ENTITY)
    async with Redis.from_url(site.redis) as redis:
        assert not await redis.hexists(own.seen, "e00001")
        assert not await redis.hexists(own.closes, "2026-03-02:1")

    with pytest.raises(MonitorError, match="solvwatch backup"):
        await site.monitor(archive=tmp_path / "empty").__aenter__()
    async with site.monitor(history_days=3) as monitor:
        assert [close.rows["0250"] for close in await monitor.closes(ENTITY)] == [
            80 * day for day in range(2, 14)
        ]
        receipt = await monitor.submit(opening + b"\n" + opening.split(b"\n")[1].replace(b"1000000", b"5"))
        assert (receipt.accepted, receipt.duplicates, len(receipt.rejected)) == (0, 10, 1)

        # Sent again, the old trade must find its settlement, or it would look open for weeks.
        await monitor.submit(
            books.trade("T", position="depot", account="giro", at="2026-03-14T08:00:00+01:00").news()
        )
        assert [gap.code for gap in (await monitor.status(ENTITY)).gaps] == ["rejected_event"]
        await monitor.submit(books.position("depot", "equity", 500, at="2026-03-02T09:00:00+01:00").news())
        assert (await eventually(lambda: monitor.close(ENTITY, date("2026-03-02"), 2))).rows["0250"] == 40
    assert [verdict.faults for verdict in verify(site.archive)] == [[]]
