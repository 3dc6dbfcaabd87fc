from typing import Annotated

import typer

from solvwatch.basics.entities import segment
from solvwatch.cli.basics.options import DEFAULT_URL, AsJson, Entity, Url, connect
from solvwatch.cli.basics.output import complain, say_answer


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

    answer = connect(url).about(entity).post(f"/erasures/{segment(counterparty)}")
    receipt = ErasureReceipt.model_validate(answer)
    erased = f"The monitor holds no name for {receipt.counterparty} any more; {receipt.names} erased now."
    say_answer(answer, as_json, erased, "Kafka's topics keep their records until their retention ends.")
    if receipt.append_only_file is AppendOnlyFile.REFUSED:
        complain("Redis refused BGREWRITEAOF, so its file still holds the name. Have its operator run it.")
        raise typer.Exit(1)
