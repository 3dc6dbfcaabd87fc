"""The language in which the running request or command answers."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import StrEnum


class Language(StrEnum):
    ENGLISH = "en"
    GERMAN = "de"


_chosen = ContextVar("language", default=Language.ENGLISH)


def language() -> Language:
    return _chosen.get()


@contextmanager
def speaking(chosen: Language) -> Iterator[None]:
    token = _chosen.set(chosen)
    try:
        yield
    finally:
        _chosen.reset(token)
