"""Puts a load, or its undoing, on the topic and waits until it is applied."""

import asyncio
from collections.abc import Sequence
from functools import partial
from uuid import uuid4

from core.basics.language import Phrase
from streams.basics.errors import Unavailable
from streams.basics.polling import poll
from streams.basics.views import LoadDraft, LoadReceipt
from streams.ingest.load_records import Ending, Part, Undoing, header_and_value
from streams.kafka.cluster import Cluster
from streams.kafka.topics import LOAD_HEADER, RECEIPT_HEADER
from streams.store import keys
from streams.store.server.connection import Store

_PATIENCE_SECONDS = 240
# All on one partition, so that a load's parts precede its end, and a replay keeps the order of loads.
_PARTITION = 0


async def _produce(cluster: Cluster, step: Part | Ending | Undoing, request: str) -> None:
    header, value = header_and_value(step)
    headers = [(LOAD_HEADER, header), (RECEIPT_HEADER, request.encode())]
    # A key of its own, or a compacted topic could drop it.
    await cluster.produce(
        cluster.topics.events, value, key=request.encode(), partition=_PARTITION, headers=headers
    )


async def send_parts(cluster: Cluster, content: bytes) -> list[str]:
    names, start = list[str](), 0
    while start < len(content):
        # At the end of a line where there is one, so that erasure finds a name whole.
        end = content.rfind(b"\n", start, start + cluster.record_bytes) + 1 or start + cluster.record_bytes
        names.append(uuid4().hex)
        await _produce(cluster, Part(names[-1], content[start:end]), names[-1])
        start = end
    return names


async def send_and_wait(cluster: Cluster, store: Store, step: Ending | Undoing) -> LoadReceipt:
    request = uuid4().hex
    await _produce(cluster, step, request)
    try:
        async with asyncio.timeout(_PATIENCE_SECONDS):
            answer = await poll(partial(store.redis.getdel, keys.answer(request)))
    except TimeoutError:
        raise Unavailable(
            Phrase(
                "the request is on the topic and will count whole once it is applied; it is safe to repeat it"
            )
        ) from None
    return LoadReceipt.model_validate_json(answer)


async def end_load(cluster: Cluster, store: Store, draft: LoadDraft, parts: Sequence[str]) -> LoadReceipt:
    described = await send_parts(cluster, draft.model_dump_json().encode())
    return await send_and_wait(
        cluster, store, Ending(load=new_load_id(), draft=described, events=list(parts))
    )


def new_load_id() -> str:
    return uuid4().hex[:12]


def whole_lines(body: bytes) -> bytes:
    return body if not body or body.endswith(b"\n") else body + b"\n"
