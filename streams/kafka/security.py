"""TLS and SASL towards the broker."""

import ssl
from typing import Any

from aiokafka.conn import collect_hosts, create_conn
from aiokafka.errors import KafkaError, UnsupportedSaslMechanismError

from streams.basics.config import KafkaSecurity
from streams.basics.errors import Unavailable

_PROBE_MS = 3000
_AUTHENTICATION_FAILED = 58


def _tls_context(security: KafkaSecurity) -> ssl.SSLContext:
    try:
        context = ssl.create_default_context(cafile=security.ca_file)
    except OSError as error:
        raise Unavailable(f"the CA file for Kafka, {security.ca_file}, cannot be used: {error}") from None
    if security.cert_file:
        try:
            # Without a password of ours, OpenSSL would ask for one on the terminal.
            context.load_cert_chain(security.cert_file, security.key_file, password=lambda: b"")
        except OSError as error:
            raise Unavailable(
                f"the client certificate for Kafka, {security.cert_file}, or its key cannot be used "
                f"(both must be unencrypted PEM): {error}"
            ) from None
    elif security.key_file:
        raise Unavailable("a key file is set for Kafka, but no certificate file")
    return context


def security_options(security: KafkaSecurity) -> dict[str, Any]:
    """A setting that the protocol would ignore is refused, lest the user believe that it protects them."""
    protocol = security.protocol
    options: dict[str, Any] = {"security_protocol": protocol}
    if protocol.endswith("SSL"):
        options["ssl_context"] = _tls_context(security)
    elif security.ca_file or security.cert_file or security.key_file:
        raise Unavailable(f"certificate files are set for Kafka, but {protocol} uses no TLS")
    if protocol.startswith("SASL"):
        if not (security.username and security.password):
            raise Unavailable(f"Kafka with {protocol} needs a user name and a password")
        options["sasl_mechanism"] = security.sasl_mechanism
        options["sasl_plain_username"] = security.username
        options["sasl_plain_password"] = security.password
    elif security.username or security.password:
        raise Unavailable(f"a user name or password is set for Kafka, but {protocol} uses no SASL")
    return options


async def refusal(servers: str, security: KafkaSecurity) -> str | None:
    """Why the first broker turns us away, if it does. aiokafka only says that it cannot bootstrap."""
    try:
        host, port, _ = collect_hosts(servers, randomize=False)[0]
        (await create_conn(host, port, request_timeout_ms=_PROBE_MS, **security_options(security))).close()
    except ssl.SSLCertVerificationError as error:
        return f"its certificate is not trusted: {error.verify_message}"
    except UnsupportedSaslMechanismError:
        return f"it does not offer the SASL mechanism {security.sasl_mechanism}"
    except (KafkaError, ssl.SSLError, ConnectionResetError, TimeoutError) as error:
        if getattr(error, "errno", None) == _AUTHENTICATION_FAILED:
            return f"it refuses the user name or password ({security.sasl_mechanism})"
        return (
            f"the handshake failed ({type(error).__name__}); check that this port speaks "
            f"{security.protocol}, and whether it asks for a client certificate"
        )
    except (OSError, ValueError) as error:
        return str(error)
    return None
