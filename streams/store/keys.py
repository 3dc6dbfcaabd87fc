"""The layout of the state in Redis. A change to it needs a new FORMAT and a migration."""

from functools import lru_cache
from urllib.parse import quote

FORMAT = 2


class Key(str):
    """By this type the connection tells a key from a value, and puts the installation's prefix before it."""


META = Key("sw:meta")  # hash: format, id of this store
OFFSETS = Key("sw:offsets")  # hash: log and partition -> next offset
ANCHORS = Key("sw:anchors")  # hash: log and partition -> its anchor
HEADS = Key("sw:heads")  # hash: entity -> id of its last journal entry
TRIMMED = Key("sw:trimmed")  # hash: entity -> number of the last entry that only the archive still holds
LEASES = Key("sw:leases")  # hash: entity -> token of its assessor
KNOCKS = Key("sw:knocks")  # hash: entity -> since when its assessor has been asked for a sign of life
SEAL_REQUESTS = Key("sw:seal-requests")  # hash: request -> date and entity
REJECT_COUNTS = Key("sw:reject-counts")  # hash: entity, or "" for none -> count
REJECT_QUEUE = Key("sw:reject-queue")  # stream: rejects on their way to their topic
LOSSES = Key("sw:losses")  # hash: a stretch of the topic that was never applied -> what is known of it
CLOCK_DOUBTS = Key("sw:clock-doubts")  # hash: entity -> see `ClockDoubt`
RETIRED = Key("sw:retired")  # hash: entity -> see `Retirement`
REWRITES_DUE = Key("sw:rewrites-due")  # set: erasures that the append-only file has yet to follow


def answer(request: str) -> str:
    """Short-lived: a receipt, or the revision that a request to seal led to."""
    return Key(f"sw:answer:{request}")


def part(name: str) -> str:
    """Short-lived: a part of a load that has not ended yet."""
    return Key(f"sw:part:{name}")


class EntityKeys:
    """The braces tag one entity's keys alike, and the quoting keeps an id from reaching another's."""

    def __setattr__(self, name: str, key: str) -> None:
        self.__dict__[name] = Key(key)

    def __init__(self, entity: str) -> None:
        vars(self).update(self._of(entity))

    @staticmethod
    @lru_cache(1024)
    def _of(entity: str) -> dict[str, Key]:
        """An event asks for them a dozen times on its way to the status."""
        named = EntityKeys.__new__(EntityKeys)
        named._name(entity)
        return vars(named)

    def _name(self, entity: str) -> None:
        prefix = f"sw:{{{quote(entity, safe='')}}}"
        self.journal = f"{prefix}:journal"  # stream: events, loads, closes, messages, deliveries and erasures
        self.columns = f"{prefix}:columns"  # hash: id of a large entry -> the events it adds, packed
        self.checkpoint = f"{prefix}:checkpoint"  # hash: see `Checkpoint`
        self.seen = f"{prefix}:seen"  # hash: event id -> fingerprint
        self.revised = f"{prefix}:revised"  # hash: id that was once withdrawn -> fingerprint, empty if free
        self.loads = f"{prefix}:loads"  # hash: id -> see `Noted`
        self.names = f"{prefix}:names"  # hash: counterparty and event id -> name, empty once erased
        self.erasures = f"{prefix}:erasures"  # list: each erasure, as in the journal
        self.rejects = f"{prefix}:rejects"  # list: the latest rejects
        self.open_rejects = f"{prefix}:open-rejects"  # hash: id -> see `OpenReject`
        self.reject_marks = f"{prefix}:reject-marks"  # set: a digest of each rejected line and its place
        self.mended_rejects = f"{prefix}:mended-rejects"  # hash: load -> the rejects that it settled
        self.closes_with_rejects = f"{prefix}:closes-with-rejects"  # hash: date -> the rejects it lacks
        self.progress = f"{prefix}:progress"  # hash: see `Progress`
        self.bookmarks = f"{prefix}:bookmarks"  # hash: a group's member -> see `Bookmark`
        self.totals = f"{prefix}:totals"  # hash: bucket -> cents
        self.status = f"{prefix}:status"  # string: the latest intraday result
        self.liquidity = (
            f"{prefix}:liquidity"  # string: see `Headline`; the assessor writes it again by itself
        )
        self.revisions = f"{prefix}:revisions"  # hash: date -> latest revision
        self.voided = f"{prefix}:voided"  # hash: date -> its latest revision that is void
        self.clock_confirmations = f"{prefix}:clock-confirmations"  # hash: doubt -> see `Confirmation`
        self.closes = f"{prefix}:closes"  # hash: date and revision -> close
        self.messages = f"{prefix}:messages"  # hash: id -> notice or alert
        self.notices = f"{prefix}:notices"  # list of ids
        self.backtest_notices = f"{prefix}:backtest-notices"  # list of ids
        self.alerts = f"{prefix}:alerts"  # list of ids
        self.deliveries = f"{prefix}:deliveries"  # hash: id -> its deliveries
        self.releases = f"{prefix}:releases"  # hash: notice id -> who has released it
        self.lives = f"{prefix}:lives"  # hash: notice id and a field of `Life` -> its latest value
        self.occasions = f"{prefix}:occasions"  # set: see `Occasion`
        self.acknowledgements = f"{prefix}:acknowledgements"  # hash: alert id -> who acknowledged it
        self.preferences = f"{prefix}:preferences"  # hash: number -> see `PreferenceChange`
        self.watch = f"{prefix}:watch"  # hash: see `Vitals`; the assessor fills it again by itself
        self.suspicions = f"{prefix}:suspicions"  # hash: id of an alert not yet raised -> since when
        self.outbox = f"{prefix}:outbox"  # sorted set: ids not yet delivered everywhere, oldest first
