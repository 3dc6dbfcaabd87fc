"""A Redis URL that names Sentinels: redis+sentinel://user:password@host:port,host:port/NAME/0."""

import re
from typing import NamedTuple
from urllib.parse import parse_qsl, unquote, urlencode

_URL = re.compile(r"(rediss?)\+sentinel://([^/?#]*@)?([^/?#@]+)/([^/?#]+)(?:/([0-9]*))?(?:\?([^#]*))?")
_HOST = re.compile(r"(?:\[([0-9a-fA-F:]+)\]|([^\s:\[\]]+))(?::([0-9]{1,5}))?")
_SENTINEL_PORT = 26379
_LOGIN = ("sentinel_username", "sentinel_password")


class Sentinels(NamedTuple):
    addresses: list[tuple[str, int]]
    name: str
    login: dict[str, str]
    """For the Sentinels themselves; the one before the @ is for Redis."""
    url: str
    """Of the primary, whose host the Sentinels are yet to name."""


def sentinels_in(url: str) -> Sentinels | None:
    """None for a URL of one server. The error quotes nothing, since the URL holds passwords."""
    if not url.partition("://")[0].endswith("+sentinel"):
        return None
    unreadable = ValueError("expected a URL such as redis+sentinel://host1:26379,host2:26379/NAME/0")
    if not (parts := _URL.fullmatch(url)):
        raise unreadable
    scheme, login, hosts, name, database, query = parts.groups("")
    addresses = []
    for host in hosts.split(","):
        found = _HOST.fullmatch(host.strip())
        if not found or not 0 < (port := int(found[3] or _SENTINEL_PORT)) < 65536:
            raise unreadable
        addresses.append((found[1] or found[2], port))
    options = dict(parse_qsl(query))
    own = {key.removeprefix("sentinel_"): options.pop(key) for key in _LOGIN if key in options}
    primary = f"{scheme}://{login}primary.invalid/{database or 0}?{urlencode(options)}"
    return Sentinels(addresses, unquote(name), own, primary)
