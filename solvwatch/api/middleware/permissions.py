"""What a request needs of its caller. A route that declares nothing gets the strictest reading."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar
from urllib.parse import unquote

from fastapi.routing import iter_route_contexts
from starlette.routing import BaseRoute

from core.basics.language import Phrase
from solvwatch.access.callers import Caller, Role

Endpoint = TypeVar("Endpoint", bound=Callable[..., Any])

SAFE_METHODS = ("GET", "HEAD")
REFERENCE_ASSETS = "/static-offline-docs"
_REFERENCE_PAGES = ("/docs", "/openapi.json")
_roles: dict[object, Role] = {}
_minding_entities: set[object] = set()


def needs(role: Role) -> Callable[[Endpoint], Endpoint]:
    """Marks a POST that needs another role than `write`."""

    def marked(endpoint: Endpoint) -> Endpoint:
        _roles[endpoint] = role
        return endpoint

    return marked


def read_only(endpoint: Endpoint) -> Endpoint:
    """Marks a POST that stores nothing, so that the role `read` is the one it needs."""
    return needs(Role.READ)(endpoint)


def minds_entities(endpoint: Endpoint) -> Endpoint:
    """Opens a route without `{entity}` to limited tokens: it keeps to `CurrentCaller`'s entities itself."""
    _minding_entities.add(endpoint)
    return endpoint


@dataclass(frozen=True)
class Need:
    role: Role
    entity: str | None
    spans_entities: bool

    def refusal_of(self, caller: Caller) -> str | None:
        if self.role not in caller.roles:
            return Phrase("the token lacks the role '{role}'", role=self.role)
        if self.entity is not None and not caller.covers(self.entity):
            return Phrase("the token is limited to other entities")
        if self.spans_entities and caller.entities is not None:
            return Phrase("the token is limited to some entities, and this path is not about one of them")
        return None


def need_of(routes: Iterable[BaseRoute], method: str, path: str) -> Need:
    # The template decides, or an id such as "release" could choose the role.
    template, endpoint, entity = path, None, None
    for route in iter_route_contexts(list(routes)):
        if method in (route.methods or ()) and (found := route.path_regex.match(path)):
            template, endpoint = route.path or path, route.endpoint
            entity = found.groupdict().get("entity")
            break
    if method in SAFE_METHODS:
        role = Role.READ
    elif template.endswith("/release"):
        role = Role.RELEASE
    else:
        role = _roles.get(endpoint, Role.WRITE)
    if entity is not None:
        return Need(role, unquote(entity), spans_entities=False)
    is_reference = template in _REFERENCE_PAGES or template.startswith(f"{REFERENCE_ASSETS}/")
    return Need(role, None, spans_entities=not (is_reference or endpoint in _minding_entities))
