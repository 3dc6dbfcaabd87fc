"""One step in the life of a delivery. The caller stores the outcome and comes back when it is due."""

import asyncio
import datetime as dt
from collections.abc import Mapping, Sequence

from alerts.basics.deliveries import AddressReceipt, Delivery, DeliveryState, ReceiptState
from alerts.basics.messages import InternalAlert, Message, published
from alerts.basics.plain_text import clipped, one_line
from alerts.channels import Addressed, AskedToWait, Channel, DeliveryError, Refusal
from alerts.channels.recipients import open_addresses, outdated
from core.basics.language import Language, Phrase, speaking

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
    time_limit: dt.timedelta | None = None,
    to: Sequence[str] | None = None,
) -> Delivery:
    """Try once. A failure is returned with the time of the next try: a notice is never given up."""
    if isinstance(channel, Addressed):
        to = open_addresses(channel, delivery) if to is None else to
        return (await attempt_together(channel, [(message, delivery)], to, now, time_limit))[0]
    try:
        async with asyncio.timeout((time_limit or TIME_LIMIT).total_seconds()):
            with speaking(Language.ENGLISH):  # programs read it, whoever's request caused it
                await channel.send(message, published(message, deliveries))
    except Exception as error:
        failed = _failed(delivery, now, _describe(error))
        if isinstance(error, AskedToWait):
            pause = max(error.pause, _pause_after(failed.attempts))
            return failed.model_copy(update={"next_attempt_at": now + pause})
        return failed
    return _tried(delivery, now, DeliveryState.DELIVERED, delivered_at=now)


async def attempt_together(
    channel: Addressed,
    parcel: Sequence[tuple[Message, Delivery]],
    to: Sequence[str],
    now: dt.datetime,
    time_limit: dt.timedelta | None = None,
) -> list[Delivery]:
    """Try one mail that carries all the messages, to those addresses."""
    fault = None
    refusals: Mapping[str, Refusal] = {}
    try:
        async with asyncio.timeout(time_limit.total_seconds() if time_limit else None):
            with speaking(Language.ENGLISH):
                refusals = await channel.post([message for message, _ in parcel], to) if to else {}
    except Exception as error:
        fault = _describe(error)
        refusals = dict.fromkeys(to, Refusal(fault, is_final=False))
    receipts = {address: _receipt(address, refusals.get(address), now) for address in to}
    outcomes = [_with_receipts(channel, delivery, receipts, fault, now) for _, delivery in parcel]
    return [outdated(each) for each in outcomes] if isinstance(parcel[0][0], InternalAlert) else outcomes


def is_asked_to_wait(delivery: Delivery, now: dt.datetime) -> bool:
    """Whether its pause is the receiver's and not our own. That holds for all messages on the channel."""
    last, following = delivery.last_attempt_at, delivery.next_attempt_at
    return bool(last and following and now < following and following - last > _pause_after(delivery.attempts))


def _receipt(address: str, refusal: Refusal | None, now: dt.datetime) -> AddressReceipt:
    if refusal is None:
        return AddressReceipt(address=address, state=ReceiptState.DELIVERED, at=now)
    state = ReceiptState.REFUSED if refusal.is_final else ReceiptState.FAILED
    return AddressReceipt(address=address, state=state, at=now, error=_fit(refusal.reason))


def _with_receipts(
    channel: Addressed,
    delivery: Delivery,
    new: Mapping[str, AddressReceipt],
    fault: str | None,
    now: dt.datetime,
) -> Delivery:
    known = {each.address: each for each in delivery.recipients} | dict(new)
    receipts = [each for each in delivery.recipients if each.is_final] + [
        known.get(address) or AddressReceipt(address=address) for address in open_addresses(channel, delivery)
    ]
    states = {each.state for each in receipts}
    reasons = "; ".join(f"{each.address} ({each.error})" for each in receipts if each.error)
    error = fault or Phrase("the mail server refused {reasons}", reasons=reasons)
    if ReceiptState.FAILED in states:
        outcome = _failed(delivery, now, error)
    elif ReceiptState.PENDING in states:  # an address still waits for the letter that this one amends
        outcome = _tried(delivery, now, DeliveryState.PENDING)
    elif ReceiptState.DELIVERED in states:
        outcome = _tried(delivery, now, DeliveryState.DELIVERED, delivered_at=now)
    else:  # nobody has it, so it stays in the outbox until there is another address
        outcome = _tried(delivery, now, DeliveryState.FAILED, error=_fit(error))
    return outcome.model_copy(update={"recipients": receipts})


def _failed(delivery: Delivery, now: dt.datetime, error: str) -> Delivery:
    next_attempt_at = now + _pause_after(delivery.attempts + 1)
    return _tried(delivery, now, DeliveryState.FAILED, next_attempt_at=next_attempt_at, error=_fit(error))


def _tried(delivery: Delivery, now: dt.datetime, state: DeliveryState, **outcome: object) -> Delivery:
    tried = Delivery(
        channel=delivery.channel, state=state, attempts=delivery.attempts + 1, last_attempt_at=now
    )
    return tried.model_copy(update=outcome)


def _pause_after(attempts: int) -> dt.timedelta:
    doublings = min(attempts - 1, 20)  # more would overflow a timedelta during a long outage
    return min(FIRST_PAUSE * (1 << doublings), LONGEST_PAUSE)


def _fit(error: str) -> Phrase:
    return Phrase.of(error).edited(lambda text: clipped(one_line(text), LONGEST_ERROR))


def _describe(error: Exception) -> str:
    if isinstance(error, DeliveryError):
        return str(error)
    if isinstance(error, TimeoutError):
        return Phrase("no answer within the time limit")
    return f"{type(error).__name__}: {error}"
