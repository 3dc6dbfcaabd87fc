import asyncio
import gc
import os

import pytest

from streams.embedded import embedded_broker, embedded_redis
from tests.support.monitors import Site
from tests.support.servers import ApacheKafka, KafkaCluster, RedisServer

# Beginnings of test ids. `make test` leaves them to `make test-slow`, to end within five minutes.
SLOW = (
    "tests/core/assessment/test_busy_positions.py",
    "tests/end_to_end/test_bank_demo.py",
    "tests/end_to_end/test_demo.py::test_the_kept_demo",
    "tests/end_to_end/test_demo.py::test_without_an_embedded_store",
    "tests/end_to_end/test_serve.py",
    "tests/faults/test_commit_order.py",
    "tests/faults/test_frozen_worker.py",
    "tests/releases/test_stored_columns.py",
    "tests/solvwatch/api/test_liquidity.py",
    "tests/releases/test_upgrade.py",
    "tests/solvwatch/api/test_limits.py",
    "tests/solvwatch/cli/test_recovery.py",
    "tests/solvwatch/reports/test_served_bank_reports.py",
    "tests/solvwatch/reports/test_served_liquidity_forms.py",
    "tests/streams/closing/test_reading_once.py::test_restating_and_verifying",
    "tests/streams/delivery/test_holds.py",
    "tests/streams/ingest/test_columns.py::test_a_large_request",
    "tests/streams/ingest/test_ingest.py",
    "tests/streams/ingest/test_loads.py",
    "tests/streams/live/test_group.py",
    "tests/streams/live/test_silence.py",
    "tests/streams/queries/test_duties.py::test_a_report_is_due",
    "tests/streams/store/test_columns.py",
    "tests/streams/store/test_failover.py",
)


def pytest_addoption(parser):
    parser.addoption("--kafka", action="store_true", help="use Apache Kafka, as `make test-kafka` does")
    parser.addoption("--browser-tests", action="store_true", help="also run the tests that need Chromium")


def pytest_configure(config):
    gc.set_threshold(100_000)  # as in the command; the default of 700 slows the collection by a third
    config.addinivalue_line("markers", "kafka: needs Apache Kafka, and runs only with --kafka")
    config.addinivalue_line("markers", "browser: needs Chromium, and runs only with --browser-tests")
    config.addinivalue_line("markers", "slow: left out of `make test`")


@pytest.hookimpl(tryfirst=True)  # before -m selects
def pytest_collection_modifyitems(config, items):
    for item in items:
        if item.nodeid.startswith(SLOW):
            item.add_marker("slow")
    for option, needs_it in (("--kafka", _needs_java), ("--browser-tests", _needs_chromium)):
        if not config.getoption(option):
            config.hook.pytest_deselected(items=[item for item in items if needs_it(item)])
            items[:] = [item for item in items if not needs_it(item)]


def pytest_collection_finish():
    gc.freeze()


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(call):
    """After a time-out, pytest shows only the idle event loop."""
    report = yield
    if call.excinfo and "from pytest-timeout" in str(call.excinfo.value):
        tasks = [each for each in gc.get_objects() if type(each) is asyncio.Task and not each.done()]
        report.sections.insert(0, ("Waiting tasks", "\n".join(map(_awaited_places, tasks))))
    return report


def _awaited_places(task):
    places, step = [], task.get_coro()
    while frame := getattr(step, "cr_frame", None):
        places.append(f"{frame.f_code.co_qualname}:{frame.f_lineno}")
        step = step.cr_await
    return " > ".join(places)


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
