"""FIX execution reports and trade capture reports as trades. A trade keeps the id of its first report."""

import datetime as dt
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple, Self

from core.basics.errors import Refused
from core.basics.language import Phrase
from core.events.fields import quoted
from solvwatch.files.bank_messages.fix_ids import ReportIds
from solvwatch.files.bank_messages.fix_messages import BEGIN, Tag, messages_in
from solvwatch.files.bank_messages.fix_reports import Action, Report, links_of, origin_of, report_in
from solvwatch.files.bank_messages.fix_terms import FixSection, entity_of, terms_of
from solvwatch.files.bank_messages.sections import Party, section_of
from solvwatch.files.common.options import ReadOptions
from solvwatch.files.common.records import Fault, Item, Record, noted, record_of
from solvwatch.files.sources.source import Source

NAME = "FIX"

_CANCEL_REVISION = 10**6


class _Logs(NamedTuple):
    ids: ReportIds
    links: Mapping[str, str]

    @classmethod
    def of(cls, reports: list[Report], section: FixSection, options: ReadOptions) -> Self:
        ids = ReportIds(reports, section, options)
        return cls(ids, links_of(map(ids.renamed, reports)) | section.refers_to)


def recognises(source: Source) -> bool:
    return not source.head_text.lstrip().startswith("{") and BEGIN.search(source.head_text) is not None


def prepare(sources: Iterable[Source], options: ReadOptions) -> ReadOptions:
    """Options with which each log knows the chains of corrections in the others."""
    section = section_of(options.mapping, "fix", FixSection)
    reports: list[Report] = []
    for source in sources:
        with suppress(Refused):  # `read` names the cause
            reports += _reports(source, section)[0]
    return replace(options, prepared=_Logs.of(reports, section, options))


def read(source: Source, options: ReadOptions) -> Iterator[Item]:
    return noted(source.name, _read(source, options))


def _read(source: Source, options: ReadOptions) -> Iterator[Record | Fault | Phrase]:
    section = section_of(options.mapping, "fix", FixSection)
    reports, faults, passed_over = _reports(source, section)
    yield from faults
    logs = options.prepared if isinstance(options.prepared, _Logs) else _Logs.of(reports, section, options)
    log = _Log(section, logs.links)
    renamed = list(map(logs.ids.renamed, reports))
    returned = [new.id for old, new in zip(reports, renamed, strict=True) if new.id != old.id]
    if returned:
        yield Phrase(
            "reports whose id was used on another day, and has their day added: {count:,}, first "
            "{returned}. A settlement must name such a trade in that form",
            count=len(returned),
            returned=quoted(returned[0]),
        )
    for report in sorted(renamed, key=lambda report: report.at):
        line = report.message.line
        try:
            envelope = {"entity": entity_of(report.message, section), "at": report.at}
            for event in log.events(report):
                yield record_of(source, line, envelope | event, options)
        except Refused as refusal:
            yield Fault(source.name, line, Phrase.of(refusal))
    if passed_over:
        yield Phrase(
            "messages that change no trade and were passed over: {passed_over:,}", passed_over=passed_over
        )
    if log.undated:
        yield Phrase(
            "trades without {label}: {count:,}, first {undated}. Each is a gap while it is open; "
            "set settlement_days under [fix]",
            label=Tag.SettlDate.label,
            count=len(log.undated),
            undated=quoted(log.undated[0]),
        )
    for id in log.unseen:
        yield Phrase("{id} is amended but not in this file; it is taken to be a trade's id", id=quoted(id))


def _reports(source: Source, section: FixSection) -> tuple[list[Report], list[Fault], int]:
    reports: list[Report] = []
    faults: list[Fault] = []
    passed_over = 0
    for message in messages_in(source.text()):
        try:
            if report := report_in(message, section):
                reports.append(report)
            else:
                passed_over += 1
        except Refused as refusal:
            faults.append(Fault(source.name, message.line, Phrase.of(refusal)))
    # A resent amendment may have lost the time at which it was first sent.
    amendments = {
        (report.id, report.refers_to)
        for report in reports
        if report.action is not Action.FILL and not report.is_resent
    }
    kept = [
        report
        for report in reports
        if not (report.is_resent and (report.id, report.refers_to) in amendments)
        or report.id == report.refers_to
    ]
    return kept, faults, passed_over + len(reports) - len(kept)


class _Log:
    """Turns the reports of one file into events, oldest first."""

    def __init__(self, section: FixSection, links: Mapping[str, str]) -> None:
        self.undated: list[str] = []
        self.unseen: dict[str, None] = {}
        self._section = section
        self._links = links
        self._stated: set[tuple[str | None, str]] = set()
        self._corrections: dict[tuple[str, int, dt.datetime], str] = {}

    def events(self, report: Report) -> Iterator[dict[str, Any]]:
        if report.action is Action.FILL:
            repeats_an_execution = (
                report.execution != report.id and self._links[report.id] == report.execution
            )
            if not repeats_an_execution:
                yield from self._trade(report, report.id, 0, f"fix:fill:{report.id}")
            return
        trade, steps = origin_of(report, self._links)
        if steps == 1 and trade not in self._links and trade not in self.unseen and trade != report.id:
            self.unseen[trade] = None
            # Changes nothing. But if that id was a correction's, the event_id is taken and this is rejected.
            guard = _correction_id(trade)
            day = report.message.date(Tag.TradeDate) or report.executed.date()
            at = dt.datetime.combine(day, dt.time(), dt.UTC)
            yield {"event_id": guard, "at": at, "type": "removal", "of": "trade", "id": guard}
        if report.action is Action.CANCEL:
            yield {"type": "removal", "of": "trade", "id": trade, "revision": _CANCEL_REVISION}
            return
        rival = self._corrections.setdefault((trade, steps, report.at), report.id)
        if rival != report.id:
            raise Refused(
                Phrase(
                    "{rival} and {id} correct the same report at the same time",
                    rival=quoted(rival),
                    id=quoted(report.id),
                )
            )
        event_id = None if report.id == report.refers_to else _correction_id(report.id)
        yield from self._trade(report, trade, steps, event_id)

    def _trade(
        self, report: Report, id: str, revision: int, event_id: str | None
    ) -> Iterator[dict[str, Any]]:
        terms = terms_of(report.message, report.executed, self._section)
        named = terms["counterparty"]
        party = self._section.parties.get(named, Party())
        known_to = (entity_of(report.message, self._section), named)
        if known_to not in self._stated and (stated := party.statement(named)):
            self._stated.add(known_to)
            yield stated
        if terms["settlement_date"] is None:
            self.undated.append(id)
            terms |= {"settlement_date": terms["trade_date"], "settlement_date_unknown": True}
            if report.action is Action.FILL:
                # Loading the fill again with settlement_days supersedes this reading.
                revision, event_id = -1, f"fix:undated:{id}"
        yield terms | {
            "event_id": event_id,
            "id": id,
            "revision": revision,
            "counterparty": party.id or named,
        }


def _correction_id(id: str) -> str:
    return f"fix:correction:{id}"
