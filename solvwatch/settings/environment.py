"""Reading the variables, and refusing them without quoting a secret."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar, get_args

from pydantic import SecretStr, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from core.basics.errors import Refused

PREFIX = "SOLVWATCH_"
_MAX_SECRET_BYTES = 16 * 1024


def _is_secret(kind: Any) -> bool:
    return kind is SecretStr or any(map(_is_secret, get_args(kind)))


class Environment(BaseSettings):
    model_config = SettingsConfigDict(env_prefix=PREFIX, env_ignore_empty=True, frozen=True)

    @classmethod
    def secret_fields(cls) -> list[str]:
        return [name for name, field in cls.model_fields.items() if _is_secret(field.annotation)]

    def secrets(self) -> list[str]:
        """The texts that must not reach a log or an answer."""
        return [text for field in self.secret_fields() if (text := revealed(getattr(self, field)))]

    def _lacking(self, needs: Iterable[tuple[str, str]]) -> list[str]:
        return [
            f"{variable(given)} is set, but {variable(needed)} is not"
            for given, needed in needs
            if getattr(self, given) and not getattr(self, needed)
        ]


SomeSettings = TypeVar("SomeSettings", bound=Environment)


def from_environment(kind: type[SomeSettings]) -> SomeSettings:
    from_files: dict[str, Any] = {
        field: _secret_in(Path(path), variable(field))
        for field in kind.secret_fields()
        if (path := os.environ.get(f"{variable(field)}_FILE"))
    }
    try:
        return kind(**from_files)
    except ValidationError as invalid:
        raise refusal_of(invalid) from None


def _secret_in(path: Path, name: str) -> str:
    """No refusal names the path: it may be the secret itself, put into the wrong variable."""
    if os.environ.get(name):
        raise Refused(f"set either {name} or {name}_FILE, not both")
    try:
        with path.open("rb") as file:
            content = file.read(_MAX_SECRET_BYTES + 1)
        lines = content.decode("utf-8-sig").rstrip("\r\n").split("\n")
    except OSError as error:
        raise Refused(f"{name}_FILE: cannot read the file: {error.strerror}") from None
    except UnicodeDecodeError:
        raise Refused(f"{name}_FILE: the file is not UTF-8") from None
    if len(content) > _MAX_SECRET_BYTES or len(lines) > 1 or not lines[0]:
        raise Refused(f"{name}_FILE: expected a file that holds the value on one line")
    return lines[0]


def refusal_of(invalid: ValidationError, field_prefix: str = "") -> Refused:
    """Names each variable and its fault. Pydantic's own text quotes the values, and some are secret."""
    faults = [
        (f"{variable(field_prefix + str(error['loc'][0]))}: " if error["loc"] else "")
        + error["msg"].removeprefix("Value error, ")
        for error in invalid.errors()
    ]
    return Refused("; ".join(faults))


def revealed(secret: SecretStr | None) -> str | None:
    return secret.get_secret_value() if secret else None


def variable(field: str) -> str:
    return PREFIX + field.upper()
