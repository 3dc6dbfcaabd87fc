"""Checks the chains, and calculates every sealed close again from the archived events."""

import datetime as dt
from collections.abc import Iterator, Sequence
from pathlib import Path

from pydantic import ValidationError

from core.basics.errors import Refused
from core.engine.result import Close, Difference, Value
from core.engine.rules_version import RULES
from streams.archive.chain import Chain
from streams.archive.folders import Folder, folders_in
from streams.archive.records import Damaged
from streams.closing.replaying import replayed
from streams.closing.restatements import differences, measure_differences
from streams.store.closes import Voiding
from streams.store.entries import Entry, EntryKind

_PLAIN_BYTES = 2**29


class OlderClose(Value):
    """Its chain and inputs are proved. Its figures are those of other rules, which is no fault."""

    date: dt.date
    revision: int
    rules: str
    """Also the number of the release that recomputes it."""
    would_change: list[Difference]


class Verdict(Value):
    entity: str
    records: int = 0
    closes: int = 0
    voided: int = 0
    """Of the closes. They are recomputed like the others."""
    last_hash: str | None = None
    faults: list[str]
    older_closes: list[OlderClose] = []  # noqa: RUF012


def _recomputed(entity: str, entries: Sequence[Entry]) -> tuple[list[str], list[OlderClose]]:
    faults, closes, older = list[str](), list[Close](), list[OlderClose]()
    for entry in entries:
        if entry.kind is EntryKind.CLOSE:
            close = Close.model_validate_json(entry.body)
            if close.entity == entity and 0 < close.journal_position < entry.id.number:
                closes.append(close)
            else:
                faults.append(f"{_named(close)}: its inputs are not among the records before it")
    for sealed, again in replayed(entity, closes, entries):
        found = list(differences(sealed, again)) + [
            each.model_copy(update={"field": f"{name}:{each.field}"})
            for name, changed in measure_differences(sealed, again, sealed.measures).items()
            for each in changed
        ]
        if sealed.rules == RULES:
            faults += [
                f"{_named(sealed)}: {each.field} was sealed as {each.before} and recomputes to {each.after}"
                for each in found
            ]
        else:
            older.append(
                OlderClose(date=sealed.date, revision=sealed.revision, rules=sealed.rules, would_change=found)
            )
    return faults, older


def _voided(entries: Sequence[Entry]) -> tuple[int, list[str]]:
    """How many closes are void, and where a voiding or a close sealed anew does not fit those before it."""
    standing, void = dict[dt.date, list[int]](), dict[dt.date, int]()
    count, faults = 0, list[str]()
    for entry in entries:
        if entry.kind is EntryKind.CLOSE:
            close = Close.model_validate_json(entry.body)
            standing.setdefault(close.date, []).append(close.revision)
            if close.revision <= void.get(close.date, 0):
                faults.append(f"{_named(close)}: that revision was voided before")
        elif entry.kind is EntryKind.VOID:
            for date, revision in Voiding.model_validate_json(entry.body).revisions.items():
                sealed, void[date] = standing.pop(date, []), revision
                count += len(sealed)
                if sealed[-1:] != [revision]:
                    faults.append(f"close {date}, revision {revision}: voided, but not the latest one sealed")
    return count, faults


def _named(close: Close) -> str:
    return f"close {close.date}, revision {close.revision}"


def _held(chain: Chain) -> Iterator[Entry]:
    """Only an archive too large to hold as text is compressed meanwhile."""
    size = 0
    for entry in chain.plain_entries():
        size += len(entry.body)
        yield entry if size <= _PLAIN_BYTES else entry.compressed()


def verify_folder(folder: Folder, known_hashes: set[str]) -> Verdict | None:
    """Takes the hashes that it finds out of `known_hashes`."""
    try:
        head = folder.head()
    except Damaged as damage:
        return Verdict(entity=folder.path.name, faults=[str(damage)])
    if head is None:
        return None
    chain = Chain(folder, head)
    entries = list(_held(chain))
    known_hashes -= chain.hashes
    faults, older, voided = chain.faults, list[OlderClose](), 0
    if not faults:
        try:
            faults, older = _recomputed(head.entity, entries)
            voided, misfits = _voided(entries)
            faults += misfits
        except (Refused, ValidationError, UnicodeDecodeError) as error:
            faults = [f"{folder.path.name}: an archived event or close cannot be read: {error}"]
    closes = sum(entry.kind is EntryKind.CLOSE for entry in entries)
    return Verdict(
        entity=head.entity,
        records=len(entries),
        closes=closes,
        voided=voided,
        last_hash=head.hash,
        faults=faults,
        older_closes=older,
    )


def verify(archive: Path, known_hashes: Sequence[str] = ()) -> list[Verdict]:
    """`known_hashes` were noted elsewhere earlier; each must still be in a chain."""
    unseen = set(known_hashes)
    verdicts = [verdict for folder in folders_in(archive) if (verdict := verify_folder(folder, unseen))]
    if unseen:
        faults = [f"no intact record has the hash {each}" for each in sorted(unseen)]
        verdicts.append(Verdict(entity="(expected hashes)", faults=faults))
    return verdicts
