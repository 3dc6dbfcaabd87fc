import subprocess
import sys

import pytest
from aiokafka import AIOKafkaProducer

from streams.ingest.reading import MAX_BATCH_BYTES
from streams.kafka.topics import EVENTS
from tests.support.cases import case_lines, expected_closes
from tests.support.places import ROOT
from tests.support.service import eventually, renamed

LINES = case_lines("cooperative")
PRODUCER = ROOT / "examples" / "producer.py"


@pytest.mark.parametrize("media", ["application/json", "application/x-www-form-urlencoded", "text/plain"])
def test_the_receipt_accounts_for_every_line_under_any_content_type(service, media):
    good = renamed(LINES[:2], media)
    body = b"\xef\xbb\xbf" + (good + b"\n{oops\n" + good).replace(b"\n", b"\r\n")
    receipt = service.http.post("/v1/events", content=body, headers={"Content-Type": media}).json()
    assert (receipt["accepted"], receipt["duplicates"]) == (2, 2)
    assert [reject["line"] for reject in receipt["rejected"]] == [4]


def test_a_body_over_the_limit_is_refused_even_without_a_stated_length(service):
    mebibytes = (b" " * 2**20 for _ in range((MAX_BATCH_BYTES >> 20) + 1))
    answer = service.http.post("/v1/events", content=mebibytes)
    assert answer.status_code == 413
    assert "64 MiB" in answer.json()["error"]


def test_the_example_producer_feeds_the_status_and_the_close(service):
    subprocess.run([sys.executable, PRODUCER, service.kafka], input=renamed(LINES, "produced"), check=True)
    expected = expected_closes("cooperative")[-1]
    eventually(lambda: "produced" in service.get("/v1/entities"))
    assert service.post(f"/v1/entities/produced/closes/{expected['date']}")["rows"] == expected["rows"]
    status = service.get("/v1/entities/produced/status")
    assert status["own_funds"] == expected["own_funds"]
    assert "stale_ledger" in [gap["code"] for gap in status["gaps"]]  # the example ends in April 2026
    assert {"as_of", "lag"} <= status.keys()


async def test_bad_records_on_the_topic_are_listed_and_counted(service):
    service.post("/v1/events", renamed(LINES, "noisy"))
    unattributed = len(service.get("/v1/rejects"))
    async with AIOKafkaProducer(bootstrap_servers=service.kafka) as producer:
        await producer.send_and_wait(EVENTS, renamed([LINES[12].replace(b'"cash"', b'"csah"')], "noisy"))
        await producer.send_and_wait(EVENTS, b"not an event")
    (reject,) = eventually(lambda: service.get("/v1/entities/noisy/rejects"))
    assert "csah" in reject["message"]
    assert eventually(lambda: len(service.get("/v1/rejects")) == unattributed + 1)
    assert service.get("/v1/entities/noisy/status")["rejects"] == 1
