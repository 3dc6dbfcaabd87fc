"""The mapping that the monitor keeps for each entity and source."""

import datetime as dt
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self
from uuid import uuid4

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events import Event, event_from
from core.events.account_mapping import AccountMapping
from core.events.fields import quoted
from core.events.positions import Position
from solvwatch.bookkeeping.account_suggestions import Assignment
from solvwatch.files.common.mapping import MappingFile
from solvwatch.files.sources.source import Source
from solvwatch.files.tables.ledger import IGNORE, Ledger
from solvwatch.files.tables.list_settings import OF_LOANS
from streams.worker.monitor import Monitor

UNNAMED_SOURCE = "default"
_NAME = Phrase("the kept mapping")
_PERIOD = re.compile(
    r"\d|\b(jan|feb|mär|maer|mrz|mar|apr|mai|may|jun|jul|aug|sep|okt|oct|nov|dez|dec)", re.IGNORECASE
)


@dataclass(frozen=True)
class KeptMapping:
    entity: str
    source: str
    event: AccountMapping | None

    @classmethod
    async def of(cls, monitor: Monitor, entity: str, source: str) -> Self:
        if entity not in await monitor.entities():
            return cls(entity, source, None)
        event = await monitor.look(entity, lambda live: live.book.records.latest(AccountMapping, source))
        return cls(entity, source, event)

    def file(self) -> MappingFile:
        if not self.event or not self.event.toml:
            return MappingFile(_NAME)
        return MappingFile.load(Source(_NAME, self.event.toml.encode()))

    def events_for(self, mapping: MappingFile, now: dt.datetime) -> list[Event]:
        """None if it is kept already."""
        if mapping.sections == self.file().sections:
            return []
        # An event counts once its time has passed, and this one must count at once.
        at, revision = now - dt.timedelta(seconds=1), 0
        if self.event and self.event.at >= at:
            at, revision = self.event.at, self.event.revision + 1
        envelope = {
            "event_id": f"mapping-{uuid4().hex}",
            "entity": self.entity,
            "at": at,
            "revision": revision,
        }
        return [
            event_from(envelope | {"type": "account_mapping", "id": self.source, "toml": mapping.as_toml()})
        ]


def assigned(mapping: MappingFile, assignments: Mapping[str, Assignment | None]) -> MappingFile:
    """With these accounts' entries replaced; None takes an entry out."""
    if not assignments:
        return mapping
    replaced = set(map(_number, assignments))
    accounts = {
        key: rule for key, rule in mapping.section("accounts").items() if _number(key) not in replaced
    }
    for key, rule in assignments.items():
        if isinstance(rule, dict):
            rule = {name: value for name, value in rule.items() if value is not None}
            if "name" in rule:
                raise Refused(
                    Phrase(
                        "account {key}: a kept assignment holds no name, which could not be erased",
                        key=quoted(key),
                    )
                )
        if rule is not None:
            accounts[key] = rule
    changed = _with_section(mapping, "accounts", dict(sorted(accounts.items())))
    Ledger(MappingFile(changed.name, changed.sections))
    return changed


def answered(mapping: MappingFile, answers: Mapping[str, str], lists: Sequence[str]) -> MappingFile:
    """A position's field, such as `kind`, is answered for these lists only; other settings go to [table].

    An empty answer takes the earlier one back.
    """
    of_lists = {*Position.model_fields, *OF_LOANS}
    fields = {setting: choice for setting, choice in answers.items() if setting in of_lists}
    if settings := {setting: choice for setting, choice in answers.items() if setting not in fields}:
        mapping = _with_section(mapping, "table", _updated(mapping.section("table"), settings))
    if fields:
        held = mapping.section("lists")
        entries = {key: _updated(_list_entry(mapping, key), fields) for key in lists}
        mapping = _with_section(mapping, "lists", _updated(held, entries))
    return mapping


def answers_in(mapping: MappingFile, lists: Sequence[str]) -> dict[str, str]:
    entries = [mapping.sections.get("table"), *(_list_entry(mapping, key) for key in lists)]
    given = (item for entry in entries if isinstance(entry, dict) for item in entry.items())
    return {setting: choice for setting, choice in given if isinstance(choice, str)}


def _list_entry(mapping: MappingFile, key: str) -> dict[str, Any]:
    lists = mapping.sections.get("lists")
    entry = lists.get(key) if isinstance(lists, dict) else None
    return entry if isinstance(entry, dict) else {}


def _updated(entries: dict[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in {**entries, **changes}.items() if value not in ("", {})}


def lasting(answers: Mapping[str, str]) -> dict[str, str]:
    """A column such as "Saldo März" is next month's comparison, so that answer must be asked for again."""
    return {
        setting: choice
        for setting, choice in answers.items()
        if not (setting.endswith("_column") and _PERIOD.search(choice))
    }


def entries_for(mapping: MappingFile, numbers: Sequence[str]) -> list[Assignment | None]:
    """For each account the entry that covers it, as it is written."""
    if not numbers:
        return []
    rules = map(Ledger(MappingFile(mapping.name, mapping.sections)).account, numbers)
    written = mapping.sections.get("accounts", {})
    return [None if rule is None else IGNORE if rule.ignored else written[rule.key] for rule in rules]


def spelt_out(entry: Assignment | None) -> Assignment | None:
    return {"kind": entry} if isinstance(entry, str) and entry != IGNORE else entry


def _with_section(mapping: MappingFile, name: str, section: dict[str, Any]) -> MappingFile:
    return MappingFile(mapping.name, _updated(mapping.sections, {name: section}))


def _number(key: str) -> str:
    return key.lstrip("0") if key.isdecimal() else key
