"""Whether an authority has a notice. A letter in the folder, or at a webhook, has reached none."""

from alerts.basics.authority import Authority
from alerts.basics.deliveries import Delivery
from alerts.basics.messages import AnyNotice, Filed, Filing

SHORT_NAMES = {Authority.BAFIN: "BaFin", Authority.BUNDESBANK: "Bundesbank"}
MAIL_CHANNELS = {f"mail-{authority}": authority for authority in Authority}


def filing_with(notice: AnyNotice, authority: Authority) -> Filing | None:
    return notice.filed.bafin if authority is Authority.BAFIN else notice.filed.bundesbank


def with_filing(notice: AnyNotice, authority: Authority, filing: Filing) -> Filed:
    """The first record stands."""
    return notice.filed.model_copy(update={authority.value: filing_with(notice, authority) or filing})


def filing_by_mail(delivery: Delivery) -> Filing | None:
    """Of the last attempt alone: an address that took the letter earlier may have been the office's."""
    addresses = [each.address for each in delivery.taken_by if each.at == delivery.last_attempt_at]
    if not addresses or delivery.last_attempt_at is None:
        return None
    return Filing(at=delivery.last_attempt_at, by=delivery.channel, how=f"mail: {', '.join(addresses)}")
