"""What a person states enters Redis and the journal in one write, on any worker."""

from collections.abc import Sequence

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
    guards: Sequence[tuple[str, str, bytes]] = (),
) -> bool:
    """False if the hash's field no longer holds `expected`, or a guard (key, field, value) has changed."""
    declared = (keys.HEADS, keys.EntityKeys(entity).journal, key, *(guard[0] for guard in guards))
    unchanged = [each for _, name, held in guards for each in (name, held)]
    change = (field, expected or "", value, kind.value, body, *unchanged)
    stored = await store.redis.eval(script("sign"), len(declared), *declared, entity, nonce(), *change)
    await store.wait_for_disk()
    return bool(stored)
