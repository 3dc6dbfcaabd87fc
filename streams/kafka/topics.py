from dataclasses import dataclass

EVENTS = "solvwatch.events"
REJECTS = "solvwatch.rejects"
ALERTS = "solvwatch.alerts"

# For a topic that does not exist yet; one that does is used as it is.
PARTITIONS = {EVENTS: 4, REJECTS: 1, ALERTS: 1}

RECEIPT_HEADER = "solvwatch-receipt"
LOAD_HEADER = "solvwatch-load"
MARKER_HEADER = "solvwatch-marker"


@dataclass(frozen=True)
class Topics:
    """The names of one installation among those that share a cluster."""

    prefix: str = ""

    def named(self, name: str) -> str:
        return f"{self.prefix}.{name}" if self.prefix else name

    @property
    def events(self) -> str:
        return self.named(EVENTS)

    @property
    def rejects(self) -> str:
        return self.named(REJECTS)

    @property
    def alerts(self) -> str:
        return self.named(ALERTS)

    @property
    def partitions(self) -> dict[str, int]:
        return {self.named(name): count for name, count in PARTITIONS.items()}
