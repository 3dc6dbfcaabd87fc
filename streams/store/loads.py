"""An entity's loads, and the parts of those that are still on their way."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from core.assessment.loads import replaces
from streams.basics.views import Act, Load, LoadState
from streams.store import keys
from streams.store.load_entries import Noted
from streams.store.server.connection import Store

_VERSION = b"version"
_PART_SECONDS = 24 * 3600


@dataclass(frozen=True)
class Register:
    version: str
    """Changes with each load and undo."""
    noted: dict[str, Noted]
    """By id, oldest first."""

    def surviving(self) -> list[Noted]:
        return [each for each in self.noted.values() if each.load and not each.load.undone]

    def listed(self) -> list[Load]:
        return with_states(each.load for each in self.noted.values() if each.load)


def with_states(loads: Iterable[Load]) -> list[Load]:
    """A snapshot is replaced for as long as a later one for its time survives."""
    found: list[Load] = []
    for load in loads:
        if load.undone:
            found.append(load.model_copy(update={"state": LoadState.UNDONE}))
            continue
        act = Act(load=load.id, by=load.by, at=load.at)
        for place in (place for place, old in enumerate(found) if is_replaced(old, load)):
            found[place] = found[place].model_copy(update={"state": LoadState.REPLACED, "replaced": act})
        found.append(load)
    return found


def is_replaced(old: Load, new: Load) -> bool:
    if old.state is not LoadState.ACTIVE or not (old.snapshot_at and new.snapshot_at):
        return False
    return replaces(new.source, new.snapshot_at, old.source, old.snapshot_at)


async def register(store: Store, entity: str) -> Register:
    held = await store.redis.hgetall(keys.EntityKeys(entity).loads)
    version = held.pop(_VERSION, b"").decode()
    noted = sorted(map(Noted.model_validate_json, held.values()), key=lambda each: each.basis)
    return Register(version, {each.id: each for each in noted})


async def keep_parts(store: Store, parts: Mapping[str, bytes]) -> None:
    """They count for nothing until their load ends, and those of a load that never does run out."""
    for name, content in parts.items():
        await store.redis.set(keys.part(name), content, ex=_PART_SECONDS)


async def drop_parts(store: Store, is_unwanted: Callable[[bytes], bool]) -> None:
    """A load that names one of them is then refused."""
    async for key in store.redis.scan_iter(keys.part("*"), count=10_000):
        if is_unwanted(await store.redis.get(key) or b""):
            await store.redis.delete(key)


async def joined_parts(store: Store, names: Sequence[str]) -> bytes | None:
    parts = [await store.redis.get(keys.part(name)) for name in names]
    return None if None in parts else b"".join(filter(None, parts))
