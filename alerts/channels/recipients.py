"""Delivery and order for each recipient: one address that fails holds up no other."""

import datetime as dt
import hashlib
from collections.abc import Mapping, Sequence

from alerts.basics.deliveries import AddressReceipt, Delivery, DeliveryState, ReceiptState
from alerts.basics.messages import AlertKind, AnyNotice, InternalAlert, Message, message_id
from alerts.channels import Addressed, Channel
from alerts.channels.addresses import mailbox
from core.basics.dates import BERLIN
from core.basics.language import Phrase


def addressed(channel: Channel, recipients: Mapping[str, Sequence[str]]) -> Channel:
    """With an entity's own recipients, by channel name, where it has any on record."""
    if isinstance(channel, Addressed) and channel.name in recipients:
        return channel.readdressed(recipients[channel.name])
    return channel


def owed(channel: Channel, delivery: Delivery, earlier: Delivery | None = None) -> list[str] | None:
    """Whom the next attempt is for, or None while there is nothing to attempt.

    `earlier` is the delivery of the notice that this one amends, which each address must get first.
    """
    if earlier and not earlier.is_open:
        earlier = None
    if not isinstance(channel, Addressed):
        return None if earlier else []
    unsettled = open_addresses(channel, delivery)
    if not unsettled and delivery.taken_by:
        return []  # the address that kept failing was taken off the list, and an empty attempt completes it
    behind = open_addresses(channel, earlier) if earlier else []
    return [address for address in unsettled if address not in behind] or None


def open_addresses(channel: Addressed, delivery: Delivery) -> list[str]:
    """By today's list, so that an address that was put right gets what the wrong one did not."""
    settled = {mailbox(each.address) for each in delivery.recipients if each.is_final}
    return [address for address in channel.recipients if mailbox(address) not in settled]


def outdated(delivery: Delivery) -> Delivery:
    """Closes what every address has refused, once a later address should no longer get it."""
    if delivery.recipients and all(each.state is ReceiptState.REFUSED for each in delivery.recipients):
        return delivery.model_copy(update={"state": DeliveryState.REFUSED})
    return delivery


def refusal_alerts(
    message: Message, before: Delivery, after: Delivery, now: dt.datetime
) -> list[InternalAlert]:
    """One for each address that refused a notice. For refused alerts, an address has one id a day."""
    if message.kind is AlertKind.RECIPIENT_REFUSED:
        return []
    return [
        _refusal_alert(message, after.channel, receipt, now)
        for receipt in after.recipients
        if receipt.state is ReceiptState.REFUSED and receipt not in before.recipients
    ]


def _refusal_alert(
    message: Message, channel: str, receipt: AddressReceipt, now: dt.datetime
) -> InternalAlert:
    today = now.astimezone(BERLIN).date()
    if isinstance(message, AnyNotice):
        notice, date = message.id, message.date
        text = Phrase(
            "The notice for {date} did not reach {address}: the mail server refused it for good ({reason}). "
            "Correct the address, or file the letter in another way.",
            date=date,
            address=receipt.address,
            reason=receipt.error,
        )
    else:
        notice, date = None, today
        text = Phrase(
            "An internal alert did not reach {address}: the mail server refused it for good ({reason}). "
            "Correct the address.",
            address=receipt.address,
            reason=receipt.error,
        )
    digest = hashlib.sha256(f"{notice} {channel} {receipt.address}".encode()).hexdigest()[:12]
    return InternalAlert(
        id=message_id(message.entity, date, f"recipient-refused-{digest}"),
        entity=message.entity,
        date=today,
        kind=AlertKind.RECIPIENT_REFUSED,
        raised_at=now,
        message=text,
        notice=notice,
    )
