"""Business time that the test sets and every worker process reads."""

import datetime as dt
from dataclasses import dataclass
from pathlib import Path

from streams.basics.clock import Reading


@dataclass(frozen=True)
class SharedClock:
    file: Path

    def read(self) -> Reading:
        instant, _, offset = self.file.read_text().partition(" ")
        return Reading(dt.datetime.fromisoformat(instant), dt.timedelta(seconds=float(offset or 0)))

    def now(self) -> dt.datetime:
        return self.read().instant

    def set(self, instant: dt.datetime) -> None:
        self._write(instant, self.read().offset if self.file.exists() else dt.timedelta())

    def advance(self, **span: float) -> None:
        self.set(self.now() + dt.timedelta(**span))

    def jump(self, **span: float) -> None:
        """Unlike `advance`, with no time passing."""
        self._write(*(each + dt.timedelta(**span) for each in self.read()))

    def _write(self, instant: dt.datetime, offset: dt.timedelta) -> None:
        draft = self.file.with_suffix(".draft")
        draft.write_text(f"{instant.astimezone(dt.UTC).isoformat()} {offset.total_seconds()}")
        draft.replace(self.file)
