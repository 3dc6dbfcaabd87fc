"""What `solvwatch rebuild` does."""

import asyncio
from contextlib import nullcontext
from itertools import count
from pathlib import Path

from core.basics.errors import Refused
from solvwatch.settings import ServerSettings, from_environment, revealed
from streams.archive.copying import check_archive
from streams.archive.rebuilding import rebuild
from streams.basics.health import reaching_servers
from streams.embedded import embedded_redis
from streams.embedded.directory import claim
from streams.store.entries import Entry
from streams.store.server.connection import open_store


def set_store_aside(data_dir: Path, archive: Path) -> Path | None:
    """Only if the archive can take its place, and no monitor uses it."""
    if from_environment(ServerSettings).redis:
        raise Refused(
            "--set-aside is for the embedded store; name an empty database in SOLVWATCH_REDIS instead"
        )
    store = data_dir / "redis"
    if not store.exists():
        return None
    with claim(store, "valkey"):
        check_archive(archive)
        names = (data_dir / f"redis-set-aside-{number}" for number in count(1))
        return store.rename(next(name for name in names if not name.exists()))


def rebuild_store(data_dir: Path, archive: Path) -> dict[str, Entry]:
    settings = from_environment(ServerSettings)

    async def fill(url: str) -> dict[str, Entry]:
        async with (
            reaching_servers(),
            open_store(url, settings.redis_ca_file, prefix=settings.prefix) as store,
        ):
            return await rebuild(store, archive)

    own = revealed(settings.redis)
    with nullcontext(own) if own else embedded_redis(data_dir / "redis") as url:
        return asyncio.run(fill(url))
