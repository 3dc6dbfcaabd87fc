"""Writes docs/reference from the help texts, the settings' descriptions and the routes' docstrings."""

from collections import Counter, defaultdict
from enum import Enum
from functools import cache
from inspect import cleandoc
from typing import Literal, get_args, get_origin

import typer

from solvwatch.api.app import create_app
from solvwatch.api.middleware.permissions import need_of
from solvwatch.api.routes.health import OPEN_PATHS
from solvwatch.cli.app import app
from solvwatch.settings import PREFIX, Settings
from tests.support.places import ROOT

FOLDER = ROOT / "docs/reference"
NOTE = "<!-- Written by `make docs` from the code. Change the text there. -->"
COMMON_FROM = 5  # An option that so many commands share is described once.

COMMANDS = """\
`solvwatch COMMAND --help` prints the same. Dates are written YYYY-MM-DD, and in a table a figure whose input
is missing reads `unknown`. `SOLVWATCH_API_TOKEN` is sent to the monitor if it is set. Errors and progress go
to standard error. `--lang de` also holds for JSON; help and some headings stay English.

| Exit code | Means |
|---|---|
| 0 | Done; for `assess`, `status` and `close`, compliant or warning |
| 1 | Failed: no monitor answers, a port is in use, a folder or server cannot be used |
| 2 | Refused: a faulty file, argument or setting, an unknown entity, a day that has not ended, a reject |
| 3 | Breach |
| 4 | Incomplete: an input is missing |"""

SETTINGS = """\
`solvwatch serve` reads these variables at its start. An empty one counts as unset. One that cannot be read,
or half a channel such as recipients without a host, stops the start with exit code 2.
[Kafka and Redis](../operator/servers.md), [channels](../operator/channels.md) and
[access](../operator/security.md) say how they work together.

A [secret](../operator/security.md#secrets) has a second name that ends in `_FILE`, for a file that holds its
value. The commands' own variables stand with [their options](commands.md#common-options)."""

ROUTES = """\
[HTTP API](../integrator/api.md) describes the result, the errors and the languages, and `/docs` on a running
monitor every field. **Role** is what a [token](../operator/security.md#tokens) needs. A field in brackets is
optional."""


def one_line(text):
    return " ".join((text or "").split()).replace("|", "\\|")


def table(header, rows):
    lines = [f"| {' | '.join(map(one_line, row))} |" for row in (header, *rows)]
    return "\n".join([lines[0], "|---" * len(header) + "|", *lines[1:]])


def page(title, *parts):
    return "\n\n".join([f"# {title}", NOTE, *filter(None, parts)]) + "\n"


def listed(names):
    return ", ".join(f"`{name}`" for name in names)


def choices_of(kind):
    if get_origin(kind) is Literal:
        return list(get_args(kind))
    if isinstance(kind, type) and issubclass(kind, Enum):
        return [member.value for member in kind]
    return [choice for part in get_args(kind) for choice in choices_of(part)]


def as_typed(default):
    value = default.value if isinstance(default, Enum) else default
    if isinstance(value, bool):
        return f"`{str(value).lower()}`"
    return "" if value in (None, "", (), []) else f"`{value}`"


def spelling(parameter):
    if parameter.param_type_name == "argument":
        return (parameter.metavar or parameter.name.upper()).strip("[].") + (
            "…" if parameter.nargs == -1 else ""
        )
    if parameter.is_flag:
        return parameter.opts[0]
    choices = choices_of(parameter.type_descriptor.annotation)
    return f"{parameter.opts[0]} {'|'.join(choices) or parameter.metavar or parameter.name.upper()}"


def option_row(parameter):
    default = "" if parameter.default is False else as_typed(parameter.default)
    names = [spelling(parameter), *parameter.opts[1:]]
    fallbacks = [as_typed(parameter.envvar), default]
    return listed(names), ", else ".join(filter(None, fallbacks)), parameter.help


def usage(name, command):
    words = [spelling(each) if each.required else f"[{spelling(each)}]" for each in command.params]
    lines = [f"solvwatch {name}"]
    for word in words:
        if len(lines[-1] + word) > 100:
            lines.append("   ")
        lines[-1] += f" {word}"
    return "```\n" + "\n".join(lines) + "\n```"


@cache
def all_commands():
    return typer.main.get_command(app).commands


def commands():
    found = all_commands()
    uses = Counter(option_row(each) for command in found.values() for each in command.params)
    common = sorted(row for row, count in uses.items() if count >= COMMON_FROM)
    header = ("Option", "Default", "Meaning")
    parts = [" · ".join(f"[{name}](#{name})" for name in found), COMMANDS]
    parts += ["## Common options", table(header, common)]
    for name, command in found.items():
        own = [row for row in map(option_row, command.params) if row not in common]
        parts += [f"## {name}", usage(name, command), cleandoc(command.help), own and table(header, own)]
    return page("Commands", *parts)


def settings():
    rows = []
    for name, field in Settings.model_fields.items():
        variable = PREFIX + name.upper()
        names = [variable, f"{variable}_FILE"] if name in Settings.secret_fields() else [variable]
        choices = choices_of(field.annotation)
        meaning = f"{field.description or ''} {f'One of {listed(choices)}.' if choices else ''}"
        rows.append((listed(names), as_typed(field.default), meaning))
    return page("Settings", SETTINGS, table(("Variable", "Default", "Meaning"), rows))


def body_fields(operation, models):
    for media in operation.get("requestBody", {}).get("content", {}).values():
        schema = media.get("schema", {})
        model = models[schema["$ref"].rpartition("/")[2]] if "$ref" in schema else schema
        yield from ((name, name in model.get("required", ())) for name in model.get("properties", ()))


def taken_by(operation, models):
    parameters = operation.get("parameters", ())
    query = [(each["name"], each.get("required")) for each in parameters if each["in"] == "query"]
    return " ".join(
        f"{place}: {', '.join(f'`{name}`' if needed else f'[`{name}`]' for name, needed in fields)}."
        for place, fields in (("Query", query), ("Body", list(body_fields(operation, models))))
        if fields
    )


@cache
def http_app():
    return create_app(monitor=None)


def routes():
    api = http_app()
    described = api.openapi()
    topics = defaultdict(list)
    for path, operations in sorted(described["paths"].items()):
        for verb, operation in operations.items():
            method = verb.upper()
            role = "" if path in OPEN_PATHS else f"`{need_of(api.routes, method, path).role}`"
            takes = taken_by(operation, described["components"]["schemas"])
            row = (f"`{method} {path}`", role, f"{operation.get('description', '')} {takes}")
            topics[operation["tags"][0].capitalize()].append(row)
    header = ("Route", "Role", "Does")
    return page("Routes", ROUTES, *(f"## {name}\n\n{table(header, topics[name])}" for name in sorted(topics)))


PAGES = {"commands.md": commands, "settings.md": settings, "routes.md": routes}

if __name__ == "__main__":
    for file, write in PAGES.items():
        (FOLDER / file).write_text(write(), encoding="utf-8")
