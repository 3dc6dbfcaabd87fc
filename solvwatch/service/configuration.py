"""The settings as the monitor takes them."""

from collections.abc import Sequence
from dataclasses import fields

from alerts.channels import Channel
from solvwatch.service.servers import Servers
from solvwatch.settings import ServerSettings, Settings, revealed
from streams.basics.config import KafkaSecurity, MonitorConfig, Oversight


def kafka_security(settings: ServerSettings) -> KafkaSecurity:
    return KafkaSecurity(
        protocol=settings.kafka_security,
        ca_file=settings.kafka_ca_file,
        cert_file=settings.kafka_cert_file,
        key_file=settings.kafka_key_file,
        sasl_mechanism=settings.kafka_sasl_mechanism,
        username=settings.kafka_username,
        password=revealed(settings.kafka_password),
    )


def monitor_config(settings: Settings, servers: Servers, channels: Sequence[Channel]) -> MonitorConfig:
    return MonitorConfig(
        kafka=servers.kafka,
        redis=servers.redis,
        archive=servers.archive,
        close_grace=settings.close_grace,
        history_days=settings.history_days,
        channels=channels,
        kafka_security=kafka_security(settings),
        redis_ca_file=settings.redis_ca_file,
        prefix=settings.prefix,
        oversight=Oversight(**{each.name: getattr(settings, each.name) for each in fields(Oversight)}),
    )
