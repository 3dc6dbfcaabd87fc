"""Where Kafka and Redis are, and how to reach them."""

from typing import Self
from urllib.parse import parse_qs, quote, unquote, urlsplit

from pydantic import Field, FilePath, SecretStr, model_validator

from solvwatch.settings.environment import PREFIX, Environment, revealed, variable
from solvwatch.settings.values import KafkaProtocol, KafkaServers, Prefix, RedisUrl, SaslMechanism
from streams.store.server.addresses import sentinels_in


class ServerSettings(Environment):
    """The user's own servers. Each one unset is started embedded."""

    kafka: KafkaServers | None = Field(
        default=None,
        description="`host:port`; several are separated by commas. Unset, the broker is embedded.",
    )
    kafka_security: KafkaProtocol = Field(default="PLAINTEXT", description="How the brokers are reached.")
    kafka_ca_file: FilePath | None = Field(
        default=None, description="PEM certificates to verify the brokers against; by default the system's."
    )
    kafka_cert_file: FilePath | None = Field(
        default=None, description="The monitor's own PEM certificate, where the brokers ask for one."
    )
    kafka_key_file: FilePath | None = Field(default=None, description="That certificate's unencrypted key.")
    kafka_sasl_mechanism: SaslMechanism = Field(default="PLAIN", description="The kind of SASL login.")
    kafka_username: str | None = Field(default=None, description="Needed with SASL.")
    kafka_password: SecretStr | None = Field(default=None, description="Needed with SASL.")
    redis: RedisUrl | None = Field(
        default=None,
        description="`redis://host:6379/0`, `rediss://user:password@host:6379/0` for TLS and an ACL user, "
        "or `redis+sentinel://…`. Unset, the store is embedded.",
    )
    redis_ca_file: FilePath | None = Field(
        default=None, description="PEM certificates to verify Redis against, beside the system's."
    )
    prefix: Prefix = Field(
        default="",
        description="Stands before topics and keys, so that installations can share servers. Up to 40 "
        "letters, digits, `-` and `_`.",
    )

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
