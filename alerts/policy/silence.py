"""Alerts that the monitor cannot see or cannot speak. Each id names an episode, so each is raised once."""

import datetime as dt
import hashlib
from collections.abc import Sequence
from dataclasses import dataclass

from alerts.basics.messages import AlertKind, AnyNotice, InternalAlert, alert_id
from alerts.policy.release import alert_id_about
from core.basics.dates import BERLIN
from core.basics.language import Phrase
from core.engine.result import Finding


@dataclass(frozen=True)
class SilenceAlerts:
    entity: str
    now: dt.datetime

    def quiet_feed(self, last_event_at: dt.datetime, minutes: int) -> InternalAlert:
        last = last_event_at.astimezone(BERLIN)
        return self._alert(
            AlertKind.QUIET_FEED,
            self._id(AlertKind.QUIET_FEED, last.date(), last_event_at.isoformat()),
            Phrase(
                "No event has arrived since {last:%Y-%m-%d %H:%M:%S %Z}, which is longer than the "
                "{minutes} minutes allowed. The status may be out of date.",
                last=last,
                minutes=minutes,
            ),
        )

    def lag(self, records: int | None, seconds: float, sequence: int) -> InternalAlert:
        cause = (
            Phrase(
                "The broker has not answered, or the monitor has been behind, for {seconds:,.0f} seconds.",
                seconds=seconds,
            )
            if records is None
            else Phrase(
                "The monitor is {seconds:,.0f} seconds and {records:,} records behind the topic.",
                seconds=seconds,
                records=records,
            )
        )
        return self._alert(
            AlertKind.LAG,
            self._id(AlertKind.LAG, self._today, str(sequence)),
            Phrase("{cause} The status is out of date, and closes wait for the missing events.", cause=cause),
        )

    def overdue_close(self, date: dt.date) -> InternalAlert:
        return self._alert(
            AlertKind.OVERDUE_CLOSE,
            self._id(AlertKind.OVERDUE_CLOSE, date, ""),
            Phrase(
                "The close of {date} is overdue. Until it is sealed, a shortfall on it brings no notice.",
                date=date,
            ),
        )

    def undelivered_notice(self, notice: AnyNotice, channels: Sequence[str]) -> InternalAlert:
        return self._alert(
            AlertKind.UNDELIVERED_NOTICE,
            alert_id_about(notice, AlertKind.UNDELIVERED_NOTICE),
            Phrase(
                "The notice {id} for {date} is still not delivered on: {channels}. The monitor keeps "
                "trying; `solvwatch notices` shows the cause.",
                id=notice.id,
                date=notice.date,
                channels=", ".join(channels),
            ),
            notice.id,
        )

    def lost_events(self, loss: Finding, first_seen: dt.datetime) -> InternalAlert:
        return self._alert(
            AlertKind.LOST_EVENTS,
            self._id(AlertKind.LOST_EVENTS, first_seen.astimezone(BERLIN).date(), loss.subject),
            Phrase(
                "Events may be lost, so no result proves compliance. {subject}: {message}",
                subject=loss.subject,
                message=loss.message,
            ),
        )

    def rejected_events(self, episode: str, first_seen: dt.datetime) -> InternalAlert:
        return self._alert(
            AlertKind.REJECTED_EVENT,
            self._id(AlertKind.REJECTED_EVENT, first_seen.astimezone(BERLIN).date(), episode),
            Phrase(
                "A record was rejected. No result proves compliance until every rejected record is corrected "
                "or dismissed; the page and `solvwatch rejects` list them."
            ),
        )

    @property
    def _today(self) -> dt.date:
        return self.now.astimezone(BERLIN).date()

    def _id(self, kind: AlertKind, date: dt.date, episode: str) -> str:
        digest = hashlib.sha256(episode.encode()).hexdigest()[:12]
        return alert_id(self.entity, date, kind, digest)

    def _alert(self, kind: AlertKind, id: str, text: Phrase, notice: str | None = None) -> InternalAlert:
        return InternalAlert(
            id=id,
            entity=self.entity,
            date=self._today,
            kind=kind,
            raised_at=self.now,
            message=text,
            notice=notice,
        )
