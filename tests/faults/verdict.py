"""What must hold after a run."""

import json
import re
from collections import Counter, defaultdict

from aiokafka import AIOKafkaConsumer, TopicPartition

from core.engine.result import Status
from streams.kafka.topics import ALERTS
from tests.faults.records import NOTICE_KINDS, assert_equals_assess
from tests.faults.traffic import GROUP

_KINDS = {"Anzeige": "breach", "Berichtigung": "correction", "Rücknahme": "withdrawal"}
_ROW = re.compile(rf"^(\d\d)\.(\d\d)\.(\d{{4}})  +({'|'.join(_KINDS)}).* ([\d.]+),(\d\d)$", re.MULTILINE)


def assert_sound(records, traffic):
    days = traffic.days
    assert records.event_ids == Counter(traffic.due_in_journal(records.entity)), records.entity
    assert not records.of_kind("totals_mismatch")
    assert sorted(records.latest_closes) == days
    sent = traffic.sent() if records.entity == GROUP else traffic.books[records.entity].parsed()
    for day, latest in records.latest_closes.items():
        *replaced, _ = revisions = [close for close in records.closes if close.date == day]
        assert [close.revision for close in revisions] == list(range(1, len(revisions) + 1))
        assert_equals_assess(latest, sent)
        for close in replaced:
            assert_equals_assess(close, records.events_behind(close))
        _assert_notified(
            revisions, [notice for notice in records.standing_notices if notice["date"] == str(day)]
        )
    assert {notice["date"] for notice in records.notices} <= set(map(str, days))


def assert_holds_its_members(group, members):
    """Property weighs 100 % under both regimes, so only each entity's rounding may part the figures."""
    for day, close in group.latest_closes.items():
        together = sum(member.latest_closes[day].components.credit for member in members)
        assert abs(close.components.credit - together) * 100 <= 1, day


def assert_one_notice_for_each_breach(records, days):
    """On days to which only mishaps came late, nothing but the true amount may have left."""
    closes = [records.latest_closes[day] for day in days]
    true = [
        (str(each.date), "breach", str(each.shortfall)) for each in closes if each.status is Status.BREACH
    ]
    left = [(notice["date"], notice["kind"], notice["shortfall"]) for notice in records.standing_notices]
    left = sorted(each for each in left if each[0] in map(str, days))
    assert left == true, _course(records, {date for date, *_ in set(left) ^ set(true)})


def _course(records, dates):
    """A failed run cannot be repeated exactly, so it tells how those dates' notices came about."""
    fields = ("id", "kind", "shortfall", "issued_at", "hold", "replaces")
    return "\n".join(
        " ".join([*(str(notice.get(field)) for field in fields), records.states[notice["id"]]])
        for notice in records.notices
        if notice["date"] in dates
    )


def _assert_notified(revisions, notices):
    """Each notice changes what the authorities were told of the day, and the last one leaves them right."""
    told, earlier = 0, None
    for notice in notices:
        shortfall = revisions[notice["revision"] - 1].shortfall
        assert shortfall != told, notice["id"]
        kind = "withdrawal" if not shortfall else "correction" if told else "breach"
        assert (notice["kind"], notice["shortfall"]) == (kind, str(shortfall)), notice["id"]
        assert (notice["refers_to"] or {}).get("id") == earlier, notice["id"]
        told, earlier = shortfall, notice["id"]
    assert told == revisions[-1].shortfall, f"{revisions[-1].entity}, {revisions[-1].date}"


async def notices_received(site, found):
    """By channel, how often each notice id arrived."""
    files = (file for worker in site.workers for file in worker.data_dir.glob("notices/*.json"))
    payloads = {
        "webhook": site.webhook.payloads,
        "kafka": await _alerts_topic(site.kafka),
        "folder": [json.loads(file.read_text()) for file in files],
    }
    received = defaultdict(Counter)
    for channel, messages in payloads.items():
        received[channel].update(message["id"] for message in messages if message["kind"] in NOTICE_KINDS)
    for authority in ("bafin", "bundesbank"):
        mails = (mail for mail in site.smtp.received if mail.recipients == [f"{authority}@example.org"])
        received[f"mail-{authority}"].update(id for mail in mails for id in _notices_in(mail, found))
    return received


def _notices_in(mail, found):
    """A joint letter is read by its table. A row that is no standing notice is returned as it is."""
    id = mail.message["Message-ID"].strip().lstrip("<").partition(".")[0]
    rows = _ROW.findall(mail.text)
    if not rows:
        return [id]
    (records,) = (each for each in found if id.startswith(each.entity))
    ids = defaultdict(list)
    for notice in records.standing_notices:
        ids[notice["date"], notice["kind"], notice["shortfall"]].append(notice["id"])
    stated = [
        (f"{year}-{month}-{day}", _KINDS[kind], f"{euros.replace('.', '')}.{cents}")
        for day, month, year, kind, euros, cents in rows
    ]
    return [each for row in stated for each in ids.get(row, [f"{id} {row}"])]


async def _alerts_topic(kafka):
    place, payloads = TopicPartition(ALERTS, 0), []
    async with AIOKafkaConsumer(bootstrap_servers=kafka, auto_offset_reset="earliest") as consumer:
        consumer.assign([place])
        end = (await consumer.end_offsets([place]))[place]
        while await consumer.position(place) < end:
            fetched = await consumer.getmany(timeout_ms=1000)
            payloads += [json.loads(record.value) for record in fetched.get(place, [])]
    return payloads
