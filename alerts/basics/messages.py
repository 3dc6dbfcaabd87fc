"""What is announced: notices to the authorities, and internal alerts."""

import datetime as dt
import hashlib
import re
from collections.abc import Sequence
from decimal import Decimal
from enum import StrEnum
from operator import not_
from typing import Any, Literal, Self

from pydantic import Field, TypeAdapter, model_validator

from alerts.basics.deliveries import Delivery
from core.answers.outlook.causes import Cause
from core.basics.language import Phrase
from core.engine.backtest import BacktestException
from core.engine.result import Close, Value
from core.law.kwg.models import Threshold


class NoticeKind(StrEnum):
    BREACH = "breach"
    CORRECTION = "correction"
    WITHDRAWAL = "withdrawal"
    BACKTEST_EXCEPTION = "backtest_exception"


ShortfallKind = Literal[NoticeKind.BREACH, NoticeKind.CORRECTION, NoticeKind.WITHDRAWAL]


class AlertKind(StrEnum):
    INTRADAY_BREACH = "intraday_breach"
    RATIO_WARNING = "ratio_warning"
    RECOVERY = "recovery"
    FORECAST_BREACH = "forecast_breach"
    INCOMPLETE_CLOSE = "incomplete_close"
    TOTALS_MISMATCH = "totals_mismatch"
    REPORT_REMINDER = "report_reminder"
    RELEASE_WAITING = "release_waiting"
    RELEASE_REMINDER = "release_reminder"
    RELEASE_ESCALATION = "release_escalation"
    NOTICE_HELD = "notice_held"
    NOTICE_CANCELLED = "notice_cancelled"
    CLOCK_JUMP = "clock_jump"
    CLOSES_VOIDED = "closes_voided"
    QUIET_FEED = "quiet_feed"
    LAG = "lag"
    OVERDUE_CLOSE = "overdue_close"
    UNDELIVERED_NOTICE = "undelivered_notice"
    RECIPIENT_REFUSED = "recipient_refused"
    UNFILED_NOTICE = "unfiled_notice"
    OWN_LEVEL = "own_level"
    LOST_EVENTS = "lost_events"
    REJECTED_EVENT = "rejected_event"
    MARGIN_CALL = "margin_call"
    MARGIN_OVERDUE = "margin_overdue"
    MARGIN_THRESHOLD = "margin_threshold"
    MARGIN_FAILED = "margin_failed"
    LIQUIDITY_BREACH = "liquidity_breach"
    LIQUIDITY_WARNING = "liquidity_warning"
    LIQUIDITY_RECOVERY = "liquidity_recovery"
    LIQUIDITY_INCOMPLETE = "liquidity_incomplete"
    LIQUIDITY_RESTATED = "liquidity_restated"
    LIQUIDITY_FAILED = "liquidity_failed"
    KWG_LOSS = "kwg_loss"
    KWG_INITIAL_CAPITAL = "kwg_initial_capital"
    KWG_LICENCE = "kwg_licence"
    KWG_FAILED = "kwg_failed"


class Signature(Value):
    by: str
    at: dt.datetime


class ReleaseState(StrEnum):
    WAITING = "waiting"
    RELEASED = "released"


class Release(Value):
    """Who has released a notice that needs two people."""

    state: ReleaseState = ReleaseState.WAITING
    signatures: list[Signature] = []  # noqa: RUF012


class Acknowledgement(Value):
    by: str | None
    """Null where the service runs without credentials."""
    at: dt.datetime


class NoticeState(StrEnum):
    ISSUED = "issued"
    WAITING = "waiting"
    HELD = "held"
    CANCELLED = "cancelled"


class HoldReason(StrEnum):
    MANY_DATES = "many_dates"
    BROKER_DOWNTIME = "broker_downtime"
    RESTORED = "restored"
    CLOCK_JUMP = "clock_jump"
    OTHER_RULES = "other_rules"
    NEGATIVE_ASSET = "negative_asset"


class Hold(Value):
    reasons: list[HoldReason]
    since: dt.datetime
    """Of the first in a row of held notices that replaced each other."""
    until: dt.datetime
    """When it ends by itself."""
    ended_at: dt.datetime | None = None
    confirmed: Acknowledgement | None = None


class Cancellation(Value):
    at: dt.datetime
    reason: Phrase


class FilingRecord(Value):
    at: dt.datetime
    by: str | None
    how: str
    on: dt.date | None = Field(default=None, exclude_if=not_)
    """The day it was sent, where a person states one. `at` is when it was recorded."""
    revision: int | None = Field(default=None, exclude_if=not_)
    """Of the close, for a report."""


class Filing(FilingRecord):
    earlier: list[FilingRecord] = Field(default_factory=list, exclude_if=not_)
    """Those of the same report's earlier revisions."""


class Filed(Value):
    bafin: Filing | None = None
    bundesbank: Filing | None = None


class TakenBack(Value):
    """A person's record of filing that was a slip."""

    authority: str
    filing: Filing
    by: str | None
    at: dt.datetime
    reason: str


