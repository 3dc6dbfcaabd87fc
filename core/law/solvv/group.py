"""§ 3(1) no. 1, KWG § 10a(6): what members owe each other is no risk of the group."""

from collections.abc import Collection, Iterator, Sequence
from itertools import permutations

import numpy as np

from core.basics.errors import Refused
from core.basics.exact import Mask
from core.basics.language import Phrase
from core.book.groups.copies import id_in_group
from core.book.groups.membership import members_in
from core.book.rows import Rows
from core.engine.choice import Choice
from core.engine.day import Day, Scope
from core.engine.lines import Doubt, Gap, Lines, noted_once
from core.engine.regime import Exemption
from core.events.bank.group import ZeroWeight
from core.events.membership import SEPARATOR
from core.events.vocabulary import Kind

_TABLES = ("position", "trade")
_NOT_DEDUCTED = Doubt(
    "consolidated_by",
    Phrase(
        "Capital that members hold in each other is left out, so the group's own_funds must be stated "
        "without it (KWG § 10a(6), (7)). Confirm that with consolidated_by."
    ),
    "consolidation_unconfirmed",
)


def _in_full(day: Day) -> set[str]:
    return day.book.members.keys() - set(day.options.proportional_members or ())


def _names_one_of(day: Day, rows: Rows, members: Collection[str], column: str = "counterparty") -> Mask:
    return np.isin(rows.follow(column).entity_id, day.book.names["entity"].known(members))


def names_a_member(day: Day, rows: Rows, column: str = "counterparty") -> Mask:
    if not day.book.members:
        return np.zeros(len(rows), np.bool_)
    # Only a share of a claim on a proportional member cancels out, so the whole stays in.
    return _names_one_of(day, rows, _in_full(day) if column == "counterparty" else day.book.members, column)


def members_apart(day: Day) -> list[str]:
    """KWG § 10a(6) sentence 12: those whose market positions net with no other member's."""
    stated, netting = day.options.market_netting, set[str]()
    if stated and stated.is_allowed:
        netting = _in_full(day).intersection(stated.members or day.book.members)
    return sorted(day.book.members.keys() - netting)


def holders(rows: Rows, members: Sequence[str]) -> Choice[str]:
    """Which of these members each row's id begins with. The empty name stands for none of them."""
    ids, codes = rows.table.ids.of(rows.index), np.zeros(len(rows), np.int32)
    for code, member in enumerate(members, 1):
        codes[np.strings.startswith(ids, member + SEPARATOR)] = code
    return Choice(codes, ["", *members])


def _is_capital(rows: Rows) -> Mask:
    if rows.table.name != "position":
        return np.zeros(len(rows), np.bool_)
    return np.asarray((rows.kind == Kind.EQUITY.code) | rows.counts_as_capital)


def cancels_out(day: Day, rows: Rows, owed: Rows) -> Mask:
    """Where a row bears no market risk, as the counterparty in `owed` is a member that it may net with.

    Capital in a member is deducted, and so always does.
    """
    inside = names_a_member(day, owed)
    if not (apart := members_apart(day)) or not inside.any():
        return inside
    theirs = np.zeros(len(rows), np.int32)
    for code, member in enumerate(apart, 1):
        theirs[_names_one_of(day, owed, [member])] = code
    return np.asarray(inside & ((holders(rows, apart).codes == theirs) | _is_capital(owed)))


def capital_findings(day: Day, scope: Scope) -> Iterator[Lines]:
    if day.book.members and not day.options.consolidated_by:
        rows = day.book.rows("position", scope["position"])
        held = rows.where(rows.live & names_a_member(day, rows))
        yield from noted_once(held.where(_is_capital(held) | held.subordinated), _NOT_DEDUCTED)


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
    for member in day.options.proportional_members or ():
        yield Doubt(
            f"member:{member}",
            Phrase(
                "Member {member} and the claims on it count in full, as KWG § 10a(11) is not calculated. "
                "State only the group's share of its own funds.",
                member=member,
            ),
            "member_in_full",
        )
    yield from _unmarked_members(day)
    yield from _weightless_outsiders(day)


def _weightless_outsiders(day: Day) -> Iterator[Doubt]:
    """Right for a company of a wider group, but wrong for a member that has left."""
    if not day.options.members or not day.book.tables["counterparty"].uses("zero_weight"):
        return
    parties = day.book.rows("counterparty")
    outside = ~np.isin(parties.entity_id, day.book.names["entity"].known(_in_full(day)))
    for place in (
        (parties.live & outside & (parties.zero_weight == ZeroWeight.GROUP.code)).nonzero()[0].tolist()
    ):
        id = parties.id_at(place)
        yield Doubt(
            f"counterparty:{id}",
            Phrase(
                "Claims on {id} weigh 0 % by KWG § 10c(1), but it is no fully consolidated member of "
                "this group.",
                id=id,
            ),
            "zero_weight_outside_group",
        )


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
