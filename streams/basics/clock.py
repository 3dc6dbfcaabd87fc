"""Business time. Leases and time-outs run on the machines' own time instead."""

import datetime as dt
import threading
import time
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple, Protocol
from uuid import uuid4

TOLERANCE = dt.timedelta(minutes=5)
"""Smaller steps are a time server's daily work, or the difference between two machines."""

# Either goes on while the machine sleeps, so that waking up is no jump.
_STEADY = getattr(time, "CLOCK_BOOTTIME", time.CLOCK_MONOTONIC)


class Clock(Protocol):
    def now(self) -> dt.datetime: ...


class Reading(NamedTuple):
    instant: dt.datetime
    offset: dt.timedelta = dt.timedelta()
    """From a monotonic clock. It stays the same while time passes, and changes when the clock jumps."""


class SystemClock:
    def now(self) -> dt.datetime:
        return dt.datetime.now(dt.UTC)

    def read(self) -> Reading:
        now = self.now()
        return Reading(now, dt.timedelta(seconds=now.timestamp() - time.clock_gettime(_STEADY)))


class ManualClock:
    """Stands still until it is set, so that days can pass in seconds."""

    def __init__(self, instant: dt.datetime) -> None:
        self._reading = Reading(instant.astimezone(dt.UTC))

    def set(self, instant: dt.datetime) -> None:
        """The time in between has really passed."""
        self._reading = Reading(instant.astimezone(dt.UTC), self._reading.offset)

    def jump(self, instant: dt.datetime) -> None:
        """No time has passed."""
        before, offset = self._reading
        self._reading = Reading(instant.astimezone(dt.UTC), offset + (instant - before))

    def now(self) -> dt.datetime:
        return self._reading.instant

    def read(self) -> Reading:
        return self._reading


class JumpState(Enum):
    OPEN = auto()
    ACCEPTED = auto()
    UNDONE = auto()


@dataclass(frozen=True)
class Jump:
    id: str
    to: dt.datetime
    by: dt.timedelta
    state: JumpState = JumpState.OPEN


class GuardedClock:
    """Until a jump is accepted, it shows the earlier of the new time and the old one counted on.

    A clock without `read` never jumps.
    """

    def __init__(self, clock: Clock, settling_seconds: float) -> None:
        self.settling = dt.timedelta(seconds=settling_seconds)
        self._read = getattr(clock, "read", lambda: Reading(clock.now()))
        self._turn = threading.Lock()
        self._trusted: dt.timedelta = self._read().offset
        self._jump: Jump | None = None

    def now(self) -> dt.datetime:
        return self._look()[0]

    def latest_jump(self) -> Jump | None:
        return self._look()[1]

    def is_in_doubt(self) -> bool:
        jump = self.latest_jump()
        return jump is not None and jump.state is JumpState.OPEN

    def accept(self, jump_id: str) -> None:
        with self._turn:
            self._accept(jump_id)

    def _accept(self, jump_id: str) -> None:
        if self._jump and self._jump.id == jump_id and self._jump.state is JumpState.OPEN:
            self._trusted += self._jump.by
            self._jump = replace(self._jump, state=JumpState.ACCEPTED)

    def _look(self) -> tuple[dt.datetime, Jump | None]:
        with self._turn:
            instant, offset = self._read()
            by = offset - self._trusted
            jump = self._jump if self._jump and self._jump.state is JumpState.OPEN else None
            if abs(by) <= TOLERANCE:
                self._trusted = offset
                self._jump = replace(jump, state=JumpState.UNDONE) if jump else self._jump
                return instant, self._jump
            if jump is None or abs(by - jump.by) > TOLERANCE:
                jump = self._jump = Jump(uuid4().hex[:12], instant, by)
            if instant - jump.to < self.settling:
                return min(instant, instant - by), jump
            self._accept(jump.id)
            return instant, self._jump
