"""What the monitor answers."""

import datetime as dt
from enum import StrEnum
from typing import NamedTuple

from alerts.basics.deliveries import Delivery
from alerts.basics.messages import Message
from core.assessment.loads import Coverage
from core.basics.language import Phrase
from core.engine.result import Result, Value


class RejectedLine(Value):
    line: int
    message: Phrase


class Receipt(Value):
    accepted: int = 0
    duplicates: int = 0
    rejected: list[RejectedLine] = []  # noqa: RUF012


class LoadDraft(Value):
    """What a load says of itself, beside its events."""

    by: str | None = None
    files: list[str] = []  # noqa: RUF012
    source: str | None = None
    snapshots: dict[str, Coverage] = {}  # noqa: RUF012
    """By entity."""


class LoadChanges(Value):
    """When it arrived."""

    accepted: int = 0
    duplicates: int = 0
    withdrawn: int = 0
    """Earlier events that it corrected or replaced."""
    removed: list[str] = []  # noqa: RUF012
    """The first ids of the positions that it removed."""
    removed_count: int = 0
    stated_twice: list[str] = []  # noqa: RUF012
    """The kinds of position that another source states too, under other ids."""
    by_type: dict[str, int] = {}  # noqa: RUF012
    """Of the accepted events."""


class LoadState(StrEnum):
    ACTIVE = "active"
    REPLACED = "replaced"
    UNDONE = "undone"


class Act(Value):
    load: str | None = None
    by: str | None
    at: dt.datetime


class Load(Value):
    """What one `send` or upload stated about one entity."""

    id: str
    entity: str
    by: str | None
    at: dt.datetime
    files: list[str]
    source: str | None
    snapshot_at: dt.datetime | None
    events: int
    changes: LoadChanges = LoadChanges()
    replaces: list[str] = []  # noqa: RUF012
    state: LoadState = LoadState.ACTIVE
    replaced: Act | None = None
    undone: Act | None = None


class LoadReceipt(Receipt):
    """With a rejected line, nothing was applied."""

    loads: list[Load] = []  # noqa: RUF012
    """One for each entity."""


class Reject(Value):
    """A line of a record that could not be taken."""

    topic: str
    partition: int
    offset: int
    line: int
    message: Phrase
    entity: str | None
    event_id: str | None
    rejected_at: dt.datetime


class OpenReject(Value):
    """A rejected record that is still missing. Rejects of one `event_id` are one."""

    id: str
    """The `event_id`, or else a digest of the line."""
    event_id: str | None
    is_conflict: bool
    """Its `event_id` was taken by other content, so sending that again mends nothing."""
    since: dt.datetime
    """It is a gap of the closes whose cut-off is later."""
    partition: int
    offset: int
    line: int
    rejected_at: dt.datetime
    episode: str
    """Shared by rejects that were open together. One alert is raised for each."""


class ExplainedReject(OpenReject):
    message: Phrase | None
    """The cause; null once it is no longer among the latest rejects."""


class Dismissal(Value):
    by: str | None
    at: dt.datetime
    reason: str


class ErasureReason(StrEnum):
    REQUEST = "request"
    RETENTION_ENDED = "retention_ended"


class Erasure(Value):
    """§ 3(3): that a counterparty's name was erased."""

    counterparty: str
    erased_at: dt.datetime
    reason: ErasureReason


class AppendOnlyFile(StrEnum):
    REWRITTEN = "rewritten"
    NOT_KEPT = "not_kept"
    REFUSED = "refused"  # Redis does not allow BGREWRITEAOF, so the file still holds the name


class ErasureReceipt(Erasure):
    names: int
    """How many events still had their name."""
    append_only_file: AppendOnlyFile


class Lag(Value):
    """How far the state is behind the topic."""

    events: int | None
    """Records not yet applied; null while the broker does not answer."""
    seconds: float


class LiveStatus(Result):
    as_of: dt.datetime
    last_event_at: dt.datetime | None
    """When an event of this entity last arrived, whatever its `at`."""
    lag: Lag
    rejects: int
    unattributed_rejects: int
    """Rejected lines that name no entity; any of them may have been meant for this one."""
    open_rejects: int = 0
    """This entity's rejects that are neither mended nor dismissed."""
    undelivered: int
    """Notices and alerts that some channel has yet to take."""


class Announcement(NamedTuple):
    message: Message
    deliveries: list[Delivery]
