"""Whether an authority has a notice. A letter in the folder, or at a webhook, has reached none."""

from alerts.basics.authority import Authority
from alerts.basics.deliveries import Delivery
from alerts.basics.messages import Filed, Filing, FilingRecord, Life

SHORT_NAMES = {Authority.BAFIN: "BaFin", Authority.BUNDESBANK: "Bundesbank"}
MAIL_CHANNELS = {f"mail-{authority}": authority for authority in Authority}


def filing_with(life: Life, authority: Authority) -> Filing | None:
    return life.filed.bafin if authority is Authority.BAFIN else life.filed.bundesbank


def with_filing(life: Life, authority: Authority, filing: Filing) -> Filed:
    """The first record stands, until a later revision of a report is filed."""
    if standing := filing_with(life, authority):
        if (filing.revision or 0) <= (standing.revision or 0):
            return life.filed
        before = FilingRecord.model_validate(standing.model_dump(exclude={"earlier"}))
        filing = filing.model_copy(update={"earlier": [*standing.earlier, before]})
    return life.filed.model_copy(update={authority.value: filing})


def filing_before(filing: Filing) -> Filing | None:
    """What stands again when this one is taken back."""
    return Filing(**dict(filing.earlier[-1]), earlier=filing.earlier[:-1]) if filing.earlier else None


def filing_by_mail(delivery: Delivery) -> Filing | None:
    """Of the last attempt alone: an address that took the letter earlier may have been the office's."""
    addresses = [each.address for each in delivery.taken_by if each.at == delivery.last_attempt_at]
    if not addresses or delivery.last_attempt_at is None:
        return None
    return Filing(at=delivery.last_attempt_at, by=delivery.channel, how=f"mail: {', '.join(addresses)}")
