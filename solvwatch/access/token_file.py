"""The file of named tokens. It holds their hashes only."""

import hashlib
import os
import secrets
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated, Literal, Self

from filelock import FileLock
from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError, model_validator

from alerts.basics.disk import write_synced
from core.basics.errors import Refused
from core.events.fields import Id
from solvwatch.access.callers import Caller, Role
from solvwatch.basics.errors import Failed

_MAX_NAME_LENGTH = 100


def digest(token: str) -> str:
    """A token has 256 random bits, so a slow hash would add nothing."""
    return hashlib.sha256(token.encode()).hexdigest()


def _name(name: str) -> str:
    if not (0 < len(name) <= _MAX_NAME_LENGTH and name.isprintable() and name.split() == name.split(" ")):
        raise ValueError(f"expected 1 to {_MAX_NAME_LENGTH} printable characters, without spare spaces")
    return name


class Grant(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    name: Annotated[str, AfterValidator(_name)]
    sha256: str = Field(pattern="^[0-9a-f]{64}$")
    roles: Annotated[tuple[Role, ...], Field(min_length=1)]
    entities: Annotated[tuple[Id, ...], Field(min_length=1)] | None
    """Without a default: a line lost in editing must not widen a token to all entities."""

    def caller(self) -> Caller:
        entities = None if self.entities is None else frozenset(self.entities)
        return Caller(self.name, frozenset(self.roles), entities)


class _Content(BaseModel):
    model_config = ConfigDict(extra="forbid")

    format: Literal[1]
    tokens: list[Grant]

    @model_validator(mode="after")
    def _check(self) -> Self:
        names = {grant.name.casefold() for grant in self.tokens}
        if not len(names) == len({grant.sha256 for grant in self.tokens}) == len(self.tokens):
            raise ValueError("two tokens have the same name or hash")
        return self


def _first_fault(invalid: ValidationError) -> str:
    error = invalid.errors()[0]
    # An unknown key may be a secret, where the variable names the wrong file.
    place = error["loc"][:-1] if error["type"] == "extra_forbidden" else error["loc"]
    cause = error["msg"].removeprefix("Value error, ")
    return f"{'.'.join(map(str, place))}: {cause}" if place else cause


def read_grants(path: Path) -> list[Grant]:
    try:
        return _Content.model_validate_json(path.read_bytes()).tokens
    except OSError as error:
        raise Refused(f"cannot read the tokens file {path}: {error.strerror}") from None
    except ValidationError as invalid:
        raise Refused(f"the tokens file {path} is broken: {_first_fault(invalid)}") from None


def create_token(path: Path, name: str, roles: Sequence[Role], entities: Sequence[str]) -> str:
    token = f"swt_{secrets.token_urlsafe(32)}"
    try:
        grant = Grant(
            name=name,
            sha256=digest(token),
            roles=tuple(dict.fromkeys(roles)),
            entities=tuple(dict.fromkeys(entities)) or None,
        )
    except ValidationError as invalid:
        raise Refused(_first_fault(invalid)) from None
    with _editing(path) as grants:
        if any(other.name.casefold() == name.casefold() for other in grants):
            raise Refused(f"{name!r} has a token already; revoke it first")
        grants.append(grant)
    return token


def revoke_token(path: Path, name: str) -> None:
    with _editing(path) as grants:
        kept = [grant for grant in grants if grant.name.casefold() != name.casefold()]
        if len(kept) == len(grants):
            raise Refused(f"{name!r} has no token in {path}")
        grants[:] = kept


@contextmanager
def _editing(path: Path) -> Iterator[list[Grant]]:
    """Under a lock, or a creation at the same moment could bring a revoked token back."""
    path = Path(os.path.realpath(path))
    try:
        with FileLock(f"{path}.lock", timeout=30):
            grants = read_grants(path) if path.exists() else []
            yield grants
            _replace(path, _Content(format=1, tokens=grants).model_dump_json(indent=2) + "\n")
    except OSError as error:
        raise Failed(f"cannot write the tokens file {path}: {error.strerror or error}") from error


def _replace(path: Path, text: str) -> None:
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        draft = Path(scratch, path.name)
        write_synced(draft, text.encode())
        draft.chmod(0o600)
        with suppress(FileNotFoundError, PermissionError):  # the monitor may read it as another user
            before = path.stat()
            draft.chmod(before.st_mode)
            os.chown(draft, before.st_uid, before.st_gid)
        draft.replace(path)
