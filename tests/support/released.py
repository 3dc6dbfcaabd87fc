"""The public names, as lists of words under a heading, and what a change has broken of them.

`python -m tests.support.released` records new names. It refuses to record a break.
"""

import inspect
import sys
from enum import Enum
from pathlib import Path
from typing import Literal, get_args, get_origin, get_type_hints

from pydantic import BaseModel
from pydantic_core import to_json
from typer.main import get_command

import solvwatch
from core.events.catalogue import BY_TYPE, TRADES_BY_PRODUCT
from core.events.institution import Entity
from core.law.regimes import regime_named
from solvwatch.api.app import create_app
from solvwatch.cli.app import app
from solvwatch.cli.basics.exit_codes import ExitCode
from solvwatch.settings import PREFIX, Settings

RECORD = Path(__file__).parents[1] / "releases" / "released-names.txt"
EVENT_MODELS = {type: model for type, model in BY_TYPE.items() if type != "trade"}
EVENT_MODELS |= {f"trade/{product}": model for product, model in TRADES_BY_PRODUCT.items()}
_ORDERED = ("event ", "arguments ")


def _leaves(annotation):
    if get_origin(annotation) is Literal or not get_args(annotation):
        return [annotation]
    return [leaf for each in get_args(annotation) for leaf in _leaves(each)]


def _is_a(leaf, kind):
    return isinstance(leaf, type) and issubclass(leaf, kind)


def _values(annotation):
    for leaf in _leaves(annotation):
        if get_origin(leaf) is Literal:
            yield from map(str, get_args(leaf))
        elif _is_a(leaf, Enum):
            yield from (str(member.value) for member in leaf)


def _with_default(name, field):
    if field.is_required():
        return name
    return f"{name}={to_json(field.get_default(call_default_factory=True)).decode().replace(' ', '_')}"


def _event(path, model):
    fields = {field.alias or name: field for name, field in model.model_fields.items()}
    yield f"event {path}", [_with_default(name, field) for name, field in fields.items()]
    for name, field in fields.items():
        yield f"values {path}.{name}", [*_values(field.annotation)] if name != "type" else []
        for leaf in _leaves(field.annotation):
            if _is_a(leaf, BaseModel):
                yield from _event(f"{path}.{name}", leaf)


def _python():
    yield "python", solvwatch.__all__
    for name in solvwatch.__all__:
        exported = getattr(solvwatch, name)
        if inspect.isfunction(exported):
            yield f"python {name}", inspect.signature(exported).parameters
    yield "python Result", solvwatch.Result.model_fields
    yield "python Status", solvwatch.Status.__members__
    yield "python MappingFile", [name for name in ["load"] if hasattr(solvwatch.MappingFile, name)]
    yield "arguments ReadOptions", inspect.signature(solvwatch.ReadOptions).parameters


def _command(path, command):
    options = [each for each in command.params if each.param_type_name == "option"]
    yield (
        f"command {path}",
        [path.split()[-1], *(flag for each in options for flag in each.opts + each.secondary_opts)],
    )
    yield f"arguments {path}", [each.name for each in command.params if each not in options]
    hints = get_type_hints(command.callback) if command.callback else {}
    for each in command.params:
        yield f"values {path} {each.opts[0]}", _values(hints.get(each.name))
        yield f"variable {path} {each.opts[0]}", [each.envvar] if each.envvar else []
    for name, inner in getattr(command, "commands", {}).items():
        yield from _command(f"{path} {name}", inner)


def _http():
    described = create_app(monitor=None).openapi()
    for path, operations in described["paths"].items():
        yield f"route {path}", map(str.upper, operations)
        for method, operation in operations.items():
            asked = [each["name"] for each in operation.get("parameters", []) if each["in"] != "path"]
            yield f"query {method.upper()} {path}", asked
    for name, schema in described["components"]["schemas"].items():
        yield f"answer {name}", schema.get("properties") or map(str, schema.get("enum", []))


def _settings():
    secret_files = [f"{name}_file" for name in Settings.secret_fields()]
    yield "settings", [PREFIX + name.upper() for name in [*Settings.model_fields, *secret_files]]
    for name, field in Settings.model_fields.items():
        yield f"values {PREFIX}{name.upper()}", _values(field.annotation)


def current():
    found = [*_python(), *_command("solvwatch", get_command(app)), *_http(), *_settings()]
    found.append(("exit codes", [f"{code.name.lower()}={code.value}" for code in ExitCode]))
    for regime in _values(Entity.model_fields["regime"].annotation):
        found.append((f"rows {regime}", [str(row.number) for row in regime_named(regime).form]))
    for type, model in EVENT_MODELS.items():
        found += _event(type, model)
    names = {}
    for heading, words in found:
        names.setdefault(heading, []).extend(words)
    return {heading: list(dict.fromkeys(words)) for heading, words in sorted(names.items()) if words}


def recorded():
    lines = RECORD.read_text(encoding="utf-8").splitlines() if RECORD.exists() else []
    return {heading: words.split() for heading, _, words in (line.partition(": ") for line in lines)}


def breaks(before, now):
    for heading, words in before.items():
        found = now.get(heading, [])
        if lost := [word for word in words if word not in found]:
            yield f"{heading}: gone or changed: {' '.join(lost)}"
        elif heading.startswith(_ORDERED) and [word for word in found if word in words] != words:
            yield f"{heading}: the order has changed"
        elif heading.startswith("event ") and (new := [w for w in found if w not in words and "=" not in w]):
            yield f"{heading}: a new field needs a default: {' '.join(new)}"


if __name__ == "__main__":
    names = current()
    if broken := list(breaks(recorded(), names)):
        sys.exit("\n".join(broken))
    text = "".join(f"{heading}: {' '.join(words)}\n" for heading, words in names.items())
    RECORD.write_text(text, encoding="utf-8")
