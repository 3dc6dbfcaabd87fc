"""Which of an account's statements for one time is the latest, and the revision that says so."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise

from core.basics.dates import to_micros
from core.basics.errors import Refused
from core.basics.language import Phrase
from solvwatch.files.common.records import Note, Statement
from solvwatch.files.common.standing import Standing

SECOND = 10**6
"""A revision is the creation time in seconds, followed by six digits of the sequence number."""
_BELOW_STATEMENTS = 10**12


def own_revision(statement: Statement) -> int:
    seconds = to_micros(statement.created) // 10**6 if statement.created else 0
    return seconds - _BELOW_STATEMENTS if statement.is_interim else _with_sequence(statement, seconds)


def latest(statements: Sequence[Statement], before: Statement | None) -> Statement:
    """By sequence number, then by the chain of balances, then by the time of creation."""
    left = [each for each in statements if not each.is_interim] or list(statements)
    numbering = {(each.format, bool(each.sequence), bool(each.sequence or each.page)) for each in left}
    if len(numbering) == 1:
        last = max((each.sequence or 0, each.page) for each in left)
        left = [each for each in left if (each.sequence or 0, each.page) == last]
    if not left[0].is_interim:
        left = _ends_of_chain(left, before)
    if all(each.created for each in left):
        newest = max(each.created for each in left if each.created)
        left = [each for each in left if each.created == newest]
    chosen = max(left, key=own_revision)
    if rival := next((each for each in left if each.closing != chosen.closing), None):
        raise Refused(
            Phrase(
                "account {number} closes on {date} with {closing} in {place} and with {closing_2} in "
                "{place_2}; neither sequence numbers, opening balances nor times tell which is "
                "later. Leave the earlier one out",
                number=chosen.number,
                date=chosen.date,
                closing=chosen.closing,
                place=chosen.place,
                closing_2=rival.closing,
                place_2=rival.place,
            )
        )
    return chosen


def _ends_of_chain(statements: list[Statement], before: Statement | None) -> list[Statement]:
    links = {(each.opening, each.closing) for each in statements}
    openings = Counter(opening for opening, _ in links)
    # Two that open alike and were made at different times are one statement and its reissue.
    if len(openings) == 1 and len({each.created for each in statements}) > 1:
        return statements
    closings = Counter(closing for _, closing in links)
    ends = {closing for closing, count in closings.items() if count > openings[closing]}
    if not ends and before:  # the day ends where it began
        ends = {before.closing}
    return [each for each in statements if each.closing in ends] or statements


def revision_among(chosen: Statement, statements: Sequence[Statement]) -> int:
    """Its own, unless that would lose to one of the others when it is sent again alone."""
    others = {(each.opening, each.closing, own_revision(each)) for each in statements}
    rivals = [revision for _, closing, revision in others if closing != chosen.closing]
    revision = own_revision(chosen)
    if not rivals or revision > max(rivals):
        return revision
    return _with_sequence(chosen, max(rivals) // SECOND + len(rivals))


def revision_beside(held: Standing, chosen: Statement, statements: Sequence[Statement]) -> int:
    """The revision where the monitor has a statement's balance for the same time."""
    revision = revision_among(chosen, statements)
    if chosen.is_interim:
        return revision
    sequence, held_sequence = (chosen.sequence or 0) % SECOND, held.revision % SECOND
    are_alike = (revision < SECOND) == (held.revision < SECOND)  # MT940 and camt count apart
    if sequence and held_sequence and sequence != held_sequence and are_alike:
        is_in_order = (sequence > held_sequence) == (revision > held.revision)
        return revision if is_in_order else _with_sequence(chosen, held.revision // SECOND)
    if held.amount == chosen.closing and sequence == held_sequence:
        return max(revision, held.revision)  # it is the held one again
    if held.amount == chosen.closing or revision > held.revision:
        return revision
    follows = held.amount == chosen.opening
    is_among = any(each.closing == held.amount for each in statements)
    if is_among or (follows and (revision == held.revision or not are_alike)):
        return _with_sequence(chosen, held.revision // SECOND + 1)
    if follows or revision == held.revision:
        raise Refused(
            Phrase(
                "the monitor holds {amount} for account {number} on {date}, and it is not clear "
                "which statement is later; send all statements of that day together, or undo that "
                "load",
                amount=held.amount,
                number=chosen.number,
                date=chosen.date,
            )
        )
    return revision


def _with_sequence(statement: Statement, seconds: int) -> int:
    return seconds * SECOND + (statement.sequence or 0) % SECOND


def breaks(days: Sequence[Sequence[Statement]]) -> Iterator[Note]:
    """Where a statement opens with a balance that none before it closed with. `days` is oldest first."""
    final = [kept for day in days if (kept := [each for each in day if not each.is_interim])]
    for before, day in pairwise([[], *final]):
        starts = {}
        for each in sorted(day, key=lambda each: (each.sequence or 0, each.page, own_revision(each))):
            others = [*before, *(other for other in day if _may_precede(other, each))]
            if each.opening is not None and all(other.closing != each.opening for other in others):
                starts[each.opening] = each
        for start in list(starts.values())[0 if before else 1 :]:
            yield Note(
                start.file,
                Phrase(
                    "the chain of balances of account {number} is broken: the statement of {date} "
                    "opens with {opening}, and none before it closes with that; one may be missing",
                    number=start.number,
                    date=start.date,
                    opening=start.opening,
                ),
            )


def _may_precede(one: Statement, other: Statement) -> bool:
    is_later = one.format == other.format and 0 < (other.sequence or 0) < (one.sequence or 0)
    return one.opening != other.opening and not is_later
