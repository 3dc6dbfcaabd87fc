"""Checks the chains, and calculates every sealed close again from the archived events."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

from pydantic import ValidationError

from core.errors import Refused
from core.events.institution import MIDNIGHT
from core.result import Close, Value
from core.schedule import berlin_instant
from streams.archive.chain import Chain
from streams.archive.folders import Folder, folders_in
from streams.archive.records import Damaged
from streams.assessor.recompute import Moment, closes_of
from streams.assessor.restatements import differences
from streams.store.journal import Entry, EntryKind, counting_events
from streams.store.losses import SUBJECT_PREFIX


class Verdict(Value):
    entity: str
    records: int = 0
    closes: int = 0
    last_hash: str | None = None
    faults: list[str]


def _close_faults(entity: str, entries: Sequence[Entry]) -> Iterator[str]:
    by_position: defaultdict[int, list[Close]] = defaultdict(list)
    for entry in entries:
        if entry.kind is EntryKind.CLOSE:
            close = Close.model_validate_json(entry.body)
            by_position[close.journal_position].append(close)
    for run in _runs(by_position, entries):
        position, dates = run[-1].journal_position, [close.date for close in run]
        events = counting_events(entries[:position])
        again = closes_of(entity, events, dates, Moment(position, run[-1].sealed_at, dates[-1]))
        for sealed, recomputed in zip(run, again, strict=True):
            # A loss on the topic leaves no event, so its gap is taken from the close.
            recomputed = recomputed.with_gaps(
                [gap for gap in sealed.gaps if gap.subject.startswith(SUBJECT_PREFIX)]
            )
            for each in differences(sealed, recomputed):
                what = f"close {sealed.date}, revision {sealed.revision}"
                yield f"{what}: {each.field} was sealed as {each.before} and recomputes to {each.after}"


def _runs(by_position: dict[int, list[Close]], entries: Sequence[Entry]) -> Iterator[list[Close]]:
    """Closes that one replay gives: their dates ascend, and nothing between them came late."""
    run: list[Close] = []
    for position, closes in sorted(by_position.items()):
        for close in sorted(closes, key=lambda each: each.date):
            if run:
                between = entries[run[-1].journal_position : position]
                late = any(entry.earliest and entry.earliest < _latest_cutoff(run[-1]) for entry in between)
                if late or close.date <= run[-1].date:
                    yield run
                    run = []
            run.append(close)
    if run:
        yield run


def _latest_cutoff(close: Close) -> dt.datetime:
    """An entity event of the same date can still move the cut-off."""
    return max(close.cutoff, berlin_instant(close.date, MIDNIGHT))


def verify_folder(folder: Folder, known_hashes: set[str]) -> Verdict | None:
    """Takes the hashes that it finds out of `known_hashes`."""
    try:
        head = folder.head()
    except Damaged as damage:
        return Verdict(entity=folder.path.name, faults=[str(damage)])
    if head is None:
        return None
    chain = Chain(folder, head)
    entries = list(chain.entries())
    known_hashes -= chain.hashes
    faults = chain.faults
    if not faults:
        try:
            faults = list(_close_faults(head.entity, entries))
        except (Refused, ValidationError) as error:
            faults = [f"{folder.path.name}: an archived event or close cannot be read: {error}"]
    closes = sum(entry.kind is EntryKind.CLOSE for entry in entries)
    return Verdict(
        entity=head.entity, records=len(entries), closes=closes, last_hash=head.hash, faults=faults
    )


def verify(archive: Path, known_hashes: Sequence[str] = ()) -> list[Verdict]:
    """`known_hashes` were noted elsewhere earlier; each must still be in a chain."""
    unseen = set(known_hashes)
    verdicts = [verdict for folder in folders_in(archive) if (verdict := verify_folder(folder, unseen))]
    if unseen:
        faults = [f"no intact record has the hash {each}" for each in sorted(unseen)]
        verdicts.append(Verdict(entity="(expected hashes)", faults=faults))
    return verdicts