class Life(Value):
    """What may change after a notice's issue. Its id and figures never do."""

    release: Release | None = None
    """Null if it needs none."""
    hold: Hold | None = None
    cancelled: Cancellation | None = None
    filed: Filed = Filed()
    filings_taken_back: list[TakenBack] = []  # noqa: RUF012
    measures: str | None = None
    """The board's own passage in the letter."""
    together: list[str] = []  # noqa: RUF012
    """The notices, this one among them, with which it shares one letter to each authority."""

    @property
    def state(self) -> NoticeState:
        if self.cancelled:
            return NoticeState.CANCELLED
        if self.hold and not self.hold.ended_at:
            return NoticeState.HELD
        if self.release and self.release.state is ReleaseState.WAITING:
            return NoticeState.WAITING
        return NoticeState.ISSUED

    @property
    def can_be_cancelled(self) -> bool:
        """A letter that a person took from the folder and filed has left, whatever its state."""
        return self.state in (NoticeState.HELD, NoticeState.WAITING) and self.filed == Filed()


LIFE = frozenset(Life.model_fields)


class EarlierNotice(Value):
    """As much of a notice as a later letter quotes."""

    id: str
    date: dt.date
    shortfall: Decimal
    issued_at: dt.datetime


class Notice(Life):
    """A notice under WuSolvV § 6 or SolvV § 7. It holds everything that its letters say."""

    id: str
    entity: str
    date: dt.date
    kind: ShortfallKind
    shortfall: Decimal
    provisional: bool
    revision: int
    issued_at: dt.datetime
    refers_to: EarlierNotice | None = None
    replaces: str | None = None
    """The id of the notice that was cancelled for it. No letter mentions that one."""
    close: Close

    @model_validator(mode="after")
    def _amends_an_earlier_notice(self) -> Self:
        if self.kind is not NoticeKind.BREACH and self.refers_to is None:
            raise ValueError(f"a {self.kind} must refer to an earlier notice")
        return self


class BacktestChange(StrEnum):
    ADDED = "added"
    ALTERED = "altered"
    REMOVED = "removed"


class EarlierBacktestNotice(Value):
    id: str
    issued_at: dt.datetime


class BacktestFacts(Life):
    id: str
    entity: str
    date: dt.date
    kind: Literal[NoticeKind.BACKTEST_EXCEPTION] = NoticeKind.BACKTEST_EXCEPTION
    exceptions: list[BacktestException]
    restatement: BacktestChange | None
    """What a later revision of the close did to the date's exceptions."""
    revision: int
    issued_at: dt.datetime
    refers_to: EarlierBacktestNotice | None
    replaces: str | None = None


class BacktestNotice(BacktestFacts):
    """A § 67(5) notice to the authorities."""

    close: Close


class InternalAlert(Value):
    """An early warning for the institution's own people, never for an authority."""

    id: str
    entity: str
    date: dt.date
    kind: AlertKind
    raised_at: dt.datetime
    message: Phrase
    shortfall: Decimal | None = None
    ratio_pct: Decimal | None = None
    causes: list[Cause] = []  # noqa: RUF012
    notice: str | None = None
    """The id of the notice that it is about."""
    acknowledgement: Acknowledgement | None = None
    threshold: Threshold | None = Field(default=None, exclude_if=lambda crossed: crossed is None)
    """The KWG's threshold that was crossed, with its figures at the time."""

    @classmethod
    def of(
        cls,
        entity: str,
        date: dt.date,
        kind: AlertKind,
        mark: int | str,
        message: Phrase,
        now: dt.datetime,
        **more: Any,
    ) -> Self:
        id = alert_id(entity, date, kind, mark)
        return cls(id=id, entity=entity, date=date, kind=kind, raised_at=now, message=message, **more)


AnyNotice = Notice | BacktestNotice
Message = AnyNotice | InternalAlert


_MESSAGE: TypeAdapter[Message] = TypeAdapter(Message)
_HEADLINE_FIGURES = {"institution", "cutoff", "own_funds", "requirement", "ratio_pct", "restatement"}


def message_id(entity: str, date: dt.date, suffix: str) -> str:
    """Only a-z, 0-9 and hyphens. The digest keeps apart entities whose readable part is the same."""
    readable = re.sub(r"[^a-z0-9]+", "-", entity.lower())[:20].strip("-") or "entity"
    digest = hashlib.sha256(entity.encode(errors="surrogatepass")).hexdigest()[:16]
    return f"{readable}-{date.isoformat()}-{suffix}-{digest}"


def alert_id(entity: str, date: dt.date, kind: AlertKind, mark: int | str) -> str:
    """`mark` tells apart the alerts of one kind and date."""
    return message_id(entity, date, f"{kind.replace('_', '-')}-{mark}")


def parse_message(json: str | bytes) -> Message:
    """Read back what `model_dump_json` wrote."""
    return _MESSAGE.validate_json(json)


def published(message: Message, deliveries: Sequence[Delivery]) -> dict[str, Any]:
    """The JSON object of the notices route, the webhook and the alerts topic.

    Of a notice's close it has the headline figures only: a long list of gaps would outgrow a Kafka record.
    """
    fields = message.model_dump(mode="json", exclude={"close"})
    if isinstance(message, AnyNotice):
        fields["state"] = message.state.value
    if isinstance(message, Notice):
        fields |= message.close.model_dump(mode="json", include=_HEADLINE_FIGURES)
        if message.close.tests:
            fields["failed_tests"] = [test.model_dump(mode="json") for test in message.close.failed_tests]
    elif isinstance(message, BacktestNotice):
        fields |= message.close.model_dump(mode="json", include={"institution", "cutoff"})
        restated = message.close.model_dump(mode="json", include={"restatement"})
        fields["close_restatement"] = restated["restatement"]
    return fields | {"deliveries": [delivery.model_dump(mode="json") for delivery in deliveries]}
