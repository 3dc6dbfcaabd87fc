"""What a single variable may hold."""

import re
from typing import Annotated, Any, Literal
from urllib.parse import urlsplit

from pydantic import AfterValidator, BeforeValidator, Field, SecretStr
from pydantic_settings import NoDecode

from streams.store.server.addresses import sentinels_in

_MAILBOX = re.compile(r"[^\s@<>,;]+@[^\s@<>,;]+")
_WEEK = 7 * 86_400


def _split_at_commas(value: Any) -> Any:
    return [part.strip() for part in value.split(",") if part.strip()] if isinstance(value, str) else value


def _lower(value: Any) -> Any:
    return value.lower() if isinstance(value, str) else value


def _upper(value: Any) -> Any:
    return value.upper() if isinstance(value, str) else value


def _mailbox(value: str) -> str:
    if not _MAILBOX.fullmatch(value):
        raise ValueError(f"{value!r} is not a plain e-mail address such as name@example.org")
    return value


def _host_and_port(value: str) -> str:
    servers = _split_at_commas(value)
    matches = [re.fullmatch(r"[^\s/@]+:([0-9]{1,5})", server) for server in servers]
    if not servers or not all(match and 0 < int(match[1]) < 65536 for match in matches):
        raise ValueError("expected host:port, such as localhost:9092")
    return ",".join(servers)


def _has_host(url: str, *schemes: str) -> bool:
    try:
        parts = urlsplit(url)
        return parts.scheme in schemes and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def is_http_url(url: str) -> bool:
    return _has_host(url, "http", "https") and url.isprintable() and " " not in url


def _redis_url(url: SecretStr) -> SecretStr:
    value = url.get_secret_value()
    if not (sentinels_in(value) or _has_host(value, "redis", "rediss") or value.startswith("unix:///")):
        raise ValueError("expected a URL such as redis://localhost:6379/0")
    return url


def _prefix(value: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]{0,39}|", value):
        raise ValueError("expected up to 40 ASCII letters, digits, - and _, such as test")
    return value


def _http_url(url: SecretStr) -> SecretStr:
    if not is_http_url(url.get_secret_value()):
        raise ValueError("expected a URL that begins with http:// or https://")
    return url


def _token(token: SecretStr) -> SecretStr:
    if not re.fullmatch(r"[!-~]+", token.get_secret_value()):
        raise ValueError("expected ASCII letters, digits and signs, without spaces")
    return token


Mailbox = Annotated[str, AfterValidator(_mailbox)]
Recipients = Annotated[tuple[Mailbox, ...], NoDecode, BeforeValidator(_split_at_commas)]
LogLevel = Annotated[Literal["debug", "info", "warning", "error"], BeforeValidator(_lower)]
SmtpSecurity = Annotated[Literal["starttls", "tls", "none"], BeforeValidator(_lower)]
KafkaProtocol = Annotated[Literal["PLAINTEXT", "SSL", "SASL_PLAINTEXT", "SASL_SSL"], BeforeValidator(_upper)]
SaslMechanism = Annotated[Literal["PLAIN", "SCRAM-SHA-256", "SCRAM-SHA-512"], BeforeValidator(_upper)]
KafkaServers = Annotated[str, AfterValidator(_host_and_port)]
RedisUrl = Annotated[SecretStr, AfterValidator(_redis_url)]
Prefix = Annotated[str, AfterValidator(_prefix)]
SecretUrl = Annotated[SecretStr, AfterValidator(_http_url)]
Token = Annotated[SecretStr, AfterValidator(_token)]
Seconds = Annotated[float, Field(gt=0, le=_WEEK, allow_inf_nan=False)]
