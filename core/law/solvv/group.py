"""§ 3(1) no. 1: what members owe each other is no risk of the group."""

from collections.abc import Iterator
from itertools import permutations

import numpy as np

from core.basics.errors import Refused
from core.basics.exact import Mask
from core.basics.language import Phrase
from core.book.groups.copies import id_in_group
from core.book.groups.membership import members_in
from core.book.rows import Rows
from core.engine.day import Day, Scope
from core.engine.lines import Doubt, Gap
from core.engine.regime import Exemption

_TABLES = ("position", "trade")


def names_a_member(day: Day, rows: Rows, column: str = "counterparty") -> Mask:
    if not day.book.members:
        return np.zeros(len(rows), np.bool_)
    return np.isin(rows.follow(column).entity_id, day.book.names["entity"].known(day.book.members))


def outside_the_group(day: Day, scope: Scope) -> Scope:
    if not day.book.members:
        return scope
    inside = {table: names_a_member(day, day.book.rows(table, scope[table])) for table in _TABLES}
    return {**scope, **{table: scope[table][~inside[table]] for table in _TABLES}}


def exemption(day: Day, subject: Rows) -> Exemption | None:
    if subject.table.name not in _TABLES or not names_a_member(day, subject).any():
        return None
    member = day.book.names["entity"][subject.follow("counterparty").entity_id[0]]
    return Exemption(
        "§ 3(1)", Phrase("inside the group: its counterparty is the member {member}", member=member)
    )


def findings(day: Day) -> Iterator[Gap | Doubt]:
    book = day.book
    if members_in(book) != book.members.keys():
        raise Refused(Phrase("members: a what-if cannot change the members of a group"))
    for member in day.options.members or ():
        if member not in book.members:
            yield Gap(
                f"member:{member}",
                Phrase(
                    "Member {member} is left out: no entity event of it is known that names {entity} "
                    "in consolidated_in.",
                    member=member,
                    entity=day.entity,
                ),
                "unknown_member",
            )
        elif not book.members[member]:
            yield Gap(
                f"member:{member}",
                Phrase("No position or trade of member {member} is known.", member=member),
                "empty_member",
            )
    yield from _unmarked_members(day)


def _unmarked_members(day: Day) -> Iterator[Doubt]:
    alike = (id_in_group(*pair) for pair in permutations(day.book.members, 2))
    parties = day.book.rows("counterparty", np.array(day.book.names["counterparty"].known(alike), np.int64))
    for place in (parties.live & (parties.entity_id == 0)).nonzero()[0].tolist():
        id = parties.id_at(place)
        yield Doubt(
            f"counterparty:{id}",
            Phrase(
                "Counterparty {id} has the id of a member but no entity_id, so it counts as outside "
                "the group.",
                id=id,
            ),
            "member_as_outsider",
        )
