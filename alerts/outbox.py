"""One step in the life of a delivery. The caller stores the outcome and comes back when it is due."""

import asyncio
import datetime as dt
from collections.abc import Sequence

from alerts.channels import Channel, DeliveryError
from alerts.messages import Delivery, DeliveryState, Message, published
from alerts.plain_text import clipped, one_line
from core.language import Language, Phrase, speaking

TIME_LIMIT = dt.timedelta(seconds=30)
FIRST_PAUSE = dt.timedelta(seconds=1)
LONGEST_PAUSE = dt.timedelta(minutes=5)
LONGEST_ERROR = 500


def pending(channels: Sequence[Channel], message: Message) -> list[Delivery]:
    return [Delivery(channel=channel.name) for channel in channels if channel.accepts(message)]


async def attempt(
    channel: Channel,
    message: Message,
    delivery: Delivery,
    deliveries: Sequence[Delivery],
    now: dt.datetime,
    time_limit: dt.timedelta = TIME_LIMIT,
) -> Delivery:
    """Try once. A failure is returned with the time of the next try: a notice is never given up."""
    attempts = delivery.attempts + 1
    try:
        async with asyncio.timeout(time_limit.total_seconds()):
            with speaking(Language.ENGLISH):  # programs read it, whoever's request caused it
                await channel.send(message, published(message, deliveries))
    except Exception as error:
        return Delivery(
            channel=delivery.channel,
            state=DeliveryState.FAILED,
            attempts=attempts,
            last_attempt_at=now,
            next_attempt_at=now + _pause_after(attempts),
            error=Phrase.of(_describe(error)).edited(lambda text: clipped(one_line(text), LONGEST_ERROR)),
        )
    return Delivery(
        channel=delivery.channel,
        state=DeliveryState.DELIVERED,
        attempts=attempts,
        last_attempt_at=now,
        delivered_at=now,
    )


def _pause_after(attempts: int) -> dt.timedelta:
    doublings = min(attempts - 1, 20)  # more would overflow a timedelta during a long outage
    return min(FIRST_PAUSE * (1 << doublings), LONGEST_PAUSE)


def _describe(error: Exception) -> str:
    if isinstance(error, DeliveryError):
        return str(error)
    if isinstance(error, TimeoutError):
        return Phrase("no answer within the time limit")
    return f"{type(error).__name__}: {error}"
