from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from alerts.channels import Channel


@dataclass(frozen=True)
class KafkaSecurity:
    protocol: Literal["PLAINTEXT", "SSL", "SASL_PLAINTEXT", "SASL_SSL"] = "PLAINTEXT"
    ca_file: Path | None = None
    """By default the system's authorities. Certificates and host names are always verified."""
    cert_file: Path | None = None
    key_file: Path | None = None
    sasl_mechanism: Literal["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"] = "PLAIN"
    username: str | None = None
    password: str | None = field(default=None, repr=False)


@dataclass(frozen=True)
class Oversight:
    """When people are asked, and when they are warned. Times are seconds."""

    two_person_release: bool = False
    hold_seconds: float = 86_400
    """0 holds nothing."""
    release_reminder: float = 900
    release_escalation: float = 3600
    lag_limit: float = 300
    close_overdue: float = 900
    """Counted from the end of the grace period."""
    delivery_overdue: float = 900
    filing_reminder: float = 86_400
    mail_to_office: bool = False
    """Whether the letters' recipients are the board's office, whose mail reaches no authority."""
    clock_settling: float = 3600


@dataclass(frozen=True)
class MonitorConfig:
    kafka: str
    """host:port, or several of them separated by commas."""
    redis: str = field(repr=False)
    archive: Path
    close_grace: float = 60
    channels: Sequence[Channel] = ()
    """The alerts topic is always added to these."""
    kafka_security: KafkaSecurity = KafkaSecurity()
    redis_ca_file: Path | None = None
    oversight: Oversight = Oversight()
    history_days: int = 45
    """Older history is held by the archive alone; 0 keeps all of it in Redis."""
    prefix: str = ""
    """Stands before the names of topics and keys, so that installations can share servers."""
