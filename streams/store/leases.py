"""One assessor for each entity. A lease lasts as long as its worker's heartbeat."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from hashlib import blake2b

from streams.basics.errors import Unavailable
from streams.store import keys
from streams.store.entries import EntryKind
from streams.store.scripts import KeyList, nonce, script
from streams.store.server.connection import Store

HEARTBEAT_LASTS_SECONDS = 6


class LeaseLost(Unavailable):
    pass


@dataclass
class Write:
    """Commands and journal entries that take effect together."""

    commands: list[tuple[str, str, tuple[str, ...]]] = field(default_factory=list)
    entries: list[tuple[EntryKind, str]] = field(default_factory=list)

    def do(self, command: str, key: str, *arguments: object) -> None:
        self.commands.append((command, key, tuple(map(str, arguments))))

    def record(self, kind: EntryKind, body: str) -> None:
        self.entries.append((kind, body))


class Lease:
    """If a write fails, its outcome is unknown: the holder must take a new lease and read its state again.

    The new token also shuts out a write of the old one that is still on its way.
    """

    def __init__(self, store: Store, entity: str, token: str) -> None:
        self.store = store
        self.entity = entity
        self.token = token
        self.keys = keys.EntityKeys(entity)

    async def commit(self, write: Write, *, to_disk: bool = False) -> None:
        declared = KeyList(keys.WORKERS, keys.LEASES, keys.HEADS, self.keys.journal)
        fields = {
            "entity": self.entity,
            "token": self.token,
            "nonce": nonce(),
            "commands": [[name, declared.place(key), *arguments] for name, key, arguments in write.commands],
            "entries": [{"kind": kind, "body": body} for kind, body in write.entries],
        }
        arguments = (*declared, json.dumps(fields, ensure_ascii=False))
        if not await self.store.redis.eval(script("fenced"), len(declared), *arguments):
            raise LeaseLost("another worker has taken this entity over")
        if to_disk:
            await self.store.wait_for_disk()

    async def release(self) -> None:
        write = Write()
        write.do("HDEL", keys.LEASES, self.entity)
        await self.commit(write)


class Membership:
    """This worker among the others on the same store."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._name = nonce()
        self.workers = [self._name]

    async def beat(self) -> None:
        arguments = (keys.WORKERS, self._name, HEARTBEAT_LASTS_SECONDS * 1000)
        self.workers = [
            name.decode() for name in await self._store.redis.eval(script("heartbeat"), 1, *arguments)
        ]

    async def leave(self) -> None:
        await self._store.redis.zrem(keys.WORKERS, self._name)

    def share_of(self, partitions: Iterable[int]) -> set[int]:
        workers = sorted(self.workers)
        return {partition for partition in partitions if workers[partition % len(workers)] == self._name}

    def should_assess(self, entity: str) -> bool:
        """Rendezvous hashing: all workers agree, and few entities move when one comes or goes."""
        return self._name == max(self.workers, key=lambda name: blake2b(f"{name}:{entity}".encode()).digest())

    async def acquire(self, entity: str) -> Lease | None:
        token = f"{self._name}:{nonce()}"
        granted = await self._store.redis.eval(script("acquire"), 2, keys.WORKERS, keys.LEASES, entity, token)
        return Lease(self._store, entity, token) if granted else None

    async def tokens(self) -> dict[str, str]:
        held = await self._store.redis.hgetall(keys.LEASES)
        return {entity.decode(): token.decode() for entity, token in held.items()}
