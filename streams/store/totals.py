"""The exposure totals and the status, as the assessor keeps them in Redis."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from core.engine.lines import Bucket, Doubt, Gap, Tally, Totals
from streams.store.leases import Lease, Write


def exposures(totals: Totals) -> dict[Bucket, int]:
    return {
        bucket: cents
        for bucket, cents in totals.sums.items()
        if not isinstance(bucket.treatment, Gap | Doubt | Tally)
    }


def label(bucket: Bucket) -> str:
    treatment: Any = bucket.treatment
    fields = {
        "kind": type(treatment).__name__,
        **asdict(treatment),
        "currency": bucket.currency,
        "scale": bucket.scale,
    }
    return json.dumps(fields, default=str, ensure_ascii=False, separators=(",", ":"))


def labelled(sums: Mapping[Bucket, int]) -> dict[str, int]:
    return {label(bucket): cents for bucket, cents in sums.items()}


def differences(running: Mapping[str, int], recomputed: Mapping[str, int]) -> list[str]:
    return [
        f"{bucket}: {running.get(bucket, 0)} cents, recomputed {recomputed.get(bucket, 0)}"
        for bucket in sorted(running.keys() | recomputed.keys())
        if running.get(bucket) != recomputed.get(bucket)
    ]


def adjust(lease: Lease, write: Write, old: Mapping[Bucket, int] | None, new: Mapping[Bucket, int]) -> None:
    """Touches only the buckets that moved. Without `old`, all are replaced."""
    if old is None:
        write.do("DEL", lease.keys.totals)
        old = {}
    for bucket in old.keys() - new.keys():
        write.do("HDEL", lease.keys.totals, label(bucket))
    for bucket, cents in new.items():
        if old.get(bucket) != cents:
            write.do("HSET", lease.keys.totals, label(bucket), cents)


async def read(lease: Lease) -> dict[str, int]:
    held = await lease.store.redis.hgetall(lease.keys.totals)
    return {bucket.decode(): int(cents) for bucket, cents in held.items()}
