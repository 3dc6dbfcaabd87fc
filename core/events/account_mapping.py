"""How an entity's files are read. No rule looks at it."""

from typing import Annotated, Literal

from pydantic import StringConstraints

from core.events.envelope import Identified


class AccountMapping(Identified):
    """The mapping file that the monitor keeps for the source `id`."""

    type: Literal["account_mapping"]
    toml: Annotated[str, StringConstraints(strict=True)]
