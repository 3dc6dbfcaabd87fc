"""Tells new events from repeated ones where most come in batches."""

from core.basics.exact import Array
from core.events.columns.batch import Batch
from core.events.columns.seen import SeenRows
from core.events.envelope import Event
from core.events.identity import Intake


class BatchIntake(Intake):
    """A row gets a fingerprint only when its `event_id` comes again."""

    def __init__(self) -> None:
        super().__init__()
        self.rows = SeenRows()
        """Takes the rows whose `keys` it has not seen. The others are for `admit`."""

    @staticmethod
    def keys(batch: Batch) -> Array:
        return batch.texts("event_id").hashes ^ hash(batch.entity)

    def admit(self, event: Event) -> bool:
        if found := self.rows.see(hash(event.event_id) ^ hash(event.entity)):
            batch, row = found
            super().admit(batch.event(row))
        return super().admit(event)
