from typing import Annotated

import typer

from solvwatch.basics.entities import entity_path, segment
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url, connect
from solvwatch.cli.basics.output import complain, say, say_json


def erase(
    counterparty: Annotated[str, typer.Argument(metavar="COUNTERPARTY", help="The counterparty's id.")],
    entity: Entity = None,
    url: Url = DEFAULT_URL,
    as_json: AsJson = False,
) -> None:
    """Erase a counterparty's name for good, § 3(3). Its id and every figure stay.

    Exit codes: 0 erased, 1 no service or Redis's file still holds the name, 2 refused.
    """
    from streams.basics.views import AppendOnlyFile, ErasureReceipt

    client = connect(url)
    answer = client.post(f"{entity_path(client.entity(entity))}/erasures/{segment(counterparty)}")
    receipt = ErasureReceipt.model_validate(answer)
    if as_json:
        say_json(answer)
    else:
        say(f"The monitor holds no name for {receipt.counterparty} any more; {receipt.names} erased now.")
        say("Kafka's topics keep their records until their retention ends.")
    if receipt.append_only_file is AppendOnlyFile.REFUSED:
        complain("Redis refused BGREWRITEAOF, so its file still holds the name. Have its operator run it.")
        raise typer.Exit(1)
