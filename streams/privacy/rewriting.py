"""Redis's append-only file keeps every value ever written, until it is rewritten."""

import asyncio

import structlog
from redis.exceptions import ResponseError

from core.basics.language import Phrase
from streams.basics.errors import Unavailable
from streams.basics.views import AppendOnlyFile
from streams.store import keys
from streams.store.server.connection import Store

log = structlog.get_logger()

_LOOK_SECONDS = 0.05


class Rewriter:
    """Each erasure leaves a mark in Redis until a rewrite has followed it, so a crash loses none."""

    def __init__(self, store: Store) -> None:
        self._redis = store.redis
        self._turn = asyncio.Lock()

    async def catch_up(self) -> None:
        if not self._turn.locked() and await self._redis.exists(keys.REWRITES_DUE):
            await self.rewrite()

    async def rewrite(self) -> AppendOnlyFile:
        async with self._turn:
            marks = await self._redis.smembers(keys.REWRITES_DUE)
            outcome = await self._rewrite()
            if marks:
                await self._redis.srem(keys.REWRITES_DUE, *marks)
            return outcome

    async def _rewrite(self) -> AppendOnlyFile:
        if not (await self._redis.info("persistence"))["aof_enabled"]:
            return AppendOnlyFile.NOT_KEPT
        try:
            await self._start()
        except ResponseError as refusal:
            log.warning("rewrite_refused", cause=str(refusal), advice="have BGREWRITEAOF run on Redis")
            return AppendOnlyFile.REFUSED
        if not await self._finish():
            raise Unavailable(
                Phrase("Redis failed to rewrite its append-only file, which still holds erased names")
            )
        return AppendOnlyFile.REWRITTEN

    async def _start(self) -> None:
        """A rewrite that is already running may have begun before the erasure."""
        while True:
            try:
                await self._redis.bgrewriteaof()
            except ResponseError as error:
                if "in progress" in str(error):
                    await self._finish()
                    continue
                if "Can't execute" in str(error):
                    raise Unavailable(
                        Phrase("Redis cannot rewrite its append-only file now: {error}", error=error)
                    ) from None
                raise
            return

    async def _finish(self) -> bool:
        while True:
            state = await self._redis.info("persistence")
            if not state["aof_rewrite_in_progress"] and not state["aof_rewrite_scheduled"]:
                return bool(state["aof_last_bgrewrite_status"] == "ok")
            await asyncio.sleep(_LOOK_SECONDS)
