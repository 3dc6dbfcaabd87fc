"""The option `--lang`."""

import functools
import inspect
from collections.abc import Callable
from contextlib import ExitStack
from typing import Annotated, Any

import typer

from core.basics.language import Language, speaking

# They print no finding, or they write and check what is stored, which no reader's language may colour.
WITHOUT_LANGUAGE = {"serve", "demo", "rebuild", "backup", "verify", "schema", "template", "token"}


def _speak(context: typer.Context, chosen: str) -> str:
    # The caller's stack outlasts the command, so that its error is printed in the language too.
    stack = context.find_object(ExitStack) or context.with_resource(ExitStack())
    stack.enter_context(speaking(Language(chosen)))
    return chosen


_OPTION = typer.Option(
    "--lang",
    envvar="SOLVWATCH_LANGUAGE",
    case_sensitive=False,
    callback=_speak,
    is_eager=True,
    help="The language of findings, reasons and faults.",
)


def with_language(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(lang: Language = Language.ENGLISH, **arguments: Any) -> None:
        command(**arguments)

    kind = Annotated[Language, _OPTION]
    added = inspect.Parameter(
        "lang", inspect.Parameter.KEYWORD_ONLY, default=Language.ENGLISH, annotation=kind
    )
    signature = inspect.signature(command)
    run.__signature__ = signature.replace(parameters=[*signature.parameters.values(), added])  # type: ignore[attr-defined]
    return run
