"""§ 3(3) on request: the names leave Redis, and then its append-only file."""

import asyncio

from core.basics.language import Phrase
from streams.basics.clock import Clock
from streams.basics.errors import NotFound
from streams.basics.views import ErasureReason, ErasureReceipt
from streams.privacy import erasing
from streams.privacy.names import held_names
from streams.privacy.rewriting import Rewriter
from streams.store.server.connection import Store

_REWRITE_SECONDS = 240


async def erase_on_request(
    store: Store, rewriter: Rewriter, entity: str, counterparty: str, mentioned: bool, clock: Clock
) -> ErasureReceipt:
    """`mentioned` says whether the book knows the counterparty."""
    names = (await held_names(store, entity, counterparty)).get(counterparty, {})
    # Someone whose every event was rejected is unknown, and yet in the rejects.
    reason = ErasureReason.REQUEST if mentioned or names else None
    recorded = await erasing.erase(store, entity, {counterparty: names}, reason, clock.now())
    async with asyncio.timeout(_REWRITE_SECONDS):
        file = await rewriter.rewrite()
    if not recorded:
        raise NotFound(
            Phrase(
                "{entity!r} has no counterparty {counterparty!r}; give its id, not its name",
                entity=entity,
                counterparty=counterparty,
            )
        )
    return ErasureReceipt(**dict(recorded[0]), names=len(names), append_only_file=file)
