"""The last defence of a secret: a library may quote one in an error message."""

from collections.abc import Iterable


def redacted(text: str, secrets: Iterable[str]) -> str:
    for secret in sorted(secrets, key=len, reverse=True):
        # Messages often hold the repr of a string, or of its bytes.
        for spelling in (secret, repr(secret)[1:-1], repr(secret.encode(errors="replace"))[2:-1]):
            text = text.replace(spelling, "[secret]")
    return text
