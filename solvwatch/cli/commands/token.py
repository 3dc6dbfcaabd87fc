from pathlib import Path
from typing import Annotated

import typer

from core.basics.errors import Refused
from solvwatch.access.callers import Role
from solvwatch.cli.basics.options import AsJson
from solvwatch.cli.basics.output import complain, say_answer, say_json, say_table


def token(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="The person or system that holds it.")
    ] = None,
    *,
    role: Annotated[list[Role] | None, typer.Option(help="What it allows; repeat for several.")] = None,
    entity: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Limit it; repeat for several. By default all.")
    ] = None,
    revoke: Annotated[bool, typer.Option("--revoke", help="End the token of NAME.")] = False,
    listing: Annotated[bool, typer.Option("--list", help="Show names, roles and entities.")] = False,
    file: Annotated[
        Path | None,
        typer.Option("--file", metavar="FILE", envvar="SOLVWATCH_TOKENS_FILE", help="The tokens file."),
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Create, list or revoke a named token. A running monitor follows at once.

    A new token is printed once; the file keeps only its hash.
    """
    from solvwatch.access.token_file import create_token, revoke_token

    if file is None:
        raise Refused("name the tokens file with SOLVWATCH_TOKENS_FILE or --file")
    if listing and not (name or role or entity or revoke):
        _list(file, as_json=as_json)
    elif name and revoke and not (role or entity or listing):
        revoke_token(file, name)
        say_answer({"revoked": name}, as_json, f"The token of {name} is revoked.")
    elif name and role and not (revoke or listing):
        created = create_token(file, name, role, entity or ())
        say_answer({"name": name, "token": created}, as_json, created)
        complain(f"Hand this token to {name}; it cannot be shown again.")
    else:
        raise Refused("give one of: NAME --role ROLE [--entity ID]; NAME --revoke; --list")


def _list(file: Path, *, as_json: bool) -> None:
    from solvwatch.access.token_file import read_grants

    grants = read_grants(file)
    if as_json:
        say_json([grant.model_dump(mode="json", exclude={"sha256"}) for grant in grants])
        return
    rows = [(each.name, ", ".join(each.roles), ", ".join(each.entities or ["(all)"])) for each in grants]
    say_table([("Name", "Roles", "Entities"), *rows], "<<<")
