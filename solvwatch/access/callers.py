from dataclasses import dataclass
from enum import StrEnum


class Role(StrEnum):
    """None includes another."""

    READ = "read"
    WRITE = "write"
    RELEASE = "release"
    MANAGE = "manage"


@dataclass(frozen=True)
class Caller:
    name: str | None
    roles: frozenset[Role]
    entities: frozenset[str] | None = None
    """None for all, present and future."""

    def covers(self, entity: str) -> bool:
        return self.entities is None or entity in self.entities


# A release is a named person's act.
UNNAMED = Caller(None, frozenset({Role.READ, Role.WRITE}))
# Without credentials. The release route turns it down for its lack of a name.
LOCAL_USER = Caller(None, frozenset(Role))
