import gc
import os

import pytest

from streams.embedded import embedded_broker, embedded_redis
from tests.support.monitors import Site
from tests.support.servers import ApacheKafka, KafkaCluster, RedisServer


def pytest_addoption(parser):
    parser.addoption("--kafka", action="store_true", help="use Apache Kafka, as `make test-kafka` does")
    parser.addoption("--browser-tests", action="store_true", help="also run the tests that need Chromium")


def pytest_configure(config):
    gc.set_threshold(100_000)  # as in the command; the default of 700 slows the collection by a third
    config.addinivalue_line("markers", "kafka: needs Apache Kafka, and runs only with --kafka")
    config.addinivalue_line("markers", "browser: needs Chromium, and runs only with --browser-tests")


def pytest_collection_modifyitems(config, items):
    for option, needs_it in (("--kafka", _needs_java), ("--browser-tests", _needs_chromium)):
        if not config.getoption(option):
            config.hook.pytest_deselected(items=[item for item in items if needs_it(item)])
            items[:] = [item for item in items if not needs_it(item)]


def pytest_collection_finish():
    gc.freeze()


def _needs_chromium(item):
    return item.get_closest_marker("browser")


def _needs_java(item):
    return item.get_closest_marker("kafka") or "apache_kafka" in getattr(item, "fixturenames", ())


@pytest.fixture(scope="session")
def apache_kafka(tmp_path_factory):
    directory, brokers = tmp_path_factory.mktemp("kafka"), int(os.environ.get("SOLVWATCH_TEST_BROKERS") or 1)
    with KafkaCluster(directory, brokers) if brokers > 1 else ApacheKafka(directory) as kafka:
        yield kafka


@pytest.fixture
def site(request, tmp_path):
    """Servers that hold nothing yet."""
    if request.config.getoption("--kafka"):
        kafka = request.getfixturevalue("apache_kafka")
        kafka.start()  # an earlier test may have killed it
        kafka.reset_topics()
        with RedisServer(tmp_path / "redis") as redis:
            yield Site(kafka.address, redis.url, tmp_path / "archive")
    else:
        with embedded_broker(tmp_path / "broker") as broker, embedded_redis(tmp_path / "redis") as url:
            yield Site(broker.address, url, tmp_path / "archive")
