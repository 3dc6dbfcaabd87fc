"""What must hold after a run."""

import json
from collections import Counter, defaultdict

from aiokafka import AIOKafkaConsumer, TopicPartition

from core.engine.result import Status
from streams.kafka.topics import ALERTS
from tests.faults.records import NOTICE_KINDS, assert_equals_assess, assert_stored_once


def assert_sound(records, books, days):
    assert_stored_once(records, books)
    assert not records.of_kind("totals_mismatch")
    assert sorted(records.latest_closes) == days
    sent = books.parsed()
    for day, latest in records.latest_closes.items():
        *replaced, _ = revisions = [close for close in records.closes if close.date == day]
        assert [close.revision for close in revisions] == list(range(1, len(revisions) + 1))
        assert_equals_assess(latest, sent)
        for close in replaced:
            assert_equals_assess(close, records.events_behind(close))
        _assert_notified(revisions, [notice for notice in records.notices if notice["date"] == str(day)])
    assert {notice["date"] for notice in records.notices} <= set(map(str, days))


def assert_one_notice_for_each_breach(records):
    """For an entity none of whose events was late."""
    assert {close.revision for close in records.closes} == {1}, records.entity
    breaches = [(str(close.date), "breach") for close in records.closes if close.status is Status.BREACH]
    assert [(notice["date"], notice["kind"]) for notice in records.notices] == breaches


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


async def notices_received(site):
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
        ids = (mail.message["Message-ID"].strip().lstrip("<").partition(".")[0] for mail in mails)
        received[f"mail-{authority}"].update(ids)
    return received


async def _alerts_topic(kafka):
    place, payloads = TopicPartition(ALERTS, 0), []
    async with AIOKafkaConsumer(bootstrap_servers=kafka, auto_offset_reset="earliest") as consumer:
        consumer.assign([place])
        end = (await consumer.end_offsets([place]))[place]
        while await consumer.position(place) < end:
            fetched = await consumer.getmany(timeout_ms=1000)
            payloads += [json.loads(record.value) for record in fetched.get(place, [])]
    return payloads
