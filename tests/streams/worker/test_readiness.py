from redis.asyncio import Redis

from streams.store import keys
from tests.support.books import Books
from tests.support.monitors import eventually


async def test_a_restarted_monitor_is_not_ready_until_it_has_loaded_its_books(site):
    async with site.monitor() as monitor:
        await monitor.submit(Books().news())
    status = keys.EntityKeys("test-eg").status
    async with Redis.from_url(site.redis) as redis:
        await redis.delete(status)
        async with site.monitor() as monitor:

            async def is_ready():
                return not await monitor.problems()

            assert "books: 1 still loading" in await monitor.problems() or await redis.exists(status)
            await eventually(is_ready)
            assert await redis.exists(status)
