"""The tokens that a running monitor accepts."""

import hmac
from pathlib import Path

import structlog

from core.basics.errors import Refused
from solvwatch.access.callers import UNNAMED, Caller, Role
from solvwatch.access.token_file import Grant, digest, read_grants

log = structlog.get_logger(__name__)


class Keyring:
    def __init__(self, unnamed_token: str | None = None, file: Path | None = None) -> None:
        """Refuses a file that is broken from the start."""
        self._unnamed = digest(unnamed_token) if unnamed_token else None
        self._file = file
        self._fault: str | None = None
        if file is not None:
            read_grants(file)

    @property
    def is_in_use(self) -> bool:
        """It follows the settings, never the file's content: revoking the last token opens nothing."""
        return self._unnamed is not None or self._file is not None

    def holder_of(self, token: str) -> Caller | None:
        given = digest(token)
        for grant in self._grants():
            if hmac.compare_digest(given, grant.sha256):
                return grant.caller()
        return UNNAMED if self._unnamed and hmac.compare_digest(given, self._unnamed) else None

    def releasers(self) -> list[str]:
        return [grant.name for grant in self._grants() if Role.RELEASE in grant.roles]

    def problems(self) -> list[str]:
        self._grants()
        return ["tokens: the file is broken or missing; the log has the cause"] if self._fault else []

    def _grants(self) -> list[Grant]:
        """Read each time: the file is small, and a time stamp can miss a revocation."""
        if self._file is None:
            return []
        try:
            grants = read_grants(self._file)
        except Refused as refusal:
            if self._fault != str(refusal):
                log.error("named_tokens_locked_out", cause=str(refusal))
            self._fault = str(refusal)
            return []
        self._fault = None
        return grants
