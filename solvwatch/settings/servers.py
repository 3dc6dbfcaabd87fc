"""Where Kafka and Redis are, and how to reach them."""

from typing import Self
from urllib.parse import parse_qs, quote, unquote, urlsplit

from pydantic import FilePath, SecretStr, model_validator

from solvwatch.settings.environment import PREFIX, Environment, revealed, variable
from solvwatch.settings.values import KafkaProtocol, KafkaServers, Prefix, RedisUrl, SaslMechanism
from streams.store.addresses import sentinels_in


class ServerSettings(Environment):
    """The user's own servers. Each one unset is started embedded."""

    kafka: KafkaServers | None = None
    kafka_security: KafkaProtocol = "PLAINTEXT"
    kafka_ca_file: FilePath | None = None
    kafka_cert_file: FilePath | None = None
    kafka_key_file: FilePath | None = None
    kafka_sasl_mechanism: SaslMechanism = "PLAIN"
    kafka_username: str | None = None
    kafka_password: SecretStr | None = None
    redis: RedisUrl | None = None
    redis_ca_file: FilePath | None = None
    prefix: Prefix = ""

    @model_validator(mode="after")
    def _refuse_protection_without_effect(self) -> Self:
        """A certificate or password that is silently ignored would look like protection."""
        faults = self._lacking([("kafka_key_file", "kafka_cert_file")])
        protocol = f"{PREFIX}KAFKA_SECURITY is {self.kafka_security}"
        if self.kafka_security != "PLAINTEXT" and not self.kafka:
            faults.append(f"{protocol}, but {PREFIX}KAFKA is not set")
        login = ["kafka_username", "kafka_password"]
        unused = [] if self.kafka_security.endswith("SSL") else ["kafka_ca_file", "kafka_cert_file"]
        if self.kafka_security.startswith("SASL"):
            faults += [
                f"{protocol}, but {variable(key)} is not set" for key in login if not getattr(self, key)
            ]
        else:
            unused += login
        faults += [f"{variable(key)} is set, but {protocol}" for key in unused if getattr(self, key)]
        if self.redis_ca_file and not (revealed(self.redis) or "").lower().startswith("rediss"):
            faults.append(f"{PREFIX}REDIS_CA_FILE is set, but {PREFIX}REDIS does not begin with rediss://")
        if faults:
            raise ValueError("; ".join(faults))
        return self

    def secrets(self) -> list[str]:
        stated = revealed(self.redis) or ""
        sentinels = sentinels_in(stated)
        url = urlsplit(sentinels.url if sentinels else stated)
        passwords = parse_qs(url.query).get("password", [])
        if sentinels and (password := sentinels.login.get("password")):
            passwords += [password, quote(password, safe="")]
        if url.password:
            passwords += [url.password, unquote(url.password)]
        # A URL without a password is only an address, which a message may name.
        return [text for text in super().secrets() if passwords or text != revealed(self.redis)] + passwords
