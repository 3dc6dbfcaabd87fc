"""Mail addresses as people write them, and as SMTP carries them."""

from email.errors import MessageError
from email.headerregistry import Address

import idna


def checked_address(address: str) -> str:
    """The address as written, or a ValueError."""
    ascii_address(address)
    return address.strip()


def ascii_address(address: str) -> str:
    """A domain with an umlaut in its IDNA form (RFC 5890), which every server takes."""
    name, _, domain = address.strip().rpartition("@")
    if not name.isascii():
        raise ValueError(f"{address!r} is not a mail address that every server takes: use ASCII before the @")
    try:
        return Address(addr_spec=f"{name}@{ascii_host(domain)}").addr_spec
    except (ValueError, IndexError, MessageError):  # the parser raises all three
        raise ValueError(f"{address!r} is not a mail address of the form name@domain") from None


def ascii_host(host: str) -> str:
    """Python's own codec would turn ß into ss, which is another domain."""
    return host if host.isascii() else idna.encode(host, uts46=True).decode()


def mailbox(address: str) -> str:
    """The same for two spellings of one address."""
    return ascii_address(address).lower()
