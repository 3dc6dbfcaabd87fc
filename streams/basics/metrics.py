"""The Prometheus metrics that one process counts itself."""

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector


class Metrics:
    def __init__(self) -> None:
        self.registry = own = CollectorRegistry()
        ProcessCollector(registry=own)
        self.ready = Gauge("solvwatch_ready", "1 while /readyz answers 200", registry=own)
        self.store_up = Gauge("solvwatch_redis_up", "1 while the primary answers", registry=own)
        self.events = Counter("solvwatch_events", "Lines read from the topic", ["outcome"], registry=own)
        self.closes = Counter("solvwatch_closes", "Revisions sealed", ["status"], registry=own)
        self.messages = Counter("solvwatch_messages", "Notices and alerts issued", ["kind"], registry=own)
        self.deliveries = Counter("solvwatch_deliveries", "Attempts", ["channel", "state"], registry=own)
        self.close_seconds = Histogram("solvwatch_close_seconds", "Time to recompute and seal", registry=own)
