"""Connections that all lead to the present primary. The client's own pool stays on a demoted one."""

import asyncio
from collections.abc import Awaitable
from contextlib import suppress
from pathlib import Path
from typing import Any

import structlog
from redis import exceptions
from redis.asyncio import BlockingConnectionPool, Redis, Sentinel

from streams.basics.disk_faults import is_full
from streams.basics.errors import DiskFull, NotPrimary
from streams.store.keys import Key

log = structlog.get_logger()

_LOOK_SECONDS = 1
_ANSWER_SECONDS = 5


def _prefixing(plain: Any, prefix: str) -> Any:
    def named(command: Any) -> list[Any]:
        return [f"{prefix}:{word}" if isinstance(word, Key) else word for word in command]

    class Prefixing(plain):  # type: ignore[misc]
        def pack_command(self, *command: Any) -> Any:
            return super().pack_command(*named(command))

        def pack_commands(self, commands: Any) -> Any:
            return super().pack_commands([named(command) for command in commands])

    return Prefixing


def _naming_a_full_disk(plain: Any, data_dir: Path) -> Any:
    async def explained(step: Awaitable[Any]) -> Any:
        try:
            return await step
        except exceptions.ConnectionError as error:
            # Its subclasses are answers, such as a wrong password.
            if type(error) is exceptions.ConnectionError and is_full(data_dir):
                raise DiskFull(str(data_dir)) from error
            raise

    class Naming(plain):  # type: ignore[misc]
        async def connect(self) -> None:
            await explained(super().connect())

        async def read_response(self, *arguments: Any, **options: Any) -> Any:
            return await explained(super().read_response(*arguments, **options))

    return Naming


class PrimaryPool(BlockingConnectionPool):
    def __init__(
        self,
        prefix: str = "",
        sentinel: tuple[Sentinel, str] | None = None,
        data_dir: Path | None = None,
        **options: Any,
    ) -> None:
        super().__init__(redis_connect_func=self._greet, **options)
        if prefix:
            self.connection_class = _prefixing(self.connection_class, prefix)
        if data_dir:
            self.connection_class = _naming_a_full_disk(self.connection_class, data_dir)
        self.era = 0
        """Rises when the server may be another one, or the same one restarted."""
        self.replicas = 0
        self._sentinel = sentinel
        self._address: tuple[str, int] | None = None
        self._run_id: str | None = None

    async def ensure_connection(self, connection: Any) -> None:
        if connection.is_connected and connection.era != self.era:
            await connection.disconnect(nowait=True)
        if self._sentinel and not connection.is_connected:
            connection.host, connection.port = self._address or await self._locate(*self._sentinel)
        await super().ensure_connection(connection)

    async def _greet(self, connection: Any) -> None:
        connection.era = None
        await connection.on_connect()
        await connection.send_command("INFO")
        lines = (await connection.read_response()).decode(errors="replace").splitlines()
        server = dict(line.split(":", 1) for line in lines if ":" in line)
        is_replaced = self._sentinel and (connection.host, connection.port) != self._address
        if is_replaced or server.get("role") in ("slave", "replica"):
            raise NotPrimary("it is a replica; give the primary's address, or those of the Sentinels")
        if server.get("run_id") != self._run_id:
            if self._run_id:
                log.warning("redis_changed", advice="it was restarted, or a replica has taken over")
            self._run_id, self.era = server.get("run_id"), self.era + 1
        self.replicas = int(server.get("connected_slaves", 0))
        connection.era = self.era

    async def _locate(self, sentinel: Sentinel, name: str) -> tuple[str, int]:
        host, port = await sentinel.discover_master(name)
        if self._address != (host, port):
            self._address, self.era = (host, port), self.era + 1
            log.info("redis_primary", host=host, port=port)
        return host, port

    async def follow(self, redis: Redis) -> None:
        """A demoted primary still answers reads, so no error would lead every connection away from it."""
        while True:
            await asyncio.sleep(_LOOK_SECONDS)
            # Whoever uses the store reports these errors. Silent Sentinels leave the primary as it is.
            if self._sentinel:
                with suppress(exceptions.RedisError, OSError):
                    await self._locate(*self._sentinel)
            with suppress(exceptions.RedisError, OSError):
                async with asyncio.timeout(_ANSWER_SECONDS):
                    state = await redis.info("replication")
                self.replicas = int(state.get("connected_slaves", 0))
                if state.get("role") in ("slave", "replica"):
                    self.era += 1
