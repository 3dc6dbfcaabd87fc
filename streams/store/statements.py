"""What a person states enters Redis and the journal in one write, on any worker."""

from streams.store import keys
from streams.store.entries import EntryKind
from streams.store.scripts import nonce, script
from streams.store.server.connection import Store


async def state(
    store: Store,
    entity: str,
    key: str,
    field: str,
    expected: bytes | None,
    value: str,
    kind: EntryKind,
    body: str,
) -> bool:
    """False if the hash's field no longer holds `expected`, because someone else came between."""
    declared = (keys.HEADS, keys.EntityKeys(entity).journal, key)
    change = (field, expected or "", value, kind.value, body)
    stored = await store.redis.eval(script("sign"), len(declared), *declared, entity, nonce(), *change)
    await store.wait_for_disk()
    return bool(stored)
