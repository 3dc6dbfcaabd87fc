"""The one way in for HTTP and files: produce to the topic, and wait until applied."""

import asyncio
import io
import re
import zlib
from collections.abc import Iterator
from functools import partial
from uuid import uuid4

from core.basics.language import Phrase
from core.events import MAX_LINE_BYTES
from streams.basics.errors import Unavailable
from streams.basics.polling import poll
from streams.basics.views import Receipt, RejectedLine
from streams.kafka.cluster import Cluster
from streams.kafka.demands import RECORD_BYTES
from streams.kafka.topics import RECEIPT_HEADER
from streams.store import keys
from streams.store.server.connection import Store

_PATIENCE_SECONDS = 60
_ENTITY = re.compile(rb'"entity"\s*:\s*"([^"]{1,800})"')


def _records(body: bytes, room: int) -> Iterator[tuple[int, bytes]]:
    """Runs of whole lines, each with the number of lines before it."""
    before, lines, size = 0, list[bytes](), 0
    for line in io.BytesIO(body):
        if len(line) > MAX_LINE_BYTES + 2:
            # Cut, but still too long, so that it is rejected like any other.
            line = line[:MAX_LINE_BYTES] + b"...\n"
        if size + len(line) > room:
            yield before, b"".join(lines)
            before, lines, size = before + len(lines), [], 0
        lines.append(line)
        size += len(line)
    yield before, b"".join(lines)


async def submit(cluster: Cluster, store: Store, body: bytes) -> Receipt:
    records = [
        (before, record, uuid4().hex)
        for before, record in _records(body, cluster.record_bytes)
        if record.strip()
    ]
    named = _ENTITY.search(body, 0, RECORD_BYTES)
    key = named[1] if named else None
    # One partition for the whole body, so that of two lines with one event_id the first stands.
    partitions = sorted(await cluster.producer.partitions_for(cluster.topics.events))
    partition = partitions[zlib.crc32(key or b"") % len(partitions)]
    for _, record, request in records:
        headers = [(RECEIPT_HEADER, request.encode())]
        await cluster.produce(cluster.topics.events, record, key=key, partition=partition, headers=headers)

    accepted, duplicates, rejected = 0, 0, []
    for before, _, request in records:
        try:
            async with asyncio.timeout(_PATIENCE_SECONDS):
                answer = await poll(partial(store.redis.getdel, keys.answer(request)))
        except TimeoutError:
            raise Unavailable(
                Phrase("the events are on the topic but not yet applied; it is safe to send them again")
            ) from None
        part = Receipt.model_validate_json(answer)
        accepted, duplicates = accepted + part.accepted, duplicates + part.duplicates
        rejected += [RejectedLine(line=before + fault.line, message=fault.message) for fault in part.rejected]
    return Receipt(accepted=accepted, duplicates=duplicates, rejected=rejected)
