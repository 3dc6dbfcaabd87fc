"""A person's passage on measures, which can change only while no letter can have left."""

from functools import partial

from alerts.basics.messages import AnyNotice, Notice, NoticeState
from alerts.basics.plain_text import one_line
from core.basics.errors import Refused
from core.basics.language import Phrase
from streams.basics.errors import TooLate
from streams.basics.health import reaching_servers
from streams.basics.views import Announcement
from streams.store import signing
from streams.worker.monitor import Monitor

LONGEST_MEASURES = 4000


@reaching_servers()
async def state_measures(monitor: Monitor, entity: str, notice_id: str, text: str) -> Announcement:
    tidy = "\n".join(said for line in text.splitlines() if (said := one_line(line)))
    if len(tidy) > LONGEST_MEASURES:
        raise Refused(
            Phrase("text: the measures may have at most {most:,} characters", most=LONGEST_MEASURES)
        )
    change = partial(_if_still_open, tidy or None)
    return await signing.amend(monitor.store, entity, notice_id, "measures", change, ("hold", "filed"))


def _if_still_open(text: str | None, notice: AnyNotice) -> str | None:
    if not isinstance(notice, Notice):
        raise Refused(Phrase("a back-test notice has no passage on measures"))
    if text == notice.measures:
        return text
    if notice.state is NoticeState.CANCELLED:
        raise TooLate(Phrase("this notice is cancelled, and no letter will leave for it"))
    if not notice.can_be_cancelled:
        raise TooLate(
            Phrase(
                "this notice has left or is leaving, so its letter cannot change any more. Write the "
                "measures on the letter's blank lines, or send them in a letter of your own"
            )
        )
    if notice.release and notice.release.signatures:
        raise TooLate(
            Phrase(
                "{by} has released the letter as it stands, so it cannot change any more",
                by=one_line(notice.release.signatures[0].by),
            )
        )
    return text
