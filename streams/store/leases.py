"""One assessor for each entity. A lease lasts until it is released or taken over."""

import json
from collections.abc import Container
from contextlib import suppress
from dataclasses import dataclass, field

from streams.basics.errors import Unavailable
from streams.store import keys
from streams.store.entries import EntryKind
from streams.store.scripts import KeyList, nonce, script
from streams.store.server.connection import Store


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
        declared = KeyList(keys.LEASES, keys.HEADS, self.keys.journal)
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


class Holder:
    """This worker as it takes leases. A token names the worker, the occasion and the worker's archive."""

    def __init__(self, store: Store, archive_id: str) -> None:
        self._store = store
        self._name = nonce()
        self._archive_id = archive_id

    async def acquire(self, entity: str, patience: float) -> Lease | None:
        """Another worker loses its lease once it has left a knock unanswered for `patience` seconds."""
        token = f"{self._name}:{nonce()}:{self._archive_id}"
        arguments = (keys.LEASES, keys.KNOCKS, entity, token, int(patience * 1000))
        granted = await self._store.redis.eval(script("acquire"), 2, *arguments)
        return Lease(self._store, entity, token) if granted else None

    async def tokens(self) -> dict[str, str]:
        held = await self._store.redis.hgetall(keys.LEASES)
        return {entity.decode(): token.decode() for entity, token in held.items()}

    async def answer_knocks(self, entities: Container[str]) -> None:
        knocks = await self._store.redis.hgetall(keys.KNOCKS)
        if ours := [entity for entity in knocks if entity.decode() in entities]:
            await self._store.redis.hdel(keys.KNOCKS, *ours)

    async def archived_by_others(self) -> set[str]:
        """The entities whose assessor is another worker with the same archive."""
        return {
            entity
            for entity, token in (await self.tokens()).items()
            if self._archive_id and token.endswith(f":{self._archive_id}") and not self._is_ours(token)
        }

    async def release_all(self) -> None:
        for entity, token in (await self.tokens()).items():
            if self._is_ours(token):
                with suppress(LeaseLost):
                    await Lease(self._store, entity, token).release()

    def _is_ours(self, token: str) -> bool:
        return token.startswith(f"{self._name}:")


async def revoke_all(store: Store) -> None:
    await store.redis.delete(keys.LEASES, keys.KNOCKS)
