"""The ways in which records go missing, in words for the user."""

from core.basics.language import Phrase
from streams.kafka.topics import Topics
from streams.store.losses import Loss, loss
from streams.store.offsets import Anchor, Offsets
from streams.store.scripts import nonce


def expired(offsets: Offsets, partition: int, stored: int, first: int) -> Loss:
    return loss(
        "expired",
        f"{offsets.field(partition)}:{stored}:{first}",
        Phrase(
            "{events}, partition {partition}: offsets {stored} to {first} were deleted before they "
            "were applied",
            events=Topics(offsets.store.prefix).events,
            partition=partition,
            stored=stored,
            first=first - 1,
        ),
    )


def replaced(offsets: Offsets, partition: int, stored: int, anchor: Anchor | None) -> Loss:
    return loss(
        "replaced",
        f"{offsets.field(partition)}:{anchor or nonce()}",
        Phrase(
            "{events}, partition {partition}: the log was cut back or started anew; records that the "
            "old one held from offset {stored} on may be lost",
            events=Topics(offsets.store.prefix).events,
            partition=partition,
            stored=stored,
        ),
    )


def unreadable(offsets: Offsets, partition: int, batch: Anchor, cause: Phrase) -> Loss:
    return loss(
        "unreadable",
        f"{offsets.field(partition)}:{batch}",
        Phrase(
            "{events}, partition {partition}: the batch at offset {offset} {cause}; none of it was applied",
            events=Topics(offsets.store.prefix).events,
            partition=partition,
            offset=batch.offset,
            cause=cause,
        ),
    )


def moved(offsets: Offsets, earlier: list[str]) -> Loss:
    return loss(
        "moved",
        offsets.log_id,
        Phrase(
            "{events} is now read from the cluster {log_id}; records that were left on {earlier} may be lost",
            events=Topics(offsets.store.prefix).events,
            log_id=offsets.log_id,
            earlier=", ".join(earlier),
        ),
    )
