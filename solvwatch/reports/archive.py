"""The records of an entity as one zip, with a manifest."""

import datetime as dt
import json
from collections.abc import Iterator
from hashlib import sha256
from importlib.metadata import version
from io import BytesIO
from itertools import pairwise
from typing import Any, NamedTuple
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from alerts.basics.messages import AnyNotice, published
from alerts.letters import Authority, letter_id, letter_pdf
from alerts.letters.combined import Notices, sharing_a_letter
from core.basics.dates import BERLIN
from core.engine.result import Close
from core.events import Event, canonical, parse_event
from core.events.institution import Entity
from solvwatch.reports.market_data import MarketData
from solvwatch.reports.records import Records, has_liquidity
from streams.store.entries import counting
from streams.store.loads import with_states

_EVENTS = "calculations/events.jsonl"
_GUIDE = """\
Unterlagen nach {rule}

reports/              Meldungen zum {end}, jede Fassung (r1, r2, ...)
market-data/          Wechselkurse, Preise und Länderklassifizierungen
calculations/         Tagesabschlüsse in jeder Fassung und die Ereignisse dahinter
notices/              Anzeigen nach {notice} mit Zustellvermerken
manifest.json         Inhalt, nicht festgeschriebene {end}n, Prüfsummen
SHA256SUMS            Prüfung mit: sha256sum -c SHA256SUMS

Einen Abschluss nachrechnen (N ist sein Wert "event_lines" in manifest.json):

    head -n N {events} > events.jsonl
    solvwatch assess events.jsonl --date JJJJ-MM-TT --json

Wurde später ein Import ersetzt oder zurückgenommen, nennt "event_file" die Datei, die stattdessen gilt.
"""


def write_archive(records: Records) -> bytes:
    output = BytesIO()
    with ZipFile(output, "w") as zipped:
        archive = _Archive(zipped, records)
        unsealed = sorted(set(records.reporting_dates) - {close.date for close in records.closes})
        missing = "".join(
            f"\nEs fehlt die Meldung zum {day:%d.%m.%Y}: nicht festgeschrieben." for day in unsealed
        )
        kept = records.retention
        guide = _GUIDE.format(rule=kept.rule, end=kept.german, notice=kept.notice, events=_EVENTS)
        without_lv = sorted(
            {*records.month_ends} - {each.date for each in records.closes if has_liquidity(each)}
        )
        missing += _about_liquidity(records, without_lv)
        archive.add("LIESMICH.txt", f"{guide}{missing}\n".encode())
        bases = _add_events(archive, records)
        _add_loads(archive, records)
        closes = [_add_close(archive, close, bases[close.journal_position]) for close in records.closes]
        for name, content in records.reports.items():
            archive.add(f"reports/{name}", content)
        for name, content in _notices(records):
            archive.add(f"notices/{name}", content)
        manifest = {
            "entity": records.entity,
            "from": records.period.first,
            "to": records.period.last,
            "created_at": records.collected_at.isoformat(),
            "solvwatch": version("solvwatch"),
            f"{kept.period}_ends": records.reporting_dates,
            f"unsealed_{kept.period}_ends": unsealed,
            **({"month_ends_without_lv": without_lv} if records.month_ends else {}),
            "closes": closes,
            "sha256": archive.sums,
        }
        archive.add("manifest.json", _json(manifest))
        archive.add(
            "SHA256SUMS", "".join(f"{digest}  {name}\n" for name, digest in archive.sums.items()).encode()
        )
    return output.getvalue()


def _about_liquidity(records: Records, without_lv: list[dt.date]) -> str:
    if not records.month_ends:
        return ""
    text = "\n\nreports/LV-* sind die Vordrucke LV 1 und LV 2 zum Monatsende (§ 11 Abs. 3 LiqV)."
    days = ", ".join(f"{day:%d.%m.%Y}" for day in without_lv)
    return f"{text}\nSie fehlen, weil die Liquidität nicht festgeschrieben ist, zum {days}." if days else text


class _Archive:
    def __init__(self, zipped: ZipFile, records: Records) -> None:
        self._zipped = zipped
        self._time = records.collected_at.astimezone(BERLIN).timetuple()[:6]
        self.sums: dict[str, str] = {}

    def add(self, name: str, content: bytes | bytearray) -> None:
        member = ZipInfo(name, self._time)
        member.external_attr = 0o100644 << 16
        self._zipped.writestr(member, content, ZIP_DEFLATED)
        self.sums[name] = sha256(content).hexdigest()


class _Basis(NamedTuple):
    """The first lines of a file of events."""

    file: str
    lines: int


def _add_events(archive: _Archive, records: Records) -> dict[int, _Basis]:
    """In order of arrival, so that each revision rests on a first part. Gives that part by journal entry.

    An entry that withdraws events ends a file, since later closes no longer rest on all that came before.
    """
    entries, bases = records.entries, dict[int, _Basis]()
    sealed = {close.journal_position for close in records.closes}
    ends = [entry.id.number for entry in entries if entry.withdrawn()]
    for start, end in pairwise([0, *ends, len(entries) + 1]):
        is_last = end > len(entries)
        if not is_last and not any(start <= position < end for position in sealed):
            continue
        name = _EVENTS if is_last else f"calculations/events-before-{end}.jsonl"
        lines, count, market = bytearray(), 0, MarketData()
        found = {0: _Basis(name, 0)}
        for number, counted in enumerate(counting(entries[: end - 1]), 1):
            for event in map(parse_event, counted):
                if _bears_on_period(event, records):
                    lines += canonical(event) + b"\n"
                    count += 1
                    market.take(event)
            found[number] = _Basis(name, count)
        archive.add(name, lines)
        bases = found | bases
    for name, content in market.files().items():
        archive.add(f"market-data/{name}", content)
    return bases


def _add_loads(archive: _Archive, records: Records) -> None:
    noted = (entry.load_entry().noted for entry in records.entries)
    latest = {each.id: each.load for each in noted if each and each.load}
    if latest:
        loads = [load.model_dump(mode="json") for load in with_states(latest.values())]
        archive.add("calculations/loads.json", _json(loads))


def _bears_on_period(event: Event, records: Records) -> bool:
    """Any earlier event may still stand, and a later `entity` event may be the one that sets the cut-off."""
    last = records.period.last
    return last is None or isinstance(event, Entity) or event.at.astimezone(BERLIN).date() <= last


def _add_close(archive: _Archive, close: Close, basis: _Basis) -> dict[str, Any]:
    name = f"calculations/closes/{close.date}-r{close.revision}.json"
    archive.add(name, _json(close.model_dump(mode="json")))
    summary = close.model_dump(mode="json", include={"date", "revision", "status"})
    return summary | {"file": name, "event_file": basis.file, "event_lines": basis.lines}


def _notices(records: Records) -> Iterator[tuple[str, bytes]]:
    yield "notices.json", _json([published(each.message, each.deliveries) for each in records.notices])
    issued = [each for each, _ in records.notices if isinstance(each, AnyNotice) and not each.cancelled]
    letters: dict[str, Notices] = {notice.id: notice for notice in issued}
    for notice in issued:
        # A joint letter that reaches beyond the period would come out with other content than it has.
        if notice.together and {*notice.together} <= {each.id for each, _ in records.notices}:
            shared = sharing_a_letter(notice, issued)
            letters[letter_id(shared)] = shared
    for name, notices in letters.items():
        for authority in Authority:
            yield f"{name}-{authority}.pdf", letter_pdf(notices, authority)


def _json(value: object) -> bytes:
    return f"{json.dumps(value, indent=2, ensure_ascii=False, default=str)}\n".encode()
