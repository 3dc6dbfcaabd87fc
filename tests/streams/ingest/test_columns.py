import subprocess
import sys
from collections import Counter

from streams.store.server.connection import open_store
from tests.support.servers import RedisServer
from tests.support.untidy_fetches import compare_both_ways


async def test_columns_and_models_accept_refuse_and_store_the_same(tmp_path):
    with RedisServer(tmp_path) as redis:
        async with open_store(redis.url) as store:
            counts = sum([await compare_both_ways(store, seed, 500) for seed in range(3)], Counter())
    assert counts["in_columns"] > 300
    assert counts["rejected"] > 100
    assert counts["duplicates"] > 10


def test_a_small_fetch_does_not_load_polars():
    program = """
import sys
import streams.worker.app
from streams.ingest.fetches import read_batch
from streams.kafka.feed import Batch
from streams.kafka.unpacking import Record
line = b'{"event_id":"%d","entity":"a","at":"2026-03-02T09:00:00Z","type":"position","id":"a","kind":"cash",'
records = [Record(n, line % n + b'"amount":"1"}', ()) for n in range(1000)]
assert len(read_batch(Batch(0, 0, 1000, records)).readings) == 1000
assert "polars" not in sys.modules
"""
    subprocess.run([sys.executable, "-c", program], check=True)
